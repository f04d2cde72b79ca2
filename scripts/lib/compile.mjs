import path from "node:path";
import { pathToFileURL } from "node:url";
import { bundle } from "../../esbuild.mjs";
import { CACHE, ROOT } from "./run.mjs";

/** Only src/ needs compiling. Helpers and test packages are loaded from where they are. */
const onlySource = {
  name: "only-source",
  setup(build) {
    build.onResolve({ filter: /./ }, ({ path: wanted, importer, resolveDir }) => {
      if (!importer.endsWith(".mjs") || importer.includes("node_modules") || wanted.includes("/src/")) return undefined;
      return {
        external: true,
        path: wanted.startsWith(".") ? pathToFileURL(path.resolve(resolveDir, wanted)).href : wanted,
      };
    });
  },
};

/** Compiles tests or benchmarks that import from src/, and returns the files to run. */
export async function compile(files) {
  const outdir = path.join(CACHE, "compiled");
  await bundle({
    entryPoints: files,
    outdir,
    outbase: ROOT,
    outExtension: { ".js": ".mjs" },
    format: "esm",
    sourcemap: "inline",
    plugins: [onlySource],
    // What a CommonJS bundle in dist/ would have.
    banner: {
      js: `import { createRequire as makeRequire } from "node:module";
const __dirname = ${JSON.stringify(path.join(ROOT, "dist"))}, __filename = __dirname + "/index.js", require = makeRequire(__filename);`,
    },
  });
  return files.map((file) => path.join(outdir, file));
}
