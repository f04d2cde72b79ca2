import path from "node:path";
import { bundle } from "../../esbuild.mjs";
import { CACHE } from "./run.mjs";

const OUTDIR = path.join(CACHE, "compiled");

/** A relative import, so that Windows' Node under Wine can run what was compiled here. */
const importFromOutput = (file) => path.relative(OUTDIR, file).replaceAll(path.sep, "/");

/** Only src/ needs compiling. Helpers and test packages are loaded from where they are. */
const onlySource = {
  name: "only-source",
  setup(build) {
    build.onResolve({ filter: /./ }, ({ path: wanted, importer, resolveDir }) => {
      if (!importer.endsWith(".mjs") || importer.includes("node_modules") || wanted.includes("/src/")) return undefined;
      return {
        external: true,
        path: wanted.startsWith(".") ? importFromOutput(path.resolve(resolveDir, wanted)) : wanted,
      };
    });
  },
};

/** Compiles tests or benchmarks that import from src/, and returns the files to run. */
export async function compile(files) {
  const entryPoints = files.map((file) => ({ in: file, out: file.replace(/\.mjs$/, "").replaceAll("/", "-") }));
  await bundle({
    entryPoints,
    outdir: OUTDIR,
    outExtension: { ".js": ".mjs" },
    format: "esm",
    sourcemap: "inline",
    plugins: [onlySource],
    // What a CommonJS bundle in dist/ would have.
    banner: {
      js: `import { createRequire as makeRequire } from "node:module"; import { join as joinPath } from "node:path";
const __dirname = joinPath(import.meta.dirname, "../../dist"), __filename = joinPath(__dirname, "index.js"), require = makeRequire(__filename);`,
    },
  });
  return entryPoints.map(({ out }) => path.join(OUTDIR, `${out}.mjs`));
}
