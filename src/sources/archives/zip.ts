// Reads a zip. It describes each member twice, and programs differ in which they believe, so the two must agree.
import { isAscii, isUtf8 } from "node:buffer";
import zlib from "node:zlib";
import yauzl, { type Entry, type LocalFileHeader, type ZipFile } from "yauzl";
import { zipEndOf } from "../../encoding/formats";
import { errorCode, errorMessage } from "../../system/errors";
import type { Skip } from "../skipped";
import { admit, LIMITS, PAST_BYTES, type Archive, type Member, type Opening } from "./archive";

interface ZipMember extends Member {
  /** Where its local header begins, and its data. */
  start: number;
  dataStart: number;
  end: number;
  deflated: boolean;
  crc?: number;
  /** Of the member that stands for the comments. */
  text?: Buffer;
}

const [STORED, DEFLATED] = [0, 8];
const FLAGS = { encrypted: 1, sizesFollow: 8 };
const LOCAL_HEADER = Buffer.from("PK\x03\x04", "latin1");
const DIRECTORY_RECORD = 0x02014b50;
const SYMLINK = 0o120000;
/** A member that declares less than it holds is read this far. */
const MOST_UNDECLARED = 16 * 2 ** 20;
/** Of an archive with too many members, only these are listed. */
const SAMPLE = 1000;
/** By how the library's message begins. */
const PLAINER = [
  ["End of", "its directory is missing; it may be cut short"],
  ["Invalid comment length", "other bytes follow its end"],
] as const;

/** Many programs write UTF-8 without saying so. */
function nameOf({ generalPurposeBitFlag: flags, fileNameRaw: raw, extraFields }: Entry): string {
  return yauzl.getFileNameLowLevel(isUtf8(raw) ? 0x800 : flags, raw, extraFields, true);
}

function disagreement(entry: Entry, local: LocalFileHeader, name: string): string | undefined {
  const raw = entry.fileNameRaw;
  if (!local.fileName.equals(raw)) return "its own header gives another name than the directory";
  if (isAscii(raw) && !raw.includes("?") && raw.toString() !== name) return "it has two names";
  const sizesFollow = local.generalPurposeBitFlag & FLAGS.sizesFollow || local.compressedSize === 0xffffffff;
  const differs =
    local.compressionMethod !== entry.compressionMethod ||
    (local.generalPurposeBitFlag ^ entry.generalPurposeBitFlag) & FLAGS.encrypted ||
    (!sizesFollow &&
      (local.compressedSize !== entry.compressedSize || local.uncompressedSize !== entry.uncompressedSize));
  return differs ? "its own header differs from the directory" : undefined;
}

function whyUnreadable(entry: Entry): Skip | undefined {
  if (entry.isEncrypted()) return { reason: "encrypted" };
  const method = entry.compressionMethod;
  const isKnown = method === STORED || method === DEFLATED;
  return isKnown
    ? undefined
    : { reason: "unreadable", detail: `it is compressed by method ${method}, and not deflated` };
}

/** The zip itself: without padding, and without what was put before it if its offsets do not count that. */
function trimmed(bytes: Buffer): Buffer {
  const record = zipEndOf(bytes);
  if (!record) return bytes;
  const before = record.start - bytes.readUInt32LE(record.start + 12) - bytes.readUInt32LE(record.start + 16);
  const isShifted =
    before > 0 && bytes.readUInt32LE(before + bytes.readUInt32LE(record.start + 16)) === DIRECTORY_RECORD;
  return bytes.subarray(isShifted ? before : 0, record.end);
}

class Zip implements Archive {
  readonly members: ZipMember[] = [];
  readonly #bytes: Buffer;

  constructor(
    private readonly whole: Buffer,
    private readonly opening: Opening,
  ) {
    this.#bytes = trimmed(whole);
  }

  async list(): Promise<void> {
    const { opening } = this;
    const options = { lazyEntries: true, decodeStrings: false, validateEntrySizes: false };
    const zip = await yauzl.fromBufferPromise(this.#bytes, options);
    // The types call this offset a boolean.
    const cursor = (): number => Number(zip.readEntryCursor);
    const directory = cursor();
    const tooMany = zip.entryCount > opening.allowance.members;
    const comments: Buffer[] = [];
    for await (const entry of zip.eachEntry()) {
      const member = await this.#memberOf(zip, entry);
      if (tooMany && this.members.length >= SAMPLE) opening.allowance.members = 0;
      if (!admit(member, opening)) return this.#refuseOverlaps();
      this.members.push(member);
      if (entry.fileCommentLength > 0) comments.push(Buffer.from("\n"), entry.fileCommentRaw);
    }
    this.#refuseOverlaps();
    if (this.#hasUnlisted(directory) || this.#bytes.readUInt32LE(cursor()) === DIRECTORY_RECORD)
      opening.fault("", "damaged", "it has members that its directory leaves out");
    // A listing prints the comments.
    const text = Buffer.concat([Buffer.from(zip.comment), ...comments]);
    const place = { start: 0, dataStart: 0, end: 0, deflated: false };
    if (text.length > 0) this.members.push({ name: "(comment).txt", kind: "file", size: text.length, text, ...place });
  }

  head(member: ZipMember): Buffer {
    const start = this.#bytes.subarray(member.dataStart, Math.min(member.end, member.dataStart + 2048));
    try {
      return member.deflated ? zlib.inflateRawSync(start, { finishFlush: zlib.constants.Z_SYNC_FLUSH }) : start;
    } catch {
      return Buffer.alloc(0);
    }
  }

  *read(members: ZipMember[]): Generator<[Member, Buffer | Skip]> {
    for (const member of members) yield [member, member.text ?? this.#contentOf(member)];
  }

  #contentOf({ name, size, dataStart, end, deflated, crc }: ZipMember): Buffer | Skip {
    const { allowance } = this.opening;
    const data = this.#bytes.subarray(dataStart, end);
    const maxOutputLength = Math.max(1, size, Math.min(MOST_UNDECLARED, allowance.bytes));
    let content: Buffer;
    try {
      content =
        deflated && data.length > 0 ? zlib.inflateRawSync(data, { maxOutputLength, chunkSize: size + 64 }) : data;
    } catch (error) {
      if (errorCode(error) !== "ERR_BUFFER_TOO_LARGE") return { reason: "damaged", detail: errorMessage(error) };
      allowance.bytes -= maxOutputLength;
      return { reason: "damaged", detail: `it holds more than the ${size} bytes that it declares` };
    }
    if (content.length !== size) {
      allowance.bytes -= content.length;
      if (allowance.bytes < 0) return { reason: "past a limit", detail: PAST_BYTES };
      this.opening.fault(name, "damaged", `it declares ${size} bytes, and holds ${content.length}`);
    } else if (zlib.crc32(content) !== crc) this.opening.fault(name, "damaged", "its checksum is wrong");
    return content;
  }

  async #memberOf(zip: ZipFile, entry: Entry): Promise<ZipMember> {
    const { uncompressedSize: size, relativeOffsetOfLocalHeader: start, crc32: crc } = entry;
    const name = nameOf(entry);
    const kind = /[/\\]$/.test(name) && size === 0 ? "folder" : "file";
    const deflated = entry.compressionMethod === DEFLATED;
    const member: ZipMember = { name, kind, size, start, dataStart: start, end: start, deflated, crc };
    try {
      const local = await zip.readLocalFileHeaderPromise(entry);
      member.dataStart = local.fileDataStart;
      member.end = local.fileDataStart + entry.compressedSize;
      const fault = disagreement(entry, local, name);
      if (fault) this.opening.fault(name, "damaged", fault);
      member.skip = whyUnreadable(entry);
    } catch (error) {
      member.skip = { reason: "damaged", detail: errorMessage(error) };
    }
    if (((entry.externalFileAttributes >>> 16) & 0o170000) !== SYMLINK || member.skip || size > LIMITS.name)
      return member;
    // Some programs unpack a link as a file that holds its target, so one that could be a text is scanned as that.
    const target = this.#contentOf(member);
    const isPath = Buffer.isBuffer(target) && /^[\w./\\:@+~-]+$/.test(target.toString("latin1"));
    return isPath ? { ...member, kind: "symlink", target: target.toString() } : member;
  }

  /** Members that share their data are how a small zip unpacks to terabytes. */
  #refuseOverlaps(): void {
    let end = 0;
    for (const member of this.members.toSorted((a, b) => a.start - b.start)) {
      if (member.start < end) member.skip ??= { reason: "damaged", detail: "it overlaps another member" };
      else end = member.end;
    }
  }

  /** A program that unpacks from the start, and not from the directory, would find these. */
  #hasUnlisted(directory: number): boolean {
    const shift = this.#bytes.byteOffset - this.whole.byteOffset;
    let from = 0;
    for (const { start, end } of [
      ...this.members.toSorted((a, b) => a.start - b.start),
      { start: directory, end: 0 },
    ]) {
      // What follows a member first is its checksum, which may look like anything.
      if (shift + start - from > 30 && this.whole.subarray(from, shift + start).includes(LOCAL_HEADER)) return true;
      from = Math.max(from, shift + end);
    }
    return false;
  }
}

export async function openZip(bytes: Buffer, opening: Opening): Promise<Archive> {
  const zip = new Zip(bytes, opening);
  try {
    await zip.list();
  } catch (error) {
    const message = errorMessage(error);
    const detail = PLAINER.find(([start]) => message.startsWith(start))?.[1] ?? message;
    opening.fault("", message.includes("encryption") ? "encrypted" : "damaged", detail);
  }
  return zip;
}
