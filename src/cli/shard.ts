import type { Discovered } from "../workspace/walk";
import type { Shard } from "./options";

/** FNV-1a, with its high bits folded into the weak low ones. */
function hash(text: string): number {
  let value = 0x811c9dc5;
  for (let i = 0; i < text.length; i++) value = Math.imul(value ^ text.charCodeAt(i), 0x01000193);
  return (value ^ (value >>> 15)) >>> 0;
}

/** A file's part depends on its path alone, so it stays put when other files come and go. */
export function inShard(relPath: string, shard: Shard | undefined): boolean {
  return !shard || hash(relPath) % shard.count === shard.index - 1;
}

/** One of N disjoint parts. */
export function takeShard({ files, skipped }: Discovered, shard: Shard): Discovered {
  return {
    files: files.filter((it) => inShard(it, shard)),
    skipped: skipped.filter(({ path }) => inShard(path, shard)),
  };
}
