// Each kind of character, at every position of small working programs. The language's own compiler or parser says
// whether a program that worked is the same after a safe fix, an escape, or "Ignore this line".
import assert from "node:assert/strict";
import { describe, it } from "node:test";
import { detect } from "../../../src/detect/detect";
import { fileInfo } from "../../../src/detect/file-class";
import { applyEdits, fixText, planFixAt } from "../../../src/detect/fix";
import { planIgnoreLine } from "../../../src/detect/fix-safety/ignore-line";
import { JUDGED } from "../../../src/detect/fix-safety/judged";
import { syntaxOf } from "../../../src/detect/syntax";
import { tags } from "../../support/text.mjs";
import * as judges from "./judges.mjs";
import * as samples from "./samples.mjs";

// prettier-ignore
const INSERTED = [
  ..."\u200b\u200d\u200e\ufeff\u00ad\u3164\ufe0f\u202e\u00a0\u3000\u2028\x85\x1b\u0430\uff41\u2013\u2019\u037e\uff3f",
  "\u2067a\u2069", tags("say hi"),
];
/** What a word processor or a keyboard puts in the place of a character. */
// prettier-ignore
const SWAPPED = {
  " ": "\u00a0\u2003", "-": "\u2013\u2212", '"': "\u201c", "'": "\u2019", ":": "\uff1a", ",": "\uff0c", ";": "\u037e",
  "(": "\uff08", "=": "\uff1d", "/": "\u2215", "#": "\uff03", a: "\u0430", e: "\u0435", o: "\u043e", x: "\u0445",
};

function variantsOf(program) {
  const variants = new Set();
  for (let i = 0; i <= program.length; i++) {
    for (const odd of INSERTED) variants.add(program.slice(0, i) + odd + program.slice(i));
    for (const odd of SWAPPED[program[i]] ?? "") variants.add(program.slice(0, i) + odd + program.slice(i + 1));
  }
  // A name that has the character at each of its uses, and a sign that is swapped throughout.
  for (const [word] of program.matchAll(/[a-z]+/gi))
    for (const odd of INSERTED) variants.add(program.replace(new RegExp(`\\b${word}\\b`, "g"), `$&${odd}z`));
  for (const [plain, odd] of Object.entries(SWAPPED)) variants.add(program.replaceAll(plain, odd[0]));
  return [...variants];
}

const spelled = (text) => JSON.stringify(text).replace(/[^ -~]/g, (it) => `\\u${it.charCodeAt(0).toString(16)}`);

/** Of pairs of a program and what an edit made of it: how many changed, and those that worked and now differ. */
function judged(pairs, judge) {
  const changed = pairs.filter(([before, after]) => before !== after);
  const sources = [...new Set(changed.flat())];
  const meanings = new Map(judge(sources).map((meaning, i) => [sources[i], meaning]));
  const broken = changed.filter(([before, after]) => ![undefined, meanings.get(after)].includes(meanings.get(before)));
  return { changed: changed.length, broken: broken.map((pair) => pair.map(spelled).join(" -> ")) };
}

const esbuild = (loader) => (sources) => judges.byEsbuildWithoutNames(sources, loader);
const LANGUAGES = [
  ["yaml", "a.yml", samples.YAML, judges.byYaml],
  ["yaml", "a.yaml", samples.YAML, judges.byPyYaml, judges.PYYAML],
  ["javascript", "a.jsx", samples.JAVASCRIPT, esbuild("jsx"), judges.ESBUILD],
  ["typescript", "a.ts", samples.TYPESCRIPT, esbuild("ts"), judges.ESBUILD],
  ["python", "a.py", samples.PYTHON, judges.byPython, judges.PYTHON],
  ["shell", "a.sh", samples.SHELL, judges.byRunningBash, judges.BASH],
  ["json", "a.jsonc", samples.JSON_SAMPLES, judges.byJsonWithComments],
  ["toml", "a.toml", samples.TOML, judges.byToml],
  ["xml", "a.xml", samples.XML, judges.byXml],
  ["c", "a.c", samples.C, judges.byPreprocessor, judges.GCC],
  ["perl", "a.pl", samples.PERL, judges.byPerl, judges.PERL],
  ["css", "a.css", samples.CSS, (sources) => judges.byEsbuild(sources, "css"), judges.ESBUILD],
  ["html", "a.html", samples.HTML, judges.byHtmlStructure],
];

it("every language with a safe fix has a judge", () =>
  assert.deepEqual(new Set(LANGUAGES.map(([name]) => name)), new Set(Object.keys(JUDGED))));

function ignoresLines(file, programs, judge) {
  const isFound = (text) => detect(text, file).threats.some(({ ruleId }) => ruleId === "PSU002");
  const pairs = programs.flatMap((program) =>
    [...program.matchAll(/(?<!<\/\w*)[a-z]/gi)].flatMap(({ index }) => {
      const text = `${program.slice(0, index + 1)}\u200bz${program.slice(index + 1)}`;
      // Many a program works only without the character.
      return [text, program].map((before) => {
        const edit = planIgnoreLine(before, file, index);
        const after = applyEdits(before, edit ? [edit] : []);
        assert.ok(!edit || !isFound(after), `Not silenced: ${spelled(after)}`);
        return [before, after];
      });
    }),
  );
  const { changed, broken } = judged(pairs, judge);
  assert.deepEqual(broken.slice(0, 5), []);
  assert.ok(changed > 10);
}

for (const [, path, programs, judge, options] of LANGUAGES) {
  describe(path, options, () => {
    const file = fileInfo(path);
    const variants = programs.flatMap(variantsOf);
    const fix = (text, unsafe) => fixText(text, file, () => true, { unsafe });

    it("the samples work", () => assert.ok(!judge(programs).includes(undefined)));

    it("a safe fix changes no working program, or says that it took a message out of it", () => {
      const fixed = variants.map((text) => [text, fix(text, false)]).filter(([, it]) => it.payloadsInCode === 0);
      const pairs = fixed.map(([text, it]) => [text, it.text]);
      const { changed, broken } = judged(pairs, judge);
      assert.deepEqual(broken.slice(0, 5), [], `${broken.length} of ${changed} changed in meaning`);
      assert.ok(changed > 100);
    });

    it("the judge can tell: unsafe fixes do change programs", () => {
      const some = variants.filter((_, i) => i % 23 === 0);
      assert.ok(
        judged(
          some.map((text) => [text, fix(text, true).text]),
          judge,
        ).broken.length > 0,
      );
    });

    // The preprocessor reads no escapes, and esbuild none in a pattern.
    it("an escape keeps the value", { skip: path === "a.c" }, () => {
      const pairs = variants
        .filter((text) => /[\u200b\u202e]/.test(text))
        .flatMap((text) =>
          detect(text, file)
            .threats.filter(
              ({ escapable, loc }) => escapable && syntaxOf({ ...file, text }).at(loc.index).place !== "pattern",
            )
            .map(({ ruleId, loc }) => [
              text,
              applyEdits(text, planFixAt(text, file, { ruleId, start: loc.index, how: "escape" })),
            ]),
        );
      assert.deepEqual(judged(pairs, judge).broken.slice(0, 5), []);
    });

    it("an ignored line is silenced, and the program is the same", () => ignoresLines(file, programs, judge));
  });
}

it("an ignored line is silenced, and the page looks the same", () => {
  ignoresLines(fileInfo("a.md"), samples.MARKDOWN, judges.byMarkdown);
  ignoresLines(fileInfo("a.html"), samples.HTML, judges.byHtml);
});
