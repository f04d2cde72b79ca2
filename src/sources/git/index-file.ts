// The names in git's index, for when git itself will not say: it is not installed, or distrusts the folder's owner.
// The format is that of gitformat-index(5).
import { isMissing } from "../../system/errors";
import { readSmallFile } from "../../system/file-io";

const LARGEST = 2 ** 30;
/** The times, device, inode, mode, owner and size, which come before an entry's hash. */
const STAT_BYTES = 40;
const EXTENDED = 0x4000;
const NAME_LENGTH = 0xfff;

function parse(bytes: Buffer, hashBytes: number): string[] | undefined {
  const version = bytes.readUInt32BE(4);
  const names: string[] = [];
  let [at, name] = [12, Buffer.alloc(0) as Buffer];
  for (let left = bytes.readUInt32BE(8); left > 0; left--) {
    const flags = bytes.readUInt16BE(at + STAT_BYTES + hashBytes);
    let start = at + STAT_BYTES + hashBytes + (flags & EXTENDED ? 4 : 2);
    // Version 4 says how much of the name before to drop, and gives only the rest.
    let dropped = version === 4 ? -1 : name.length;
    for (let more = version === 4; more; more = bytes.readUInt8(start++) > 0x7f)
      dropped = (dropped + 1) * 128 + (bytes.readUInt8(start) & 0x7f);
    const end = bytes.indexOf(0, start);
    name = Buffer.concat([name.subarray(0, name.length - dropped), bytes.subarray(start, end)]);
    if (end < 0 || Math.min(name.length, NAME_LENGTH) !== (flags & NAME_LENGTH)) return undefined;
    names.push(name.toString());
    at = version === 4 ? end + 1 : at + ((end - at + 8) & ~7);
  }
  // An extension in lower case must be understood: it means that entries are elsewhere.
  for (; at < bytes.length - hashBytes; at += 8 + bytes.readUInt32BE(at + 4))
    if (bytes.readUInt8(at) > 0x5a) return undefined;
  return at === bytes.length - hashBytes ? names : undefined;
}

/** From the repository's top. Nothing if they cannot be told. */
export function namesInIndex(file: string): string[] | undefined {
  // SHA-1, then SHA-256. Only the right one leads to the file's end.
  for (const hashBytes of [20, 32]) {
    try {
      const bytes = readSmallFile(file, LARGEST);
      const names = bytes.toString("latin1", 0, 4) === "DIRC" ? parse(bytes, hashBytes) : undefined;
      if (names) return names;
    } catch (error) {
      // A new repository has no index.
      if (isMissing(error)) return [];
    }
  }
  return undefined;
}
