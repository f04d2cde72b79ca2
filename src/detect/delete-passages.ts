// Deletes the hidden passages that are findings, by their exact pieces, so that the page renders as before.
import type { FileInfo } from "./file-class";
import { applyEdits, candidate, MAX_ROUNDS, type Wanted } from "./fix";
import { united } from "./markup/spans";
import { runRules } from "./run-rules";
import { languageOf } from "./syntax";
import { locate } from "./text";
import type { Edit } from "./types";

export interface Deleted {
  text: string;
  /** How many findings went. */
  count: number;
  /** How many of them stood in a program or its data, such as in its strings. */
  inCode: number;
  /** What went, each with the line on which it began. */
  pieces: { line: number; text: string }[];
}

/** Goes on until none is left, since what remains may add up anew. */
export function deletePassages(text: string, file: FileInfo, wanted: Wanted): Deleted {
  const deleted: Deleted = { text, count: 0, inCode: 0, pieces: [] };
  for (let round = 0; round < MAX_ROUNDS; round++) {
    const before = deleted.text;
    const found: Edit[][] = [];
    runRules(before, file, (finding, severity, silenced) => {
      if (finding.deletion && wanted(candidate(before, finding, { severity, silenced, round })))
        found.push(finding.deletion());
    });
    const edits = united(found.flat());
    if (edits.length === 0) break;
    const at = locate(
      before,
      edits.map(({ start }) => start),
    );
    for (const { start, end } of edits) deleted.pieces.push({ line: at(start).line, text: before.slice(start, end) });
    deleted.count += found.length;
    deleted.text = applyEdits(before, edits);
  }
  // The text of a drawing is no value.
  const { family } = languageOf(file, text);
  if (/^(?:program|command|data)$/.test(family) && !/\.(?:svg|ipynb)$/i.test(file.path)) deleted.inCode = deleted.count;
  return deleted;
}
