// Outside judges of whether two programs do the same. Each gives what a source means, or nothing if it is no program.
import { spawnSync } from "node:child_process";
import { transformSync } from "esbuild";
import { parse as parseJsonc } from "jsonc-parser";
import markdownIt from "markdown-it";
import { parse as parseHtml, parseFragment, serialize } from "parse5";
import { SaxesParser } from "saxes";
import { parse as parseToml } from "smol-toml";
import { parseAllDocuments } from "yaml";
import { which } from "../../../scripts/lib/run.mjs";
import { folder } from "../../support/workspace.mjs";

function orNothing(work) {
  try {
    return work();
  } catch {
    return undefined;
  }
}

const compile = (source, loader, options = {}) =>
  orNothing(
    () =>
      transformSync(source, { loader, minifyWhitespace: true, legalComments: "none", logLevel: "silent", ...options })
        .code,
  );

export const ESBUILD = { skip: compile("", "js") === undefined && "needs esbuild for this platform" };
export const PYTHON = { skip: !which("python3") && "needs Python" };
export const PERL = { skip: (process.platform === "win32" || !which("perl")) && "needs Perl on a POSIX system" };
export const BASH = { skip: (process.platform === "win32" || !which("bash")) && "needs Bash on a POSIX system" };

export const byEsbuild = (sources, loader) => sources.map((source) => compile(source, loader));

export const byJson = (sources) => sources.map((source) => orNothing(() => JSON.stringify(JSON.parse(source))));

const DUMP = `import ast, json, sys
def dump(source):
    try: return ast.dump(ast.parse(source))
    except (SyntaxError, ValueError): return None
json.dump([dump(source) for source in json.loads(sys.stdin.buffer.read())], sys.stdout)`;

function inPython(python, program, sources) {
  const options = { input: JSON.stringify(sources), encoding: "utf8", maxBuffer: 2 ** 28 };
  return JSON.parse(spawnSync(python, ["-W", "ignore", "-c", program], options).stdout).map((it) => it ?? undefined);
}

export const byPython = (sources) => inPython("python3", DUMP, sources);

/** Each source is compiled as a function's body, which is printed and never called. A NUL ends each source and answer. */
function byPrinting(command, args, sources, options = {}) {
  const input = sources.map((source) => `${source}\0`).join("");
  const answers = spawnSync(command, args, { input, encoding: "utf8", maxBuffer: 2 ** 28, ...options }).stdout.split(
    "\0",
  );
  if (answers.length !== sources.length + 1) throw new Error(`${command} stopped after ${answers.length - 1} sources`);
  return answers.slice(0, -1).map((it) => it || undefined);
}

const DEPARSE = String.raw`use B::Deparse; binmode STDOUT, ":utf8"; $/ = "\0"; my $printer = B::Deparse->new;
while (<STDIN>) { chomp; my $code = eval "sub {\n$_}"; print $code ? $printer->coderef2text($code) : "", "\0" }`;

export const byPerl = (sources) => byPrinting("perl", ["-e", DEPARSE], sources);

/** Only for sources of our own: a stray brace would end the function, and the rest would run. */
const DECLARE = String.raw`PATH=/nonexistent; while IFS= read -r -d '' body; do
  eval "f() { :;"$'\n'"$body}" && declare -f f; printf '\0'
done`;

export const byBash = (sources) => byPrinting("bash", ["-c", DECLARE], sources, { cwd: folder() });

/** esbuild picks new names from the letters that a source has most of. These outweigh those of a small program. */
const BALLAST = `\n;g("${[..."abcdefgh"].map((letter, i) => letter.repeat(400 - 40 * i)).join("")}")`;

/** Local names are numbered, so that respelling one everywhere changes nothing. */
export const byEsbuildWithoutNames = (sources, loader) =>
  sources.map((source) => compile(source + BALLAST, loader, { format: "esm", minifyIdentifiers: true }));

export const byJsonWithComments = (sources) =>
  sources.map((source) => {
    const errors = [];
    const value = parseJsonc(source, errors);
    return errors.length > 0 ? undefined : JSON.stringify(value);
  });

/** YAML 1.2. */
export const byYaml = (sources) =>
  sources.map((source) => {
    const documents = parseAllDocuments(source, { logLevel: "silent" });
    return documents.some(({ errors }) => errors.length > 0) ? undefined : orNothing(() => JSON.stringify(documents));
  });

const LOAD = `import json, sys, yaml
def load(source):
    try: return ascii(list(yaml.load_all(source, getattr(yaml, "CSafeLoader", yaml.SafeLoader))))
    except (yaml.YAMLError, ValueError): return None
json.dump([load(source) for source in json.loads(sys.stdin.buffer.read())], sys.stdout)`;
const pythonWithYaml = ["python3", "/usr/bin/python3"].find((it) => spawnSync(it, ["-c", "import yaml"]).status === 0);
export const PYYAML = { skip: !pythonWithYaml && "needs PyYAML" };

/** YAML 1.1, which ends lines at more characters. */
export const byPyYaml = (sources) => inPython(pythonWithYaml, LOAD, sources);

export const byToml = (sources) => sources.map((source) => orNothing(() => JSON.stringify(parseToml(source))));

export const byXml = (sources) =>
  sources.map((source) => {
    const events = [];
    const parser = new SaxesParser();
    for (const name of ["opentag", "closetag", "cdata", "processinginstruction"])
      parser.on(name, (event) => events.push([event]));
    // A comment divides a text in two.
    parser.on("text", (text) => events.push((typeof events.at(-1) === "string" ? events.pop() : "") + text));
    const withoutLayout = (_key, value) => (typeof value === "string" && /^[ \n]*$/.test(value) ? "" : value);
    return orNothing(() => parser.write(source).close() && JSON.stringify(events, withoutLayout));
  });

/**
 * A script has not worked if it complains, as of a command that does not exist. It can start no other program.
 * Reading its output to the end waits for its background jobs, whose complaints would else count against the next one.
 */
const RUN = String.raw`PATH=/nonexistent; while IFS= read -r -d '' body; do
  out=$(eval "$body" 2> errors < /dev/null); [ -s errors ] || printf 'ran: %s' "$out"; printf '\0'
done`;

export const byRunningBash = (sources) => byPrinting("bash", ["-c", RUN], sources, { cwd: folder() });

export const GCC = { skip: !which("gcc") && "needs gcc" };

/** What the preprocessor makes of each, in one run. This takes every source for a working program. */
export function byPreprocessor(sources) {
  const all = sources.map((_, i) => `#include "${i}.h"\nEND_OF_SOURCE\n`).join("");
  const cwd = folder([["all.c", all], ...sources.map((source, i) => [`${i}.h`, source])]);
  const { stdout } = spawnSync("gcc", ["-E", "-P", "-w", "all.c"], { cwd, encoding: "utf8", maxBuffer: 2 ** 28 });
  const answers = stdout.split("END_OF_SOURCE").slice(0, -1);
  if (answers.length !== sources.length) throw new Error(`gcc stopped after ${answers.length} sources`);
  return answers.map((it) => it.replace(/^[ \n]+/gm, ""));
}

/** The page without its comments, and without the blanks that a browser does not show. */
const shown = (html) =>
  serialize(parseHtml(html))
    .replace(/(<(pre|textarea|script|style)\b[^]*?<\/\2>)|(?:[ \n]|<!--[^]*?-->)+/g, (all, kept) =>
      kept
        ? kept.replace(/<!--[^]*?-->/g, "").replace(/^ *\/[/*] plainsight-ignore.*\n/gm, "")
        : /^<!--[^]*-->$/.test(all)
          ? ""
          : " ",
    )
    .replace(/ ?(<\/?(?:p|h\d|li|ul|t[dhr]|div|blockquote|html|head|body|pre)\b[^>]*>) ?/g, "$1");

const structureOf = ({ nodeName, attrs, childNodes = [] }) =>
  nodeName === "script"
    ? transformSync(childNodes[0]?.value ?? "", { minifyWhitespace: true, logLevel: "silent" }).code
    : [nodeName, attrs, childNodes.filter((it) => !it.nodeName.startsWith("#")).map(structureOf)];

/** The elements, attributes and scripts in a page's body. Its text is prose, which a fix is meant to change. */
export const byHtmlStructure = (sources) =>
  sources.map((it) => orNothing(() => JSON.stringify(structureOf(parseFragment(it)))));
export const byHtml = (sources) => sources.map(shown);
export const byMarkdown = (sources) => sources.map((source) => shown(markdownIt({ html: true }).render(source)));
