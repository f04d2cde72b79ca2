// The clean files of bulk scans, in one signed binary file. docs/cache.md gives the layout.
import { FILE_CLASSES, type FileClass } from "../../detect/file-class";
import { RULES_FINGERPRINT } from "../../detect/fingerprint";
import { SHARED_CLEAN } from "../../detect/result";
import type { FilteredThreatsResult } from "../../detect/types";
import { SIGNATURE_BYTES, type Signer } from "../signing";
import { CACHE_SCHEMA_VERSION, type Entry, type FileStat, type MissReason } from "../types";

const FIELD = 16;
const HEADER = { version: 0, rules: FIELD, count: 2 * FIELD, bytes: 2 * FIELD + 4 };
const ROW = { sha256: 0, mtime: 32, ctime: 40, inode: 48, size: 56, used: 60, fileClass: 64, bytes: 65 };
/** In place of a size: the row has no metadata. */
const NO_STAT = 0xffffffff;

function viewOf(bytes: Buffer): DataView {
  return new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
}

/** An entry that decodes only the fields that are asked for: a warm scan needs few of them. */
class Row implements Entry {
  readonly rules = RULES_FINGERPRINT;

  constructor(
    readonly relPath: string,
    private readonly view: DataView,
    private readonly at: number,
  ) {}

  get sha256(): string {
    return Buffer.from(this.view.buffer, this.view.byteOffset + this.at + ROW.sha256, 32).toString("hex");
  }

  get stat(): FileStat | null {
    const { view, at } = this;
    const size = view.getUint32(at + ROW.size, true);
    if (size === NO_STAT) return null;
    return [
      size,
      view.getFloat64(at + ROW.mtime, true),
      view.getFloat64(at + ROW.ctime, true),
      view.getFloat64(at + ROW.inode, true),
    ];
  }

  get usedAt(): number {
    return this.view.getUint32(this.at + ROW.used, true);
  }

  get fileClass(): FileClass {
    return FILE_CLASSES[this.view.getUint8(this.at + ROW.fileClass)] ?? "code";
  }

  get results(): FilteredThreatsResult {
    return SHARED_CLEAN;
  }
}

/** Immutable. Its rows are sorted by path, and all were made under the current rules. */
export class SummaryIndex {
  static readonly EMPTY = new SummaryIndex(Buffer.alloc(HEADER.bytes), []);

  readonly #view: DataView;
  /** The row after the last one found. A walk asks for paths nearly in order. */
  #next = 0;

  private constructor(
    readonly bytes: Buffer,
    readonly paths: readonly string[],
  ) {
    this.#view = viewOf(bytes);
  }

  static parse(bytes: Buffer, signer: Signer): SummaryIndex | MissReason {
    const signed = bytes.length - SIGNATURE_BYTES;
    if (signed < HEADER.bytes) return "damaged";
    const field = (at: number): string => bytes.toString("latin1", at, at + FIELD).trimEnd();
    const version = field(HEADER.version);
    if (version !== CACHE_SCHEMA_VERSION) return /^plainsight-\d+$/.test(version) ? "rules changed" : "damaged";
    const count = bytes.readUInt32LE(HEADER.count);
    const pathsAt = HEADER.bytes + count * ROW.bytes;
    if (pathsAt > signed) return "damaged";
    if (!signer.verifies(bytes.subarray(0, signed), bytes.subarray(signed))) return "not signed by this user";
    if (field(HEADER.rules) !== RULES_FINGERPRINT) return "rules changed";
    return new SummaryIndex(bytes, count === 0 ? [] : bytes.toString("utf8", pathsAt, signed).split("\0"));
  }

  static bytesFor(relPath: string): number {
    return ROW.bytes + Buffer.byteLength(relPath) + 1;
  }

  /** The first row whose path is not before `relPath`. */
  #position(relPath: string): number {
    const { paths } = this;
    if (paths[this.#next] === relPath) return this.#next;
    let low = 0;
    for (let high = paths.length; low < high;) {
      const middle = (low + high) >>> 1;
      if ((paths[middle] ?? "") < relPath) low = middle + 1;
      else high = middle;
    }
    return low;
  }

  find(relPath: string): Entry | undefined {
    const row = this.#position(relPath);
    if (this.paths[row] !== relPath) return undefined;
    this.#next = row + 1;
    return new Row(relPath, this.#view, HEADER.bytes + row * ROW.bytes);
  }

  entries(): Entry[] {
    return this.paths.map((relPath, row) => new Row(relPath, this.#view, HEADER.bytes + row * ROW.bytes));
  }

  /** A signed index with these clean entries, no two of one path, added or put in place of their old rows. */
  with(entries: readonly Entry[], signer: Signer): SummaryIndex {
    const sorted = entries.toSorted((a, b) => (a.relPath < b.relPath ? -1 : 1));
    // With room for the paths too, since a second copy of a large index would set a scan's peak memory.
    const added = sorted.reduce((sum, { relPath }) => sum + ROW.bytes + Buffer.byteLength(relPath) + 1, 0);
    const rows = Buffer.alloc(HEADER.bytes + this.bytes.length + added + SIGNATURE_BYTES);
    const view = viewOf(rows);
    const paths: string[] = [];
    let copied = 0;
    const copyUpTo = (row: number): void => {
      if (row <= copied) return;
      this.bytes.copy(
        rows,
        HEADER.bytes + paths.length * ROW.bytes,
        HEADER.bytes + copied * ROW.bytes,
        HEADER.bytes + row * ROW.bytes,
      );
      for (; copied < row; copied++) paths.push(this.paths[copied] ?? "");
    };

    for (const entry of sorted) {
      this.#next = copied;
      copyUpTo(this.#position(entry.relPath));
      if (this.paths[copied] === entry.relPath) copied++;
      const at = HEADER.bytes + paths.length * ROW.bytes;
      const { stat } = entry;
      rows.write(entry.sha256, at + ROW.sha256, 32, "hex");
      view.setUint32(at + ROW.size, Math.min(stat?.[0] ?? NO_STAT, NO_STAT), true);
      view.setFloat64(at + ROW.mtime, stat?.[1] ?? 0, true);
      view.setFloat64(at + ROW.ctime, stat?.[2] ?? 0, true);
      view.setFloat64(at + ROW.inode, stat?.[3] ?? 0, true);
      view.setUint32(at + ROW.used, entry.usedAt, true);
      view.setUint8(at + ROW.fileClass, FILE_CLASSES.indexOf(entry.fileClass));
      paths.push(entry.relPath);
    }
    copyUpTo(this.paths.length);

    rows.write(CACHE_SCHEMA_VERSION.padEnd(FIELD) + RULES_FINGERPRINT.padEnd(FIELD), "latin1");
    view.setUint32(HEADER.count, paths.length, true);
    const pathsAt = HEADER.bytes + paths.length * ROW.bytes;
    const bytes = rows.subarray(0, pathsAt + rows.write(paths.join("\0"), pathsAt) + SIGNATURE_BYTES);
    signer.sign(bytes.subarray(0, -SIGNATURE_BYTES)).copy(bytes, bytes.length - SIGNATURE_BYTES);
    return new SummaryIndex(bytes, paths);
  }
}
