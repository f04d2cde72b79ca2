// Each file in hostile/ maps names to `[what is repeated, what stands once before it, the path]`.
import { readdirSync } from "node:fs";

const FOLDER = new URL("hostile/", import.meta.url);

export async function hostileInputs() {
  const files = await Promise.all(readdirSync(FOLDER).map((name) => import(new URL(name, FOLDER).href)));
  return files
    .flatMap((file) => Object.entries(file.default))
    .map(([name, [unit, lead = "", path = "AGENTS.md"]]) => ({
      name,
      path,
      text: (length) => lead + unit.repeat(Math.ceil(length / unit.length)),
    }));
}
