// The files of dist/. Node reads and parses all of a file that it loads, so what many runs do without stands apart.
import { createRequire } from "node:module";
import path from "node:path";
import { ROOT } from "./run.mjs";

const PACKAGES = ["commander", "ignore", "jsonc-parser", "markdown-it", "parse5", "picomatch", "write-file-atomic"];

/** By name. Each has its own copy of the modules that it imports, so only plain data may pass between two. */
export const PARTS = {
  extension: "src/extension.ts",
  index: "src/index.ts",
  worker: "src/worker.ts",
  cli: "src/cli.ts",
  commands: "src/cli/grammar.ts",
  hook: "src/guard/run.ts",
  scan: "src/cli/plain-scan.ts",
  parsers: "src/detect/markup/parser/index.ts",
  unicode: "src/unicode/large-tables.ts",
  ...Object.fromEntries(PACKAGES.map((name) => [name, name])),
};

const partOf = (source) => Object.keys(PARTS).find((name) => PARTS[name] === source);

/** Turns each import of such a package, and each `import()` or `require` of such a module, into a `require` of its file. */
export const splitAtParts = {
  name: "split-at-parts",
  setup(build) {
    build.onResolve({ filter: /./ }, ({ path: wanted, kind, resolveDir }) => {
      const source = () => `${path.relative(ROOT, path.resolve(resolveDir, wanted)).replaceAll(path.sep, "/")}.ts`;
      const part = kind !== "entry-point" && (partOf(wanted) ?? (kind !== "import-statement" && partOf(source())));
      if (!part) return undefined;
      return { path: `./${part}.js`, external: true };
    });
  },
};

/** For each module that imports one of these, esbuild would copy all its properties at every start. */
export const sharedBuiltins = {
  name: "shared-builtins",
  setup(build) {
    build.onResolve({ filter: /^node:(?:fs|os|path)$/, namespace: "file" }, ({ path: name, kind }) =>
      kind === "import-statement" ? { path: name, namespace: "builtin", sideEffects: false } : undefined,
    );
    build.onLoad({ filter: /./, namespace: "builtin" }, ({ path: name }) => {
      const members = Object.keys(createRequire(import.meta.url)(name));
      const exports = members.map((key) => `export const ${key} = /* @__PURE__ */ member("${key}");`);
      return {
        contents: `const all = require("${name}"), member = (key) => all[key]; export default all; ${exports.join("")}`,
      };
    });
  },
};
