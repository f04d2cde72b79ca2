import fs from "node:fs";
import { writeAtomically } from "../system/atomic";
import { errorMessage } from "../system/errors";
import { readSmallFile } from "../system/file-io";
import type { FileClass } from "../detect/file-class";
import { fixText, type HeldBack, type Wanted } from "../detect/fix";
import { decode, encode } from "../encoding";
import { pathIn } from "../system/paths";

export interface FileFix {
  path: string;
  before: string;
  after: string;
  /** How many findings it mends. */
  count: number;
  heldBack: HeldBack;
  /** It takes away the byte-order mark, which neither text shows. */
  dropsBom: boolean;
  /** Why the file was, or would be, left as it is. */
  refusal?: string;
}

export interface FixOptions {
  root: string;
  maxFileSize: number;
  fileClass: FileClass;
  wanted: Wanted;
  unsafe: boolean;
  write: boolean;
}

/** Works out a file's fixes and, if asked to, applies them. Every byte that is not part of a fix stays. */
export async function fixFile(
  relPath: string,
  { root, maxFileSize, fileClass, wanted, unsafe, write }: FixOptions,
): Promise<FileFix> {
  const fix: FileFix = { path: relPath, before: "", after: "", count: 0, heldBack: new Map(), dropsBom: false };
  try {
    // A link stays a link: it is its target that changes.
    const file = fs.realpathSync(pathIn(root, relPath));
    const bytes = readSmallFile(file, maxFileSize);
    const decoded = decode(bytes, fileClass === "agent");
    if (typeof decoded === "string") return fix;
    const hadBom = decoded.bom && decoded.encoding === "utf8";
    const { text, count, bom, heldBack } = fixText(decoded.text, { path: relPath, fileClass, bom: hadBom }, wanted, {
      unsafe,
    });
    fix.heldBack = heldBack;
    if (count === 0) return fix;
    Object.assign(fix, { before: decoded.text, after: text, count, dropsBom: hadBom && !bom });

    const fixed = encode({ ...decoded, text, bom: decoded.bom && !fix.dropsBom });
    const reread = decode(fixed, fileClass === "agent");
    if (!encode(decoded).equals(bytes) || typeof reread === "string" || reread.text !== text) {
      return { ...fix, refusal: "its encoding cannot be written back exactly; save it as UTF-8 first" };
    }
    // A new file would part from its other names. Writing in place could tear it, and would change them too, wherever they are.
    const { nlink } = fs.statSync(file);
    if (nlink > 1)
      return { ...fix, refusal: `it has ${nlink} hard links, which replacing it would split; fix it in an editor` };
    if (write) await replace(file, bytes, fixed);
    return fix;
  } catch (error) {
    return { ...fix, refusal: errorMessage(error) };
  }
}

async function replace(file: string, old: Buffer, fixed: Buffer): Promise<void> {
  // A rename would get past a file's write protection.
  fs.accessSync(file, fs.constants.W_OK);
  const { mode, uid, gid } = fs.statSync(file);
  const guard = (): void => {
    if (!fs.readFileSync(file).equals(old)) throw new Error("it changed while it was being fixed");
  };
  await writeAtomically(file, fixed, {
    mode: mode & 0o7777,
    owner: process.getuid && { uid, gid },
    durable: true,
    guard,
  });
}
