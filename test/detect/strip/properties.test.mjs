import assert from "node:assert/strict";
import { it } from "node:test";
import fc from "fast-check";
import { CUT_MARKER, cutHidden, stripHidden } from "../../../src/detect/strip/index.ts";
import { bits, tags } from "../../support/text.mjs";
import { documents } from "../markup/documents.mjs";

const SEED = Number(process.env.SEED ?? 1);
const RUNS = { seed: SEED, numRuns: Number(process.env.RUNS ?? 500) };

// prettier-ignore
const PARTS = [
  "<!--", "-->", "<!-- a b c d e -->", "<", ">", "!", "-", "<div hidden>", "</div>", "<b ", "title=\"", "\"", "<script>", "</script>",
  "[", "]", "(", ")", ":", "[//]: # (note)", "[a]", "[^1]", "`", "```\n", "\n", "\n\n", "\r\n", " ", "    ", "> ", "| a |\n| - |\n", "|",
  "word", "some more words to read ", "\\", "&lt;", "{\"body\":\"", "\"}", "<html>", "</html>", "a:\tb\nc:\td\n--\n", "\u{1f600}",
  "\x1b[8m", "\x1b[0m", "\x1b[2K", "\r", "\b", "\u200b", tags("hi"), bits("hi"), CUT_MARKER,
];
const tangles = fc.array(fc.constantFrom(...PARTS), { maxLength: 14, size: "max" }).map((parts) => parts.join(""));

function assertSound(text, options) {
  const once = cutHidden(text, options);
  assert.equal(once.unchecked, undefined);
  assert.ok(once.text.isWellFormed());
  assert.deepEqual(cutHidden(once.text, options), { text: once.text, cuts: [] });
  // Every byte outside the cuts stays, in order, and nothing is added but markers and the blanks that set them off.
  const kept = [...once.cuts, { start: text.length }].map(({ start }, i) =>
    text.slice(once.cuts[i - 1]?.end ?? 0, start),
  );
  const escaped = kept.map((part) => part.replace(/[\\^$.*+?()[\]{}|]/g, "\\$&"));
  assert.match(once.text, new RegExp(`^${escaped.join(`(?:\\${CUT_MARKER} ?)?`)}$`));
}

it("twice is once, and every other byte stays", () => {
  const options = fc.record({ page: fc.boolean(), path: fc.constantFrom(undefined, "a.md", "a.html", "a.txt") });
  fc.assert(fc.property(tangles, options, assertSound), RUNS);
  for (const text of documents(SEED, 300)) assertSound(text, { page: true });
});

it("JSON stays the same JSON, but for the cuts in its strings", () => {
  const { value } = fc.letrec((tie) => ({
    value: fc.oneof(
      { maxDepth: 3 },
      tangles,
      fc.oneof(fc.integer(), fc.boolean(), fc.constant(null)),
      fc.array(tie("value"), { maxLength: 3 }),
      fc.dictionary(fc.constantFrom("text", "content", "b", "2"), tie("value"), { maxKeys: 3, noNullPrototype: true }),
    ),
  }));
  const expected = (_, item) => (typeof item === "string" ? stripHidden(item).text : item);
  const property = fc.property(value, fc.constantFrom(0, 2), (item, indent) => {
    assert.equal(stripHidden(JSON.stringify([item], null, indent)).text, JSON.stringify([item], expected, indent));
  });
  fc.assert(property, RUNS);
});

it("a cut splits no character, and ends within its string", () => {
  assertSound("\u{1f600}ab\r!\x1b[K", { page: true });
  const cutOff = '{"body":"\x1b[8mwords\\';
  assert.deepEqual(JSON.parse(stripHidden(JSON.stringify([cutOff])).text), [`{"body":"${CUT_MARKER}`]);
});
