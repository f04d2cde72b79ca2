// Bundles dist/. Node parses all of a file that it loads, so each `import()` and `require` gets a file of its own.
import { createRequire } from "node:module";
import { ROOT } from "./run.mjs";

const ENTRIES = { extension: "src/extension.ts", index: "src/index.ts", worker: "src/worker.ts", cli: "src/cli.ts" };

/** What a hook needs before a tool that reads no file. Such a run loads neither the rules nor the scanner. */
const BASE =
  /src.(?:system.(?:deadline|file-io|hash|on-demand)|workspace.root|detect.(?:agent-paths|catalog|strip.cuts)|scan.messages|guard.protocol)\.ts$|env-paths|^.node:/;

/** Each file costs a run half a millisecond, so what nearly every run needs is kept together, with all its imports. */
const GROUPS = [
  { name: "base", test: BASE, priority: 5 },
  { name: "rules", test: /src.detect.detect\.ts$/, priority: 4 },
  { name: "scanner", test: /src.scan.workspace\.ts$/, priority: 3 },
  { name: "hook", test: /src.guard.run\.ts$/, priority: 2 },
  { name: "hook-cuts", test: /src.guard.check.plainly-clean\.ts$/, priority: 1 },
  { name: "hook-checks", test: /src.guard.check.(?:open|output)\.ts$/ },
];

/** A `require` in the source loads on demand, as `import()` does, for a caller that cannot wait. */
const requireOnDemand = {
  name: "require-on-demand",
  async resolveId(source, importer, { kind }) {
    if (kind !== "require-call" || !importer.endsWith(".ts") || source.startsWith("node:")) return null;
    const { id } = await this.resolve(source, importer);
    const folders = id.replace(/\.\w+$/, "").split(/[\\/]/);
    const name = source.startsWith(".") ? folders.filter((it) => it !== "index").slice(-2) : source.split("/");
    const fileName = `${name.join("-")}.js`;
    this.emitFile({ type: "chunk", id, fileName });
    return { id: `./${fileName}`, external: true };
  },
};

/** For each file that imports one of these as a whole, the bundler would copy all its properties at every start. */
const sharedBuiltins = {
  name: "shared-builtins",
  resolveId: {
    filter: { id: /^node:(?:fs|os|path)$/ },
    handler: (source, importer, { kind }) =>
      // What dist/cli.js imports is parsed before any bytecode can be used, so it shares nothing.
      kind === "import-statement" && /(?<!bytecode)\.ts$/.test(importer)
        ? { id: `\0${source}`, moduleSideEffects: false }
        : null,
  },
  load(id) {
    if (!id.startsWith("\0node:")) return null;
    const members = Object.keys(createRequire(import.meta.url)(id.slice(1)));
    const exports = members.map((key) => `export const ${key} = /* @__PURE__ */ member("${key}");`);
    return `const all = require("${id.slice(1)}"), member = (key) => all[key]; export default all; ${exports.join("")}`;
  },
};

/** Short lines keep a stack trace readable, since Node prints the line that threw. */
const minify = {
  name: "minify",
  async renderChunk(code) {
    const { transform } = await import("esbuild");
    return (await transform(code, { minify: true, lineLimit: 200, format: "cjs", target: "node20" })).code;
  },
};

/**
 * Writes the bundles, and returns the files that went into them.
 * @param assemble Gives the bytes of a file of WebAssembly text.
 */
export async function writeDist({ define, assemble }) {
  const { build } = await import("rolldown");
  const webAssembly = {
    name: "wat",
    load: {
      filter: { id: /\.wat$/ },
      handler: async (file) => ({
        code: `export default Buffer.from("${Buffer.from(await assemble(file)).toString("base64")}", "base64");`,
        moduleType: "js",
      }),
    },
  };
  const { output } = await build({
    cwd: ROOT,
    input: ENTRIES,
    platform: "node",
    external: ["vscode"],
    resolve: { mainFields: ["module", "main"] },
    transform: { target: "node20", define },
    checks: { pluginTimings: false },
    plugins: [webAssembly, requireOnDemand, sharedBuiltins, minify],
    output: {
      dir: "dist",
      format: "cjs",
      minify: false,
      chunkFileNames: "[name].js",
      // A real `import()` would start Node's loader of ES modules, which takes milliseconds.
      dynamicImportInCjs: false,
      externalLiveBindings: false,
      codeSplitting: { groups: GROUPS },
    },
  });
  return output.flatMap(({ moduleIds = [] }) => moduleIds.map((id) => id.replaceAll("\\", "/")));
}
