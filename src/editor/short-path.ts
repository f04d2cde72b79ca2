/** The end of a path, in whole names where it can be, and with at most so many characters. */
export function shortPath(path: string, most: number): string {
  const characters = [...path];
  if (characters.length <= most) return path;
  const end = characters.slice(1 - most).join("");
  return `\u2026${end.slice(Math.max(end.indexOf("/"), 0))}`;
}
