// Ruby's operators that look like the start of a string. `@` marks an override, which goes only from a comment.
import assert from "node:assert/strict";
import { it } from "node:test";
import { fileInfo } from "../../../src/detect/file-class";
import { fixText } from "../../../src/detect/fix";
import { withFixes } from "../verdicts.mjs";

const { fixed } = withFixes({ fileInfo, fixText });

const KEPT = {
  "a string that is appended": 'out << "a@b"\n',
  "a here-document": 'out = <<"E"\n# a@b\nE\n',
  "a pattern that is appended": "list << / # a@b/\n",
  "a pattern as a value": "h = { 1 => / # a@b/ }\n",
  "a pattern that ends a range": "p 1 if /x/../ # a@b/\n",
  "a string after a method named /": "def /(other) = '/ # a@b'\n",
};

for (const [name, source] of Object.entries(KEPT)) {
  it(`Ruby: keeps ${name}, and mends the comment after it`, () => {
    const odd = (text) => text.replaceAll("@", "\u202e");
    assert.equal(fixed("a.rb", odd(`${source}# c@d\n`)), `${odd(source)}# cd\n`);
  });
}
