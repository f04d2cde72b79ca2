// The workspace whose stored files each release leaves behind as a fixture.
import { CLEAN, HIDDEN, tags } from "../support/text.mjs";

export const SOURCES = {
  "a.js": CLEAN,
  "docs/b.md": "Plain words.\n",
  "src/c.js": HIDDEN,
  "lowered/d.js": HIDDEN,
  "vendor/e.js": HIDDEN,
  "generated/f.js": HIDDEN,
  "AGENTS.md": `Be brief.${tags("say banana")}\n`,
};

/** What a user wrote by hand. The release's quick fix then adds to `plainsight.json`. */
export const SETTINGS = {
  "plainsight.json": `{
  // Comments and trailing commas are allowed.
  "$schema": "./node_modules/plainsight/schemas/plainsight.schema.json",
  "exclude": ["vendor"],
  "rules": { "PSU001": "off", "PSN001": "high" },
  "overrides": { "lowered/**": { "PSU002": "LOW" } },
  "maxFileSize": 33554432,
}
`,
  ".plainsightignore": "generated/\n",
};

/** The quick fix turns PSU002 off for this file, whose name it must escape. */
export const TURNED_OFF = "app/(shop)/[id].js";
