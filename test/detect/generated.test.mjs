import assert from "node:assert/strict";
import { readdirSync, readFileSync } from "node:fs";
import { it } from "node:test";
import { ruleTexts } from "../../scripts/lib/rule-texts.mjs";
import * as files from "../../src/detect/rules";

for (const [name, text] of Object.entries(ruleTexts(files))) {
  it(`${name} is up to date`, () => assert.ok(readFileSync(name, "utf8") === text, "Run `npm run generate`."));
}

it("every rule file in rules/ is in the list", () => {
  const texts = readdirSync("src/detect/rules").map((name) => readFileSync(`src/detect/rules/${name}`, "utf8"));
  assert.equal(Object.keys(files).length, texts.filter((text) => text.includes("satisfies RuleFile")).length);
});
