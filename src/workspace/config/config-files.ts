// The text files in which a workspace tells the scanner what to do.
import { isMissing } from "../../system/errors";
import { lstatOrNothing, readSmallFile } from "../../system/file-io";
import { decode } from "../../encoding";
import { pathIn } from "../../system/paths";
import { BASELINE_FILE } from "../baseline/baseline";

export const CONFIG_FILE = "plainsight.json";
export const GIT_IGNORE = ".gitignore";
export const SCANNER_IGNORES = [".plainsightignore", ".promptshieldignore", ".psignore"];

export const SIZE_LIMIT = 4 * 1024 * 1024;
/** A program writes these, with a line for each finding. */
const BASELINE_SIZE_LIMIT = 64 * 1024 * 1024;

/** Gives a file's bytes, or nothing if it does not exist. Throws if it cannot be read. */
export type ReadShipped = (relPath: string) => Uint8Array | undefined;

export function isShippedFile(relPath: string): boolean {
  const name = relPath.slice(relPath.lastIndexOf("/") + 1);
  return relPath === CONFIG_FILE || relPath === BASELINE_FILE || name === GIT_IGNORE || SCANNER_IGNORES.includes(name);
}

export function readFromDisk(root: string): ReadShipped {
  return (relPath) => {
    const file = pathIn(root, relPath);
    // Git does not obey one that is a link.
    if (`/${relPath}`.endsWith(`/${GIT_IGNORE}`) && !lstatOrNothing(file)?.isFile()) return undefined;
    try {
      return readSmallFile(file, relPath.endsWith("baseline.json") ? BASELINE_SIZE_LIMIT : SIZE_LIMIT);
    } catch (error) {
      if (isMissing(error)) return undefined;
      throw error;
    }
  };
}

/** In any encoding that a scanned file may have. */
export function shippedText(read: ReadShipped, relPath: string): string | undefined {
  const bytes = read(relPath);
  if (!bytes) return undefined;
  const decoded = decode(Buffer.from(bytes), false);
  if (typeof decoded === "string") throw new Error(`it is not text (${decoded})`);
  return decoded.text;
}
