import type picomatch from "picomatch";

/** Matches a path from the root if one of the globs matches it or a folder above it. */
export function globMatcher(globs: string[]): (relPath: string) => boolean {
  if (globs.length === 0) return () => false;
  // eslint-disable-next-line @typescript-eslint/no-require-imports -- most runs have no globs, and start-up time counts
  const { makeRe } = require("picomatch") as typeof picomatch;
  const expressions = globs.flatMap((glob) => {
    const bare = glob.replace(/^\.?\/+|\/+$/g, "");
    return [bare, `${bare}/**`].map((it) => makeRe(it, { dot: true, nonegate: true, windows: false }));
  });
  return (relPath) => expressions.some((expression) => expression.test(relPath));
}

/** A glob that matches exactly this path. */
export function literalGlob(relPath: string): string {
  return relPath.replace(/[\\*?[\]{}()!+@|^$"]/g, "\\$&");
}
