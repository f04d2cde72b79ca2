// Keeps V8's bytecode for the files of dist/ beside them, as Python does, since parsing is a quarter of a short run.
// Whoever can write there can change the program anyway. Where nobody can, each run parses.
import { accessSync, constants, existsSync, mkdirSync, readFileSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { Script } from "node:vm";

type Wrapper = (exports: unknown, require: unknown, module: unknown, file: string, folder: string) => void;

/**
 * V8 checks only the length of the source, and crashes on damaged bytecode. So the file holds a copy of the source,
 * and the bytecode twice. Comparing takes less time than loading a module that can hash.
 */
function readFor(source: Buffer, file: string): Buffer | undefined {
  try {
    const stored = readFileSync(file);
    const middle = (source.length + stored.length) / 2;
    const bytecode = stored.subarray(source.length, middle);
    const isSound = source.equals(stored.subarray(0, source.length)) && bytecode.equals(stored.subarray(middle));
    return isSound && bytecode.length > 0 ? bytecode : undefined;
  } catch {
    return undefined;
  }
}

function write(source: Buffer, script: Script, file: string): void {
  const temporary = `${file}.${process.pid}`;
  try {
    mkdirSync(dirname(file), { recursive: true });
    accessSync(dirname(file), constants.W_OK);
    const bytecode = script.createCachedData();
    const bytes = Buffer.concat([source, bytecode, bytecode]);
    writeFileSync(temporary, bytes, { flag: "wx", mode: 0o644, flush: true });
    renameSync(temporary, file);
  } catch {
    if (existsSync(temporary)) rmSync(temporary, { force: true });
  }
}

/**
 * Makes `require` use the bytecode for the files in a folder.
 * @param mayWrite Whether to store what is missing. That happens at the exit, when V8 has compiled what a run needs.
 */
export function useBytecode(folder: string, mayWrite: boolean): void {
  const usual = require.extensions[".js"];
  const missing: Parameters<typeof write>[] = [];
  require.extensions[".js"] = (module, filename): unknown => {
    if (dirname(filename) !== folder) return usual(module, filename);
    const source = readFileSync(filename);
    const file = join(folder, "bytecode", `${basename(filename, ".js")}-${process.version}-${process.arch}`);
    const cachedData = readFor(source, file);
    const code = `(function(exports,require,module,__filename,__dirname){${source.toString()}\n})`;
    const script = new Script(code, { filename, cachedData });
    if (!cachedData || script.cachedDataRejected) missing.push([source, script, file]);
    return (script.runInThisContext() as Wrapper).call(
      module.exports,
      module.exports,
      require,
      module,
      filename,
      folder,
    );
  };
  // V8 refuses bytecode that was made under other flags.
  if (mayWrite && process.execArgv.length === 0 && !process.env.NODE_OPTIONS && !process.versions.electron)
    process.on("exit", () => missing.forEach((it) => write(...it)));
}
