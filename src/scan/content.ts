// Scans bytes or text that need not be on disk, without a cache.
import { isDeepStrictEqual } from "node:util";
import type { FileInfo } from "../detect/file-class";
import type { FilteredThreatsResult } from "../detect/types";
import { decode } from "../encoding";
import { errorMessage } from "../system/errors";
import { readSmallFile } from "../system/file-io";
import { leavesRoot, pathIn } from "../system/paths";
import type { Files } from "../workspace/files";
import { tooLarge, type Skip } from "../sources/skipped";
import { detectWithinHeap } from "./threads/within-heap";

export type Content = Uint8Array | string;
export type Checked = FilteredThreatsResult | Skip;

/** Up to this many bytes and files, scanning them again costs less than walking a large workspace. */
const WORTH_A_TRIAL = { bytes: 1024 * 1024, files: 16 };

/** The result before policy, in the class that is given. */
export function examineContent(content: Content, file: FileInfo, maxFileSize: number): Checked {
  if (Buffer.byteLength(content) > maxFileSize) return tooLarge(maxFileSize);
  try {
    if (typeof content === "string")
      return content.startsWith("\ufeff")
        ? detectWithinHeap(content.slice(1), { ...file, bom: true })
        : detectWithinHeap(content, file);
    const decoded = decode(Buffer.from(content.buffer, content.byteOffset, content.length), file.fileClass === "agent");
    if (typeof decoded === "string") return { reason: decoded };
    return detectWithinHeap(decoded.text, { ...file, bom: decoded.bom && decoded.encoding === "utf8" });
  } catch (error) {
    return { reason: "scan failed", detail: errorMessage(error) };
  }
}

/**
 * Only a walk tells whether anything imports a file. But most files get the same verdict as an agent file and as
 * any other, and then nobody needs to know.
 */
export class ContentScanner {
  constructor(
    private readonly files: Files,
    private readonly maxFileSize: number,
  ) {}

  /** The result before policy. */
  async examine(path: string, content: Content): Promise<Checked> {
    const { files, maxFileSize } = this;
    const ordinary = examineContent(content, { path, fileClass: files.classOf(path) }, maxFileSize);
    if (!this.#inDoubt(path)) return ordinary;
    const asAgentFile = (): Checked => examineContent(content, { path, fileClass: "agent" }, maxFileSize);
    // A directive may not count in an agent file, once the policy has raised a severity.
    const worthATrial =
      content.length <= WORTH_A_TRIAL.bytes && !("reason" in ordinary) && ordinary.ignoredThreats.length === 0;
    if (worthATrial && isDeepStrictEqual(ordinary, asAgentFile())) return ordinary;
    await files.knowClasses();
    return files.classOf(path) === "agent" ? asAgentFile() : ordinary;
  }

  #inDoubt(relPath: string): boolean {
    const { files } = this;
    return !files.classesKnown && relPath !== "" && !leavesRoot(relPath) && files.classOf(relPath) !== "agent";
  }

  /** Walks, if the class would change the verdict on this content. */
  async knowClassOf(relPath: string, content: Content): Promise<void> {
    if (this.#inDoubt(relPath)) await this.examine(relPath, content);
  }

  /** The same for files on disk. */
  async knowClassesOf(root: string, relPaths: string[]): Promise<void> {
    if (relPaths.length > WORTH_A_TRIAL.files) return this.files.knowClasses();
    for (const relPath of relPaths.filter((it) => this.#inDoubt(it))) {
      let bytes: Buffer;
      try {
        bytes = readSmallFile(pathIn(root, relPath), WORTH_A_TRIAL.bytes);
      } catch {
        return this.files.knowClasses();
      }
      await this.knowClassOf(relPath, bytes);
    }
  }
}
