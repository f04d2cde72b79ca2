/** The name of a tool or a key, as a part of a path. It holds no hidden character. */
export function plainName(name: string): string {
  return name.slice(0, 64).replace(/[^\w$.-]/g, "_") || "_";
}
