// Most output is short, local and clean. That can be seen without opening the workspace, which costs as much again.
import path from "node:path";
import { classifyFile } from "../../detect/file-class";
import { cutHidden } from "../../detect/strip";
import { inTime } from "../../system/deadline";
import { isMissing } from "../../system/errors";
import { readSmallFile } from "../../system/file-io";
import { CONFIG_FILE, SIZE_LIMIT } from "../../workspace/config/config-files";
import type { OutputRequest } from "../protocol";
import type { ToolUse } from "../tools/tool-use";
import { framed, mapStrings } from "./strings";

/** More is not worth checking twice if it is not clean. */
const SHORT = 128 * 1024;

function setsSizeLimit(root: string): boolean {
  try {
    return /maxFileSize|\\u|\0/.test(readSmallFile(path.join(root, CONFIG_FILE), SIZE_LIMIT).toString("latin1"));
  } catch (error) {
    return !isMissing(error);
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
  if (length > SHORT || setsSizeLimit(root)) return false;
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
