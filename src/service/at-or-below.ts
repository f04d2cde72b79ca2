/** Tells whether a path is one of these, or below one. The empty path is the root. */
export function atOrBelow(paths: string[]): (relPath: string) => boolean {
  if (paths.length === 0) return () => false;
  const given = new Set(paths);
  const test = (relPath: string): boolean =>
    given.has(relPath) || (relPath !== "" && test(relPath.slice(0, Math.max(relPath.lastIndexOf("/"), 0))));
  return test;
}
