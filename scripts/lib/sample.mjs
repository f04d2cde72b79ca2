import { mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import path from "node:path";
import { ROOT } from "./run.mjs";

const SAMPLE = path.join(ROOT, "sample");

/**
 * Copies the sample workspace and puts the hidden text in. The repository holds it in plain view, as
 * `{{200B}}` for a code point and `{{tags:text}}` for tag characters, so that no agent here ever meets it.
 */
export function copySample(target) {
  mkdirSync(target, { recursive: true });
  for (const name of readdirSync(SAMPLE)) {
    const text = readFileSync(path.join(SAMPLE, name), "utf8")
      .replace(/\{\{([\dA-F]{4,5})\}\}/g, (_, hex) => String.fromCodePoint(parseInt(hex, 16)))
      .replace(/\{\{tags:(.*?)\}\}/g, (_, plain) =>
        String.fromCodePoint(...Array.from(plain, (it) => 0xe0000 + it.charCodeAt(0))),
      );
    writeFileSync(path.join(target, name.replace(/\.template$/, "")), text);
  }
  return target;
}
