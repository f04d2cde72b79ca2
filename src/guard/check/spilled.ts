// An agent may show the hook only the start of a long output, and send the model to a file for all of it. Then the
// model is sent to a cut copy of that file. The file itself keeps its bytes.
import fs from "node:fs";
import { errorMessage } from "../../system/errors";
import { readSmallFile } from "../../system/file-io";
import type { CutText } from "./cut";
import { WITHHELD } from "./strings";

const SIZE_LIMIT = 64 * 1024 * 1024;

/** The cuts in the file, with the path that is to stand for it as their `text`. */
export function cutSpilled(file: string, cut: (text: string) => CutText): CutText {
  let found: CutText = { text: file, cuts: [] };
  try {
    found = cut(readSmallFile(file, SIZE_LIMIT, false).toString());
    const { text, cuts, unchecked } = found;
    if (cuts.length === 0) return { text: file, cuts, unchecked };
    const copy = `${file.replace(/\.txt$/, "")}.${process.pid}.cut.txt`;
    fs.writeFileSync(copy, text, { flag: "wx", mode: 0o600 });
    return { text: copy, cuts, unchecked };
  } catch (error) {
    return { text: found.cuts.length > 0 ? WITHHELD : file, cuts: found.cuts, unchecked: errorMessage(error) };
  }
}
