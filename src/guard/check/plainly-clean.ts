// Most outputs and source files are short, local and clean. That can be seen without opening the workspace.
import { isUtf8 } from "node:buffer";
import path from "node:path";
import { classifyFile, fileInfo } from "../../detect/file-class";
import { isPlain, siftBytes } from "../../detect/first-pass";
import { cutHidden } from "../../detect/strip";
import { inTime } from "../../system/deadline";
import { isMissing } from "../../system/errors";
import { readSmallFile } from "../../system/file-io";
import { relativePath } from "../../system/paths";
import { CONFIG_FILE, SIZE_LIMIT } from "../../workspace/config/config-files";
import type { OutputRequest } from "../protocol";
import type { ToolUse } from "../tools/tool-use";
import { framed, mapStrings } from "./strings";

/** More is not worth checking twice if it is not clean. */
const SHORT = 128 * 1024;

/** True if the configuration may change what is clean, or cannot be read, which the person should hear of. */
function needsSettings(root: string): boolean {
  try {
    const config = JSON.parse(readSmallFile(path.join(root, CONFIG_FILE), SIZE_LIMIT).toString()) as object;
    return Object.keys(config).some((key) => !/^(?:\$schema|exclude|rules|overrides|guard)$/.test(key));
  } catch (error) {
    return !isMissing(error);
  }
}

/** True only if `FileChecker` would find nothing in a file, or in its name. */
export function isPlainFile(file: string, root: string): boolean {
  try {
    const bytes = readSmallFile(file, SHORT);
    const info = fileInfo(relativePath(root, file));
    if (/[^\w./-]|^\.\.\//.test(info.path) || bytes[0] === 0xef || !isUtf8(bytes) || needsSettings(root)) return false;
    const sifted = siftBytes(bytes);
    return (
      sifted !== undefined && info.fileClass === "code" && inTime(() => isPlain(sifted, info, () => bytes.toString()))
    );
  } catch {
    return false;
  }
}

/** True only if `checkOutput` would find nothing. */
export function isPlainlyClean(
  { output, spilledTo }: OutputRequest,
  { fetched, line, role, named }: ToolUse,
  root: string,
): boolean {
  const files = line ? [...line.printed, ...line.searched] : role === "search" ? named() : [];
  if (
    fetched.length > 0 ||
    spilledTo !== undefined ||
    files.some((it) => /[*?[{]/.test(it) || classifyFile(it) !== "code")
  )
    return false;
  const texts: string[] = [];
  let length = 0;
  mapStrings(output, (text, field) => {
    length += text.length;
    if (length <= SHORT) texts.push(field === undefined ? framed(text)[1] : JSON.stringify({ [field]: text }));
    return text;
  });
  if (length > SHORT || needsSettings(root)) return false;
  const isClean = (text: string): boolean => {
    const { cuts, unchecked } = cutHidden(text, { page: false });
    return cuts.length === 0 && unchecked === undefined;
  };
  try {
    return inTime(() => texts.every(isClean));
  } catch {
    return false;
  }
}
