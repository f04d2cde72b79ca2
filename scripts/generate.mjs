// Writes the catalogue, the schema's rule list and the manual's rule sections. Run it with `npm run generate`.
import { writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import path from "node:path";
import { bundle } from "../esbuild.mjs";
import { installDependencies } from "./lib/install.mjs";
import { ruleTexts } from "./lib/rule-texts.mjs";
import { CACHE, ROOT } from "./lib/run.mjs";

installDependencies();
const outfile = path.join(CACHE, "rules.cjs");
await bundle({ entryPoints: ["src/detect/rules/index.ts"], outfile });
for (const [name, text] of Object.entries(ruleTexts(createRequire(import.meta.url)(outfile))))
  writeFileSync(path.join(ROOT, name), text);
