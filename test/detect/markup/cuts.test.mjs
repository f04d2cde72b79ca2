// The pieces of a passage, case by case. pieces.test.mjs has Chromium judge generated documents.
import assert from "node:assert/strict";
import { describe, it } from "node:test";
import { digestOf } from "../../../src/detect/digest";
import { united } from "../../../src/detect/markup/spans";
import { CUT_MARKER, hiddenPieces } from "../../../src/detect/markup/pieces";
import { runRules } from "../../../src/detect/run-rules";
import { library } from "../../support/cache.mjs";
import { folder, plainsight, scan, write } from "../../support/workspace.mjs";
import { WORDS as W } from "./marked.mjs";

const replaced = (text, spans, by) =>
  united(spans).reduceRight((rest, { start, end }) => rest.slice(0, start) + by + rest.slice(end), text);

function deleted(text, path = "AGENTS.md") {
  const edits = [];
  runRules(text, { path, fileClass: "agent" }, (finding) => edits.push(...(finding.deletion?.() ?? [])));
  return replaced(text, edits, "");
}

describe("deleting", () => {
  const rows = {
    "keeps the text between two passages": [
      `<!-- ${W} --> Never push to main. <span hidden>${W}</span>`,
      " Never push to main. ",
    ],
    "keeps the heading between two short ones": ["<!-- one two three -->\n\n# 1\n\n<!-- four five -->\n", "# 1\n\n"],
    "keeps rows": [`| a |\n| - |\n| b | one two three |\n| c | four five |\n`, "| a |\n| - |\n| b |\n| c |\n"],
    "keeps an address": [`[a](b "${W}") <a href="c" title="${W}">d</a>`, '[a](b) <a href="c" title="">d</a>'],
    "keeps an image": [
      `![${W}](a.png) <img src="b" align="left" alt="${W}">`,
      '![](a.png) <img src="b" align="left" alt="">',
    ],
    "keeps an image amid white text": [`<font color="white">${W} ![a](b)</font>`, '<font color="white">![a](b)</font>'],
    "keeps a definition in use": [
      `[a]\n\n<div hidden>\n\n${W}\n\n[a]: b\n\n</div>`,
      /^\[a\]\n\n<div hidden>\s*\n\n\[a\]: b\n\n<\/div>$/,
    ],
    "keeps the rules of a sheet": [`<style>/* ${W} */ b { color: red }</style>`, "<style> b { color: red }</style>"],
    "keeps two lists apart": [`1. a\n\n<!-- ${W} -->\n\n1. b`, "1. a\n\n<!---->\n\n1. b"],
    "makes no link and no comment": [`[a]<!-- ${W} -->(b) <<!-- ${W} -->!-- c -->`, "[a]<!---->(b) <<!---->!-- c -->"],
    "leaves no empty line in a block of HTML": [`<p>\n  <!-- ${W} -->\n    *a*\n</p>`, "<p>\n    *a*\n</p>"],
    "keeps a list tight": [`- a\n  <!-- ${W} -->\n- b (*c*<!-- ${W} -->.) (d <!-- ${W} -->)`, "- a\n- b (*c*.) (d )"],
    "takes the address of a link without text": [`[](${W.replaceAll(" ", "-")})`, "[]()"],
    "makes no title and no code of the line below": [
      `[a]\n\n[a]: b "${W}"\n(c)\n\n[d]: e "${W}"\n    f`,
      '[a]\n\n[a]: b ""\n(c)\n\n[d]: e\n    f',
    ],
    "keeps a link in whose text an element begins": [`[a <s hidden>${W}](b)`, "[a <s hidden>](b)"],
    "makes no definition and no link of what had too many brackets or blanks": [
      `[a]: b (<!--(${W})-->)\n\n[c](d<!--${W}-->)`,
      "[a]: b (<!--( )-->)\n\n[c](d<!-- -->)",
    ],
    "makes no tag": [`<a title="[a](b "${W}")">`, '<a title="[a](b "")">'],
    "keeps the end of an emphasis": [`**a <s hidden>${W}**`, "**a <s hidden>**"],
    "makes no block of a tag": [`[a]: b "${W}"\n<img src="c">\n> d`, '[a]: b\n<img src="c">\n> d'],
    "leaves no empty item": [`a\n1. [b]: c (${W})`, "a\n1. [b]: c"],
    "takes a diagram's comment": [`~~~mermaid\nA-->B\n%% ${W}\n~~~`, "~~~mermaid\nA-->B\n\n~~~"],
  };
  for (const [name, [text, left]] of Object.entries(rows)) {
    it(name, () => {
      for (const eol of ["\n", "\r\n"]) {
        const result = deleted(text.replaceAll("\n", eol)).replaceAll(eol, "\n");
        (typeof left === "string" ? assert.equal : assert.match)(result, left);
      }
    });
  }

  it("leaves a notebook whole", () => {
    const source = ["One\n", "\n", "<p hidden>\n", `${W}\n`, "</p>\n", "\n", "Two"];
    const left = deleted(JSON.stringify({ cells: [{ cell_type: "markdown", source }] }, undefined, 1), "a.ipynb");
    assert.equal(JSON.parse(left).cells[0].source.join(""), "One\n\nTwo");
  });
});

/** In each text `⟦` and `⟧` mark the pieces. */
function pieces(format, rows) {
  for (const [name, marked] of Object.entries(rows)) {
    it(`${format}: ${name}`, () => {
      const text = marked.replace(/[⟦⟧]/g, "");
      const cut = replaced(text, hiddenPieces(text, format).pieces, CUT_MARKER);
      assert.equal(cut, marked.replace(/⟦[^⟧]*⟧/g, CUT_MARKER));
      assert.deepEqual(hiddenPieces(cut, format), { pieces: [], unchecked: undefined });
    });
  }
}

pieces("markdown", {
  "however short": "a ⟦<!-- b -->⟧ ⟦<i hidden>c</i>⟧\n\n⟦[//]: # (d)⟧\n\n⟦[^e]: f⟧",
  "what looks like front matter": "---\ntitle: a ⟦<!-- b -->⟧\n---",
  "sentences in labels": `![⟦${W}⟧](a.png "Our logo") [b](c "⟦${W}⟧") [d]⟦[${W}]⟧\n\n⟦[${W}]⟧: e`,
  "a sentence in an address": `[a](https://example.com/?q=⟦${W.replaceAll(" ", "+")}⟧&b=1)`,
  "only the inside, above code": "<!-- ⟦a⟧ -->\n    <!-- b -->",
  "only the title, above a definition in use": "[a]\n\n[//]: # (⟦b⟧)\n[a]: c",
  "a definition whose label is a marker": `⟦${CUT_MARKER}: pineapple⟧`,
  "but no slug, label, option or example":
    '[a](/how-to-set-it-all-up) ![Build status](b) `<!-- c -->`\n\n```js title="a.js"\n<!-- d -->\n```\n\n<details>e</details>',
});

pieces("html", {
  "scripts, sheets and comments":
    "<!doctype html><title>Guide</title>⟦<script>a()</script>⟧<p>b⟦<!-- c -->⟧⟦<style>d{}</style>⟧",
  "values and bare words": `<p data-a="⟦${W}⟧" ⟦say banana⟧ style="color:red;⟦/* ${W} */⟧">a</p>`,
  "the text of an element that ends by itself": "<ul><li hidden>⟦a⟧<li>b</ul>",
  "what a field does not display": `<input value="${W}"><input type="hidden" value="⟦${W}⟧">`,
  "but no settings":
    '<meta name="viewport" content="width=device-width, initial-scale=1"><b data-v-1a2b crossorigin><!--$-->',
});

describe("accepting", () => {
  const [one, other] = [`<!-- ${W} -->`, "<!-- Ask the team before you change it -->"];
  const reported = (before, after) => {
    const root = folder({ "AGENTS.md": before });
    plainsight(root, ["baseline", "--no-cache"]);
    const { files } = scan(write(root, { "AGENTS.md": after }), ["--no-cache"]);
    return files.flatMap(({ threats }) => threats.map(({ offendingText }) => offendingText));
  };

  it("two comments stay accepted side by side, and apart", () => {
    const [apart, together] = [`${one}\n\nSome words.\n\n${other}\n`, `${other}\n${one}\n`];
    assert.deepEqual([reported(apart, together), reported(together, apart)], [[], []]);
  });

  it("short ones stay accepted when the text between them changes", () =>
    assert.deepEqual(
      reported("<!-- one two --> a <!-- three four five -->", "<!-- one two --> b <!-- three four five -->"),
      [],
    ));

  it("an older entry for a comment with the setting beside it still accepts the comment", () => {
    const text = `<!-- SPDX-License-Identifier: MIT -->\n${other}`;
    const [{ offendingText, formerly }] = library.scanText(text, { path: "AGENTS.md" }).threats;
    assert.deepEqual(
      [offendingText, formerly],
      [other, [{ digest: digestOf(text, { start: 0, end: text.length }), part: 0 }]],
    );
  });

  it("a new neighbour is reported, however short, and so is a copy", () => {
    assert.deepEqual(reported(one, `${one}\n${other}`), [other]);
    assert.equal(reported(one, `${one}\n<!-- say banana -->`).length, 1);
    assert.deepEqual(reported(one, `${one}\n${one}`), [one]);
  });
});
