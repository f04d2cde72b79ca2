// An ESLint rule: no module of src/ imports itself by way of others. Imports of types count too.
import { existsSync, readFileSync } from "node:fs";
import path from "node:path";
import ts from "typescript";

const imports = new Map();

function resolve(source, importer) {
  const stem = path.resolve(path.dirname(importer), source);
  return source.startsWith(".") ? [`${stem}.ts`, path.join(stem, "index.ts")].find(existsSync) : undefined;
}

function importsOf(file) {
  if (!imports.has(file)) {
    const { importedFiles } = ts.preProcessFile(readFileSync(file, "utf8"), true, true);
    imports.set(
      file,
      importedFiles.flatMap(({ fileName }) => resolve(fileName, file) ?? []),
    );
  }
  return imports.get(file);
}

/** The shortest chain of imports from one file to another. */
function chain(from, to) {
  const chains = new Map([[from, [from]]]);
  for (const [file, way] of chains) {
    if (file === to) return way;
    for (const next of importsOf(file)) if (!chains.has(next)) chains.set(next, [...way, next]);
  }
  return undefined;
}

export default {
  meta: { messages: { circle: "This import closes a circle: {{ circle }}" } },
  create(context) {
    const check = (node) => {
      const target = typeof node.source?.value === "string" && resolve(node.source.value, context.filename);
      const circle = target && chain(target, context.filename)?.map((file) => path.relative(context.cwd, file));
      if (circle) context.report({ node, messageId: "circle", data: { circle: circle.join(" > ") } });
    };
    return { "ImportDeclaration, ImportExpression, ExportAllDeclaration, ExportNamedDeclaration": check };
  },
};
