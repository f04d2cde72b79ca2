/** The name of a tool or a key, as a part of a path. It ends where hidden text could begin. */
export function plainName(name: string): string {
  const plain = /^[\w$./: -]{0,64}/.exec(name)?.[0] ?? "";
  return plain.replace(/[/: ]/g, "_") + (plain === name && name !== "" ? "" : "_");
}
