import type { Skip } from "../../sources/skipped";
import type { Source } from "../../sources/source";
import { TreeSource } from "../../sources/tree";
import { isShippedFile, SIZE_LIMIT, type ReadShipped } from "./config-files";

/** Reads the configuration, baseline and ignore files of a source that is not the disk, ahead of their use. */
export async function readFromSource(source: Source): Promise<ReadShipped> {
  const shipped = new Map<string, Buffer | Skip>();
  const paths = source instanceof TreeSource ? source.paths.filter(isShippedFile) : [];
  for await (const [relPath, bytes] of source.read(paths, 16 * SIZE_LIMIT)) shipped.set(relPath, bytes);
  return (relPath) => {
    const bytes = shipped.get(relPath);
    if (bytes && "reason" in bytes) throw new Error(bytes.detail ?? bytes.reason);
    return bytes;
  };
}
