// Records what this build promises and stores, as the fixtures of test/promises/. Run it with `npm run record -- NAME`.
import fs from "node:fs";
import { createRequire } from "node:module";
import path from "node:path";
import { build, bundle, rulesFingerprint } from "../esbuild.mjs";
import { recordAccepted } from "../test/promises/accepted.mjs";
import { recordInstalled } from "../test/promises/installed.mjs";
import { SETTINGS, SOURCES, TURNED_OFF } from "../test/promises/stored.mjs";
import { surfaceOf } from "../test/promises/surface.mjs";
import { HIDDEN } from "../test/support/text.mjs";
import { folder, read, scan, settle, snapshot } from "../test/support/workspace.mjs";
import { CACHE, ROOT } from "./lib/run.mjs";

const [name] = process.argv.slice(2);
const target = path.join(ROOT, "test/promises", name ?? "");
if (!name || fs.existsSync(path.join(target, "surface.json"))) {
  console.error("Give the name of a release that has no record yet.");
  process.exit(2);
}

await build();
const editor = path.join(CACHE, "config-edit.cjs");
await bundle({ entryPoints: ["src/workspace/config/edit.ts"], outfile: editor });
const { withRuleOff } = createRequire(import.meta.url)(editor);
const settings = {
  ...SETTINGS,
  "plainsight.json": await withRuleOff(SETTINGS["plainsight.json"], TURNED_OFF, "PSU002"),
};

const stored = { rules: rulesFingerprint(), settings };
for (const mode of ["single", "split"]) {
  const root = folder({ ...SOURCES, ...settings, [TURNED_OFF]: HIDDEN });
  await settle();
  const { files } = scan(root, ["--cache-mode", mode]);
  const artifacts = Object.keys(snapshot(root)).filter((file) => file.startsWith(".promptshield/"));
  const content = (file) =>
    file.endsWith(".idx") ? { base64: fs.readFileSync(path.join(root, file), "base64") } : read(root, file);
  stored[mode] = { report: files, artifacts: Object.fromEntries(artifacts.map((file) => [file, content(file)])) };
}

// Hidden characters stay escapes, so that the repository passes its own scan.
const json = (value) =>
  `${JSON.stringify(value, null, 2).replace(/[^\n -~]/g, (it) => `\\u${it.charCodeAt(0).toString(16).padStart(4, "0")}`)}\n`;
fs.mkdirSync(target, { recursive: true });
fs.writeFileSync(path.join(target, "stored.json"), json(stored));
fs.writeFileSync(path.join(target, "surface.json"), json(surfaceOf(ROOT)));
fs.writeFileSync(path.join(target, "accepted.json"), json(recordAccepted()));
fs.writeFileSync(path.join(target, "installed.json"), json(recordInstalled()));
