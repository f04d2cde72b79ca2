// What kind of file some bytes are, by their signature.

export type ArchiveFormat = "zip" | "gzip" | "tar";

/** Enough for every signature. */
export const SIGNATURE_BYTES = 512;

const ZIP_END = Buffer.from("PK\x05\x06", "latin1");
const ZIP_END_BYTES = 22;

/** Each is the signature's offset, and its bytes in Latin-1. */
type Signatures = Record<string, [offset: number, ...alternatives: string[]][]>;

/** These may hold text, and are not read. */
const UNREAD: Signatures = {
  "a PDF": [[0, "%PDF-"]],
  "an archive of 7-Zip": [[0, "7z\xbc\xaf\x27\x1c"]],
  "a RAR archive": [[0, "Rar!\x1a\x07"]],
  "compressed with xz": [[0, "\xfd7zXZ\0"]],
  "compressed with bzip2": [[4, "1AY&SY"]],
  "compressed with Zstandard": [[0, "\x28\xb5\x2f\xfd"]],
  "compressed with LZ4": [[0, "\x04\x22\x4d\x18"]],
  "a cabinet": [[0, "MSCF\0\0\0\0"]],
  "a system package": [[0, "!<arch>\ndebian", "\xed\xab\xee\xdb", "xar!\0"]],
  "an old or encrypted Office file": [[0, "\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1"]],
};

/** No agent reads these as text. */
const TEXTLESS: Signatures = {
  "a picture": [
    [0, "\x89PNG\r\n", "\xff\xd8\xff", "GIF87a", "GIF89a", "II*\0", "MM\0*", "\0\0\x01\0", "icns\0", "8BPS\0"],
    [4, "ftypavif", "ftypheic"],
    [8, "WEBPVP8"],
  ],
  "a font": [[0, "wOFF", "wOF2", "OTTO\0", "\0\x01\0\0\0", "ttcf\0"]],
  "sound or video": [
    [0, "ID3\x03", "ID3\x04", "OggS\0", "fLaC", "\x1a\x45\xdf\xa3"],
    [4, "ftyp"],
    [8, "WAVE", "AVI "],
  ],
  "a program": [[0, "\x7fELF", "MZ\x90\0", "MZx\0", "\xcf\xfa\xed\xfe", "\xca\xfe\xba\xbe", "\0asm", "!<arch>\n"]],
};

/** Gives the name for a file's first bytes. Every file of a scan is asked, so most are let go by a single byte. */
function namer(signatures: Signatures): (head: Buffer) => string | undefined {
  const all = Object.entries(signatures).flatMap(([name, list]) =>
    list.flatMap(([offset, ...texts]) => texts.map((text) => ({ name, offset, text, first: text.charCodeAt(0) }))),
  );
  return (head) => {
    for (const { name, offset, text, first } of all)
      if (head[offset] === first && head.toString("latin1", offset, offset + text.length) === text) return name;
    return undefined;
  };
}

/** The header of these is text, and may be longer than what is sniffed of a file. Numbers in binary may follow it. */
export const textHeadedFormatOf = namer({
  "scientific data": [
    [0, "SIMPLE  =  ", "#ASDF ", "NRRD000", "# vtk DataFile", "ply\nformat binary", "ply\r\nformat binary"],
  ],
});

/** Such as "a PDF". */
export const unreadFormatOf = namer(UNREAD);
/** Such as "a picture". */
export const textlessFormatOf = namer(TEXTLESS);

/** Where the record that ends a zip begins and ends, if nothing but padding follows it. */
export function zipEndOf(bytes: Buffer): { start: number; end: number } | undefined {
  const from = Math.max(0, bytes.length - 0xffff - ZIP_END_BYTES);
  const start = from + bytes.subarray(from).lastIndexOf(ZIP_END);
  if (start < from || start + ZIP_END_BYTES > bytes.length || bytes.readUInt32LE(start + 4) !== 0) return undefined;
  const end = start + ZIP_END_BYTES + bytes.readUInt16LE(start + 20);
  return end <= bytes.length && bytes.subarray(end).every((byte) => byte === 0) ? { start, end } : undefined;
}

/** By its checksum, since the oldest tars have no signature. */
export function isTarHeader(head: Buffer): boolean {
  if (head.length < 512 || (head[154] !== 0 && head[155] !== 0)) return false;
  if (head.toString("latin1", 257, 262) === "ustar") return true;
  const sum = head.subarray(0, 512).reduce((all, byte, i) => all + (i >= 148 && i < 156 ? 0x20 : byte), 0);
  return parseInt(head.toString("latin1", 148, 156), 8) === sum;
}

/** A zip is read from its end, so it may stand behind a program or a picture. Only all its bytes show that. */
export function archiveFormatOf(bytes: Buffer): ArchiveFormat | undefined {
  if (bytes[0] === 0x50 && bytes.toString("latin1", 0, 4) === "PK\x03\x04") return "zip";
  if (bytes[0] === 0x1f && bytes[1] === 0x8b && bytes[2] === 8) return "gzip";
  if (isTarHeader(bytes)) return "tar";
  return zipEndOf(bytes) && "zip";
}
