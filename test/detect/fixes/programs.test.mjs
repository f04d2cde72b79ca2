// Invisible characters in the strings, patterns and comments of generated programs: a safe fix changes no meaning.
import assert from "node:assert/strict";
import { it } from "node:test";
import fc from "fast-check";
import { fileInfo } from "../../../src/detect/file-class";
import { fixText } from "../../../src/detect/fix";
import { withFixes } from "../verdicts.mjs";
import { BASH, byBash, byEsbuild, byJson, byPerl, byPython, ESBUILD, PERL, PYTHON } from "./judges.mjs";

const { fixed: withFix } = withFixes({ fileInfo, fixText });

/** No payload, and no control that reorders code: a safe fix takes those out of strings too. */
const ODD = [..."\u200b\u200c\u200d\u2060\ufeff\u00ad\u200e\u200f\u180e\u034f\u3164\u00a0\u2028\u0430\x1b\x7f"];
/** `@` marks where an odd character stands. Many would form a token without it. */
// prettier-ignore
const WORDS = ["is@Admin", "@", "a @ b", "p@th", "*@/", "/@*", "/@/", "$@{a}", "{@{", "\\@n", "\\@", "<@/script>", "#@!", "[@-z]", "x"];
// prettier-ignore
const LINES = {
  js: [
    'a("%");', "a('%');", "a(`%${b}%`);", "a(`${`%`}`);", "a(String.raw`%`);", "a(/%x/);", "a(/[%x]/g);", "b = c / d; // %",
    "/* % */ a();", "/** % */", "// %", "a(/* % */ 1);", 'a({ "%": 1 });', "if (a) /%x/.test(b);", 'b = (c) / 2; a("/%");',
    'a(<p title="%">% {/* % */}</p>);', '// "\na("%");', "/* ' */ a('%');", 'a("//%", "/*"); // */ %',
  ],
  py: [
    'a("%")', "a('%')", 'a(r"%x")', 'a(f"%{b}")', 'a("""%\n# %\n""")', "a() # %", "# %", "a('#%') # '%", 'def f():\n    "%"',
    'a("%" # %\n  "%")', "# '''\na('%')",
  ],
  pl: [
    "a('%');", 'a("x # %");', "a(q{ # %\n});", "a(); # %", "# %", "# '\na('%');", "a(<<'E');\n# %\nE", 'a(<< "E");\n# %\nE',
    "a($#b, ' # %');", "a(m; # %;);", "a(/x/ .. / # %/);", "a(b => / # %/);", "a(s/x//s || ' | # %');", "a(/x/m, ' # %');",
    "a(qw\n        (x # %\n));", "a($b ? 1:q( # %\n));", "a($b&&q( # %\n));", "a($b / 2); # / %",
  ],
  sh: [
    "a '%'", 'a "x # %"', "a # %", "# %", "a x#%", "a $'\\' # %'", "a \"$(b ' # %')\"", "a <<E\n# %\nE", "a <<-'E'\n\t# %\n\tE",
    'a "${b:-" # %"}"', "a ${#b} $# ' # %'", "# '\na '%'", "a \\' # %",
  ],
  json: ['"%"', '{ "%": "%" }', '["//%", "/*%"]', '"\\"%"'],
};

function programs(kind) {
  const word = fc.tuple(fc.constantFrom(...WORDS), fc.constantFrom(...ODD)).map(([it, odd]) => it.replace("@", odd));
  const line = fc
    .tuple(fc.constantFrom(...LINES[kind]), fc.infiniteStream(word))
    .map(([it, words]) => it.replaceAll("%", () => words.next().value));
  const lines = fc.array(line, { minLength: 1, maxLength: 4 });
  return fc.sample(
    lines.map((all) => (kind === "json" ? `[${all.join(",\n")}]` : `${all.join("\n")}\n`)),
    { seed: Number(process.env.SEED ?? 1), numRuns: Number(process.env.PROGRAMS ?? 1000) },
  );
}

function check(kind, judge) {
  const fix = (text, unsafe) => withFix(`a.${kind}`, text, unsafe);
  const sources = programs(kind);
  const meanings = judge(sources);
  const changedBy = (unsafe) => {
    const fixed = sources.map((source) => fix(source, unsafe));
    const changed = sources.map((_, i) => i).filter((i) => meanings[i] !== undefined && fixed[i] !== sources[i]);
    const after = judge(changed.map((i) => fixed[i]));
    for (const i of changed) assert.equal(fix(fixed[i], unsafe), fixed[i]);
    return { changed, broken: changed.filter((i, place) => after[place] !== meanings[i]).map((i) => sources[i]) };
  };
  const safe = changedBy(false);
  assert.deepEqual(safe.broken, []);
  // The judge can tell: the unsafe fixes do change programs.
  assert.ok(changedBy(true).broken.length > 100);
  return safe.changed.length;
}

it("JavaScript, by esbuild", ESBUILD, () => assert.ok(check("js", (sources) => byEsbuild(sources, "jsx")) > 100));
it("Python, by its ast", PYTHON, () => assert.ok(check("py", byPython) > 100));
it("Perl, by B::Deparse", PERL, () => assert.ok(check("pl", byPerl) > 100));
it("Bash, by its own printing", BASH, () => assert.ok(check("sh", byBash) > 100));
it("JSON, by JSON.parse", () => void check("json", byJson));
