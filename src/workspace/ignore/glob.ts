import { picomatch } from "../../system/on-demand";

/** An escape, a class or an extglob, which all stay as they are; or else a pair of parentheses without a choice in it. */
const PARENTHESES = /\\.|\[[^\]]{0,200}\]|[?*+@!]\((?:[^()]|\([^()]*\))*\)|\(([^()|?][^()|]*)(?<!\\)\)(?![?+])/g;

/** Without slashes at its ends. Web frameworks name folders like `(shop)`, which picomatch would read as a group. */
function normalised(glob: string): string {
  return glob
    .replace(/^\.?\/+|(?<!\/)\/+$/g, "")
    .replace(PARENTHESES, (whole, name: string | undefined) => (name === undefined ? whole : `\\(${name}\\)`));
}

/** The folder or file in which all that a glob matches lies; empty for the root. */
export function globBase(glob: string): string {
  const names = normalised(glob).split("/");
  const wild = names.findIndex((name) => /[*?[{(|]/.test(name.replace(/\\./g, "")));
  return (wild < 0 ? names : names.slice(0, wild)).join("/").replace(/\\(.)/g, "$1");
}

/** Matches a path from the root if one of the globs matches it or a folder above it. */
export function globMatcher(globs: string[]): (relPath: string) => boolean {
  if (globs.length === 0) return () => false;
  const { makeRe } = picomatch();
  const expressions = globs.flatMap((glob) => {
    const bare = normalised(glob);
    return [bare, `${bare}/**`].map((it) => makeRe(it, { dot: true, nonegate: true, windows: false }));
  });
  return (relPath) => expressions.some((expression) => expression.test(relPath));
}

/** A glob that matches exactly this path. */
export function literalGlob(relPath: string): string {
  return relPath.replace(/[\\*?[\]{}()!+@|^$"]/g, "\\$&");
}
