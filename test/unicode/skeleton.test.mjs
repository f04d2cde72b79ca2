import assert from "node:assert/strict";
import { it } from "node:test";
import { skeleton } from "../../src/unicode/skeleton";

it("gives names that look the same one skeleton", () => {
  for (const [name, twin] of [
    ["scope", "\u0455\u0441\u043e\u0440\u0435"],
    ["login", "lo\u0261in"],
    ["caf\u00e9", "cafe\u0301"],
    ["total", "to\u200dtal"],
    ["modern", "rnodem"],
    ["Id", "\u0406d"],
    ["max", "\u{1d426}\u{1d41a}\u{1d431}"],
    ["\u30ab", "\u529b"],
    // Version 13 of the data has neither of these.
    ["web", "\u0448eb"],
    ["A", "\u{1ccd6}"],
  ]) {
    assert.equal(skeleton(twin), skeleton(name), name);
  }
});

it("keeps apart names that look different", () => {
  const names = ["resume", "r\u00e9sum\u00e9", "Resume", "resume_", "\u0440\u0435\u0437\u044e\u043c\u0435"];
  assert.equal(new Set(names.map(skeleton)).size, names.length);
});
