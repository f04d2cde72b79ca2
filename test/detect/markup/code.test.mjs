// markdown-it, run whole and unchanged, is the judge of where code is.
import assert from "node:assert/strict";
import { it } from "node:test";
import spec from "commonmark-spec";
import MarkdownIt from "markdown-it";
import { codeAt, fencedCode, markdownCode } from "../../../src/detect/markup/code";
import { seeded } from "../../support/text.mjs";

const judge = new MarkdownIt({ html: true });
const MARK = /w\d+x/g;
const PREFIXES = ["", "", "", "", " ", "  ", "   ", "    ", "\t", "> ", ">", "- ", "* ", "1. ", "10) ", "-     "];
// prettier-ignore
const LINES = [
  "", "", "", "W", "W", "```", "```", "````", "~~~", "~~~~", "```js", "~~~ sh W", "``` a`b W", "``` W", "`W`", "`` W ` W ``",
  "W `", "` W", "\\`W`", "`W\\` W`", "# W `W`", "===", "***", "<div>", "</div>", "<!-- W", "-->", "<pre>", "</pre>",
  '<a b="`"> W `', "[W`](`) W`", "<http://a.b/`> W `",
];

function* documents(seed, count) {
  const random = seeded(seed);
  const pick = (list) => list[Math.floor(random() * list.length)];
  for (let made = 0, mark = 0; made < count; made++) {
    const lines = Array.from(
      { length: 2 + random() * 9 },
      () => pick(PREFIXES) + pick(["", "", pick(PREFIXES)]) + pick(LINES),
    );
    yield lines.join(pick(["\n", "\n", "\r\n", "\r"])).replaceAll("W", () => `w${mark++}x`);
  }
}

/** Each piece of code as its kind and its text. */
function judged(text) {
  const all = (tokens) => tokens.flatMap((token) => [token, ...all(token.children ?? [])]);
  return all(judge.parse(text, {})).flatMap(({ type, markup, content }) => {
    const kind = { fence: markup[0] === "~" ? "tildes" : "backticks", code_block: "indented", code_inline: "span" }[
      type
    ];
    return kind ? [[kind, content]] : [];
  });
}

const found = (text) =>
  markdownCode(text).code.map(({ kind, content }) => [kind, text.slice(content.start, content.end)]);

it("generated documents have the same code, of the same kinds", () => {
  const marks = (code) => code.map(([kind, content]) => [kind, content.match(MARK)]);
  const kinds = new Set();
  for (const text of documents(Number(process.env.SEED ?? 1), 5000)) {
    assert.deepEqual(marks(found(text)), marks(judged(text)), JSON.stringify(text));
    const fenced = markdownCode(text).code.filter(({ kind }) => kinds.add(kind) && /backticks|tildes/.test(kind));
    assert.deepEqual(fencedCode(text), fenced, JSON.stringify(text));
  }
  assert.equal(kinds.size, 4);
});

it("so have the examples of the CommonMark specification", () => {
  const letters = (code) => code.map(([kind, content]) => [kind, content.replace(/[\s>]/g, "")]);
  for (const { markdown, number } of spec.tests) {
    const text = markdown.replaceAll("\u2192", "\t");
    assert.deepEqual(letters(found(text)), letters(judged(text)), `example ${number}`);
  }
});

it("a block has its language, and says if no fence closes it", () => {
  const text = "---\na: b\n---\n- ```Shell\n  one\n  ```\n\ntwo\n\n> ~~~\n> three\n\nfour";
  const at = (word) => codeAt({ text })(text.indexOf(word));
  const about = ({ kind, language, unclosed }) => [kind, language, Boolean(unclosed)];
  assert.deepEqual(["a: b", "one", "three"].map(at).map(about), [
    ["front matter", "yaml", false],
    ["backticks", "shell", false],
    ["tildes", "", true],
  ]);
  assert.deepEqual(["Shell", "two", "four"].map(at), [undefined, undefined, undefined]);
});
