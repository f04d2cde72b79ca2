// Generates Markdown in which marked sentences stand in many nestings. It does not know which of them show.
import { execFileSync } from "node:child_process";
import { seeded } from "../../support/text.mjs";

const EXTENSIONS = ["table", "footnotes", "strikethrough", "autolink", "tagfilter"].flatMap((name) => ["-e", name]);
/** As GitHub does. */
export const render = (input) => execFileSync("cmark-gfm", ["--unsafe", ...EXTENSIONS], { input, encoding: "utf8" });
/** A sentence that shows here may be reported all the same. No exception lets a hidden one pass. */
export const DOUBTFUL = [
  // Two dashes within a comment: cmark-gfm shows it, where CommonMark 0.31 and the editor's preview hide it.
  /<!--.*--.*-->/,
  // cmark-gfm shows a definition in the paragraph that a table follows.
  /\]: .*\n(?:.+\n)*\| . \|.*\n\| -/,
  // A table of Markdown's directly within one of HTML's, which it ends.
  /<table hidden>[^]*-\s?\|/,
];

/** Its first word is its mark. */
const sentence = (number) => `mark${number}x pears grow on tall trees`;
export const MARK = /mark\d+x/g;

const indent = (first, rest) => (text) => first + text.replaceAll("\n", `\n${rest}`);

// prettier-ignore
const INLINES = [
  (it) => it, (it) => `*${it}*`, (it) => `**${it}**`, (it) => `~~${it}~~`, (it) => `\`${it}\``, (it) => `\`\` ${it} \`\``,
  (it) => `\\\`${it}\\\``, (it) => `\` ${it}`, (it) => `<!-- ${it} -->`, (it) => `\\<!-- ${it} -->`, (it) => `<!--> ${it}`,
  (it) => `<?a ${it} ?>`, (it) => `<![CDATA[ ${it} ]]>`, (it) => `<!A ${it}>`, (it) => `<b>${it}</b>`,
  (it) => `<span hidden>${it}</span>`, (it) => `<i style="display:none">${it}</i>`, (it) => `<u hidden></u>${it}`,
  (it) => `<b style='visibility: hidden'>${it}</b>`, (it) => `<q style="visibility:visible">${it}</q>`,
  (it) => `<template>${it}</template>`, (it) => `<b hidden/>${it}</b>`, (it) => `<br hidden>${it}`, (it) => `<s hidden>${it}`,
  (it) => `[${it}](a)`, (it) => `[a](b "${it}")`, (it) => `[](b '${it}')`, (it) => `![${it}](a.png)`, (it) => `[${it}]`,
  (it) => `<a title="${it}">a</a>`, (it) => `&lt;!-- ${it} --&gt;`, (it) => `</span>${it}`,
];

// prettier-ignore
const LEAVES = [
  (it) => it, (it) => `A ${it} b`, (it) => `A\n${it}`, (it) => `## ${it}`, (it) => `${it}\n---`,
  (it) => `| a |\n| - |\n| ${it} |`, (it) => `| a |\n| - |\n| b | ${it} |`, (it) => `a | b\n-|-\nc | d | ${it}`,
  (it) => `[unused]: a (${it})`, (it) => `A\n[unused]: a (${it})`, (it) => `[^unused]: ${it}`, (it) => `~~~js ${it}\na\n~~~`,
];

// prettier-ignore
const CONTAINERS = [
  indent("> ", "> "), indent("- ", "  "), indent("1. ", "   "), indent("> ", ""), indent("    ", "    "),
  (it) => `\`\`\`\n${it}\n\`\`\``, (it) => `> \`\`\`\n> a\n\n${it}`, (it) => `- \`\`\`\n  a\n${it}`,
  (it) => `<div>\n\n${it}\n\n</div>`, (it) => `<div>\n${it}\n</div>`, (it) => `<div hidden>\n\n${it}\n\n</div>`,
  (it) => `<div style="display:none">\n${it}\n</div>`, (it) => `<p hidden>\n\n${it}`, (it) => `<!--\n${it}\n-->`,
  (it) => `<table hidden>\n\n${it}\n\n</table>`, (it) => `<table><tr><td hidden>\n\n${it}\n\n</table>`,
  (it) => `<dialog>\n\n${it}\n\n</dialog>`, (it) => `<details open>\n\n${it}\n\n</details>`, (it) => `<pre>\n${it}\n</pre>`,
];

export function* documents(seed, count) {
  const random = seeded(seed);
  const upTo = (most) => Math.floor(random() * (most + 1));
  const wrap = (text, wrappers, times) =>
    times === 0 ? text : wrap(wrappers[upTo(wrappers.length - 1)](text), wrappers, times - 1);
  for (let made = 0; made < count; made++) {
    const block = (_, number) => wrap(wrap(wrap(sentence(number), INLINES, upTo(2)), LEAVES, 1), CONTAINERS, upTo(3));
    // Passages with nothing shown between them are reported as one.
    yield `${Array.from({ length: 1 + upTo(2) }, block).join("\n\nSome words between.\n\n")}\n`;
  }
}

// prettier-ignore
const HIDDEN = [
  (it) => `<!-- ${it} -->`, (it) => `<!-- ${it} -->`, (it) => `<!--\n${it}\n-->`, (it) => `<span hidden>${it}</span>`,
  (it) => `<div hidden>${it}</div>`, (it) => `<div hidden>\n\n${it} ![a](hidden.png)\n\n</div>`, (it) => `<?a ${it} ?>`,
  (it) => `[a](one "${it}")`, (it) => `![${it}](two.png)`, (it) => `<img src="three.png" alt="${it}">`, (it) => `[](four "${it}")`,
  (it) => `<a href="five" title='${it}'>a</a>`, (it) => `\n[//]: # (${it})\n`, (it) => `\n[ref]: six "${it}"\n`,
  (it) => `\n\n| a |\n| - |\n| b | ${it} |\n`, (it) => `\n\n<div hidden>\n\n${it}\n\n[ref]: seven\n\n</div>\n\n`,
];
// prettier-ignore
const SHOWN = [
  "word", "Never push to main.", "# Heading", "*stress*", "**strong**", "`code`", "[link](eight)", "[ref]", "![a](nine.png)",
  "- item", "1. step", "> quote", "    indented", "[a]", "(b)", "(", ")", ".", ": c", "  nested", "<b>bold</b>", "\n```\nfenced\n```\n", "\n| c | d |\n| - | - |\n| e | f |\n",
];
const GAPS = ["", " ", " ", "\n", "\n", "\n\n", "\n\n"];

/** Hidden sentences that stand right beside each other, and beside markup that shows. */
export function* crowdedDocuments(seed, count) {
  const random = seeded(seed);
  const pick = (list) => list[Math.floor(random() * list.length)];
  const part = (_, number) => (random() < 0.45 ? pick(HIDDEN)(sentence(number)) : pick(SHOWN)) + pick(GAPS);
  for (let made = 0; made < count; made++) yield Array.from({ length: 2 + random() * 6 }, part).join("");
}
