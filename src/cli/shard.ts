import type { Discovered } from "../workspace/walk";
import type { Shard } from "./options";

/** FNV-1a, with its high bits folded into the weak low ones. */
function hash(text: string): number {
  let value = 0x811c9dc5;
  for (let i = 0; i < text.length; i++) value = Math.imul(value ^ text.charCodeAt(i), 0x01000193);
  return (value ^ (value >>> 15)) >>> 0;
}

/** One of N disjoint parts. A file's part depends on its path alone, so it stays put when other files come and go. */
export function takeShard({ files, skipped }: Discovered, { index, count }: Shard): Discovered {
  const belongs = (relPath: string): boolean => hash(relPath) % count === index - 1;
  return { files: files.filter(belongs), skipped: skipped.filter(({ path }) => belongs(path)) };
}
