// Makes the VSIX. Run it with `npm run package`.
import { mkdirSync, readFileSync, realpathSync, writeFileSync } from "node:fs";
import path from "node:path";
import { fileURLToPath } from "node:url";
import { build } from "../esbuild.mjs";
import { installDependencies } from "./lib/install.mjs";
import { CACHE, ROOT, run } from "./lib/run.mjs";

const manifest = JSON.parse(readFileSync(path.join(ROOT, "package.json"), "utf8"));

export const VSIX = path.join(ROOT, `${manifest.name}-${manifest.version}.vsix`);

/** Relative links and images resolve against the public repository. Until there is one, they would be broken. */
export function withoutRelativeLinks(markdown) {
  return markdown
    .replace(/^!\[[^\]]*\]\((?!https:)[^)]*\)\n+/gm, "")
    .replace(/\[([^\]]*)\]\((?!https:|#)[^)]*\)/g, "$1");
}

/** Packages what is in dist/. */
export function packageExtension() {
  const args = ["node_modules/@vscode/vsce/vsce", "package", "--no-dependencies", "--out", VSIX];
  if (manifest.repository) return run(process.execPath, args);
  mkdirSync(CACHE, { recursive: true });
  writeFileSync(
    path.join(CACHE, "README.md"),
    withoutRelativeLinks(readFileSync(path.join(ROOT, "README.md"), "utf8")),
  );
  return run(process.execPath, [...args, "--allow-missing-repository", "--readme-path", ".cache/README.md"]);
}

if (realpathSync(process.argv[1]) === fileURLToPath(import.meta.url)) {
  installDependencies();
  await build();
  packageExtension();
}
