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
