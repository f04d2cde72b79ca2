import fs from "node:fs";
import { errorMessage } from "../system/errors";
import { readSmallFile } from "../system/file-io";
import { deletePassages, type Deleted } from "../detect/delete-passages";
import type { FileClass } from "../detect/file-class";
import { fixText, type HeldBack, type Wanted } from "../detect/fix";
import { decode, encode } from "../encoding";
import { pathIn } from "../system/paths";
import { DamagedFile, writeFailure, writeUserFile } from "../system/user-files";

export interface FileFix {
  path: string;
  before: string;
  /** Before any passage is deleted, so that its lines are those of `before`. */
  after: string;
  passages: Deleted["pieces"];
  /** How many findings it mends. */
  count: number;
  heldBack: HeldBack;
  /** How many of them are hidden messages in a string or in code. */
  payloadsInCode: number;
  /** It takes away the byte-order mark, which neither text shows. */
  dropsBom: boolean;
  /** Why the file was, or would be, left as it is. */
  refusal?: string;
}

export interface FixOptions {
  root: string;
  maxFileSize: number;
  fileClass: FileClass;
  /** Each answer serves for one pass through the text. */
  wanted: () => Wanted;
  unsafe: boolean;
  passages: boolean;
  write: boolean;
}

/** Works out a file's fixes and, if asked to, applies them. Every byte that is not part of a fix stays. */
export async function fixFile(
  relPath: string,
  { root, maxFileSize, fileClass, wanted, unsafe, passages, write }: FixOptions,
): Promise<FileFix> {
  const fix: FileFix = {
    path: relPath,
    before: "",
    after: "",
    passages: [],
    count: 0,
    heldBack: new Map(),
    payloadsInCode: 0,
    dropsBom: false,
  };
  try {
    // A link stays a link: it is its target that changes.
    const file = fs.realpathSync(pathIn(root, relPath));
    const bytes = readSmallFile(file, maxFileSize);
    const decoded = decode(bytes, fileClass === "agent");
    if (typeof decoded === "string") return fix;
    const hadBom = decoded.bom && decoded.encoding === "utf8";
    const info = { path: relPath, fileClass };
    const mended = fixText(decoded.text, { ...info, bom: hadBom }, wanted(), { unsafe });
    const { heldBack, bom } = mended;
    let { text, count, payloadsInCode } = mended;
    const deleted = passages ? deletePassages(text, info, wanted()) : undefined;
    if (deleted?.count) {
      payloadsInCode += deleted.inCode;
      // What a passage divided may need a fix once it is joined.
      const again = fixText(deleted.text, { ...info, bom }, wanted(), { unsafe });
      [text, count, fix.passages] = [again.text, count + deleted.count + again.count, deleted.pieces];
    }
    fix.heldBack = heldBack;
    if (count === 0) return fix;
    Object.assign(fix, { before: decoded.text, after: mended.text, count, payloadsInCode, dropsBom: hadBom && !bom });

    const fixed = encode({ ...decoded, text, bom: decoded.bom && !fix.dropsBom });
    const reread = decode(fixed, fileClass === "agent");
    if (!encode(decoded).equals(bytes) || typeof reread === "string" || reread.text !== text) {
      return { ...fix, refusal: "its encoding cannot be written back exactly; save it as UTF-8 first" };
    }
    // Its other names would change too, wherever they are: in pnpm's store, for every project on the machine.
    const { nlink } = fs.statSync(file);
    if (nlink > 1)
      return { ...fix, refusal: `it has ${nlink} hard links, which would all change; fix it in an editor` };
    if (write) await writeUserFile(file, fixed, bytes);
    return fix;
  } catch (error) {
    if (error instanceof DamagedFile) throw new Error(writeFailure(relPath, error), { cause: error });
    return { ...fix, refusal: errorMessage(error) };
  }
}
