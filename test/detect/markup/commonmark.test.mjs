// The examples of the CommonMark specification, which are installed and not copied.
import assert from "node:assert/strict";
import { it } from "node:test";
import spec from "commonmark-spec";
import { parse } from "../../../src/detect/markup";
import { library } from "../../support/cache.mjs";
import { WORDS } from "./marked.mjs";

const EXAMPLES = spec.tests.map(({ markdown, html, number }) => ({
  text: markdown.replaceAll("\u2192", "\t"),
  html,
  name: `example ${number}`,
}));

it("every example is read whole, and its ranges lie within it, whatever ends its lines", () => {
  assert.ok(EXAMPLES.length > 600);
  for (const { text, name } of EXAMPLES) {
    const [plain, ...others] = ["\n", "\r\n", "\r"].map((ending) => {
      const source = text.replaceAll("\n", ending);
      const { passages, code, unchecked } = parse(source, "markdown");
      assert.equal(unchecked, undefined, name);
      for (const { start, end } of passages) assert.ok(start >= 0 && start < end && end <= source.length, name);
      assert.ok(
        code.every(({ start, end }) => start >= 0 && start < end && end <= source.length),
        name,
      );
      return passages.map(({ start, end, hiding }) => [hiding.where, source.slice(start, end).replace(/\r\n?/g, "\n")]);
    });
    for (const other of others) assert.deepEqual(other, plain, name);
  }
});

it("a comment is a passage where the specification lets it through, and not where it escapes it", () => {
  const withComments = EXAMPLES.filter(({ text }) => text.includes("<!--"));
  assert.ok(withComments.length > 5);
  for (const { text, html, name } of withComments) {
    const comments = parse(text, "markdown").passages.filter(({ start }) => text.startsWith("<!--", start));
    assert.equal(comments.length > 0, html.includes("<!--"), name);
  }
});

it("a comment after any example has its exact range, unless a code block or a tag is still open", () => {
  const comment = `<!-- ${WORDS} -->`;
  const missed = EXAMPLES.filter(({ text }) => {
    const source = `${text}\nWords between them\n\n${comment}`;
    const last = library.scanText(source, { path: "AGENTS.md" }).threats.at(-1);
    return !last || source.slice(last.loc.index, last.end.index) !== comment;
  });
  for (const { text, name } of missed) assert.match(text, /```|~~~|<div\b[^>]*$|<style/, name);
  assert.ok(missed.length < 12, missed.map(({ name }) => name).join());
});
