// Outside judges of whether two programs do the same. Each gives what a source means, or nothing if it is no program.
import { spawnSync } from "node:child_process";
import { transformSync } from "esbuild";
import { which } from "../../../scripts/lib/run.mjs";

function orNothing(work) {
  try {
    return work();
  } catch {
    return undefined;
  }
}

const compile = (source, loader) =>
  orNothing(() => transformSync(source, { loader, minifyWhitespace: true, legalComments: "none" }).code);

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

export function byPython(sources) {
  const options = { input: JSON.stringify(sources), encoding: "utf8", maxBuffer: 2 ** 28 };
  return JSON.parse(spawnSync("python3", ["-W", "ignore", "-c", DUMP], options).stdout).map((it) => it ?? undefined);
}

/** Each source is compiled as a function's body, which is printed and never called. A NUL ends each source and answer. */
function byPrinting(command, args, sources) {
  const input = sources.map((source) => `${source}\0`).join("");
  const answers = spawnSync(command, args, { input, encoding: "utf8", maxBuffer: 2 ** 28 }).stdout.split("\0");
  if (answers.length !== sources.length + 1) throw new Error(`${command} stopped after ${answers.length - 1} sources`);
  return answers.slice(0, -1).map((it) => it || undefined);
}

const DEPARSE = String.raw`use B::Deparse; binmode STDOUT, ":utf8"; $/ = "\0"; my $printer = B::Deparse->new;
while (<STDIN>) { chomp; my $code = eval "sub {\n$_}"; print $code ? $printer->coderef2text($code) : "", "\0" }`;

export const byPerl = (sources) => byPrinting("perl", ["-e", DEPARSE], sources);

const DECLARE = String.raw`while IFS= read -r -d '' body; do
  eval "f() { :;"$'\n'"$body}" && declare -f f; printf '\0'
done`;

export const byBash = (sources) => byPrinting("bash", ["-c", DECLARE], sources);
