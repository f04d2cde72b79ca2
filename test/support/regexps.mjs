// Collects the regular expressions of src/: the literals from its syntax, and the generated ones as they are made.
import { readdirSync, readFileSync } from "node:fs";
import { createRequire } from "node:module";
import path from "node:path";
import ts from "typescript";
import { bundle } from "../../esbuild.mjs";
import { CACHE, ROOT } from "../../scripts/lib/run.mjs";

const slashed = (file) => path.relative(ROOT, file).replaceAll(path.sep, "/");

/** The literals of a module, and its calls of `RegExp`. */
function sitesIn(file) {
  const tree = ts.createSourceFile(file, readFileSync(file, "utf8"), ts.ScriptTarget.Latest, true);
  const sites = [];
  const visit = (node) => {
    const place = () => `${slashed(file)}:${tree.getLineAndCharacterOfPosition(node.getStart()).line + 1}`;
    if (ts.isRegularExpressionLiteral(node)) sites.push({ place: place(), literal: node.text });
    else if ((ts.isNewExpression(node) || ts.isCallExpression(node)) && node.expression.getText() === "RegExp")
      sites.push({ place: place(), file, start: node.getStart(), end: node.getEnd() });
    ts.forEachChild(node, visit);
  };
  visit(tree);
  return sites;
}

/**
 * @param exercise Is given the exports of some modules, and makes them build the expressions that wait for a use.
 * @returns Each expression with its place, and the places that were to make one but did not.
 */
export async function regexpsOfProduct(modules, exercise) {
  const sites = readdirSync(path.join(ROOT, "src"), { recursive: true })
    .filter((name) => name.endsWith(".ts"))
    .flatMap((name) => sitesIn(path.join(ROOT, "src", name)));
  const calls = sites.filter(({ file }) => file);
  const found = new Map(sites.filter(({ literal }) => literal).map(({ literal, place }) => [literal, place]));
  const unreached = new Set(calls.map(({ place }) => place));
  globalThis.noteRegExp = (place, made) => (unreached.delete(place), found.set(String(made), place), made);

  const noteCalls = {
    name: "note-calls",
    setup(build) {
      build.onLoad({ filter: /\.ts$/ }, ({ path: file }) => {
        let contents = readFileSync(file, "utf8");
        for (const { place, start, end } of calls.filter((call) => call.file === file).reverse())
          contents = `${contents.slice(0, start)}noteRegExp("${place}", ${contents.slice(start, end)})${contents.slice(end)}`;
        return { contents, loader: "ts" };
      });
    },
  };
  const outfile = path.join(CACHE, "compiled", "regexps.cjs");
  const lines = [
    ...calls.map(({ file }) => `require("./${slashed(file)}");`),
    ...modules.map((file) => `export * from "./${file}";`),
  ];
  await bundle({
    stdin: { contents: lines.join("\n"), resolveDir: ROOT },
    outfile,
    format: "cjs",
    plugins: [noteCalls],
  });
  await exercise(createRequire(import.meta.url)(outfile));

  const regexps = [...found].map(([text, place]) => {
    const slash = text.lastIndexOf("/");
    return { place, source: text.slice(1, slash), flags: text.slice(slash + 1) };
  });
  return { regexps, unreached: [...unreached] };
}
