// Keeps V8's bytecode for the files of dist/ beside them, as Python does, since parsing is half of a short run.
// Whoever can write there can change the program anyway. Where nobody can, each run parses.
import fs from "node:fs";
import path from "node:path";
import { Script } from "node:vm";

type Wrapper = (exports: unknown, require: unknown, module: unknown, file: string, folder: string) => void;

/** V8 checks only the length of a source, so a copy of the source comes first in the file. */
function readFor(source: Buffer, file: string): Buffer | undefined {
  try {
    const stored = fs.readFileSync(file);
    const length = stored.readUInt32LE(0);
    return source.equals(stored.subarray(4, 4 + length)) ? stored.subarray(4 + length) : undefined;
  } catch {
    return undefined;
  }
}

function write(source: Buffer, script: Script, file: string): void {
  const temporary = `${file}.${process.pid}`;
  try {
    fs.mkdirSync(path.dirname(file), { recursive: true });
    fs.accessSync(path.dirname(file), fs.constants.W_OK);
    const length = Buffer.alloc(4);
    length.writeUInt32LE(source.length);
    const bytes = Buffer.concat([length, source, script.createCachedData()]);
    fs.writeFileSync(temporary, bytes, { flag: "wx", mode: 0o644, flush: true });
    fs.renameSync(temporary, file);
  } catch {
    if (fs.existsSync(temporary)) fs.rmSync(temporary, { force: true });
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
    if (path.dirname(filename) !== folder) return usual(module, filename);
    const source = fs.readFileSync(filename);
    const file = path.join(folder, "bytecode", `${path.basename(filename, ".js")}-${process.version}-${process.arch}`);
    const cachedData = readFor(source, file);
    const code = `(function(exports,require,module,__filename,__dirname){${source.toString()}\n})`;
    const script = new Script(code, { filename, cachedData });
    if (!cachedData) missing.push([source, script, file]);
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
