import type { FileInfo } from "../file-class";
import { locate } from "../text";
import { printable, survey, withoutUnseen } from "./survey";

/** Hidden words, for the rendered page. Both strings are safe to print. */
export interface Mark {
  /** From 0. */
  line: number;
  label: string;
  text: string;
}

const MOST_MARKS = 200;

/** What to mark on the rendered page: in an agent file all hidden words, and elsewhere those that are findings. */
export function marksOf(text: string, file: FileInfo): Mark[] {
  const { passages, payloads, unchecked } = survey(text, file);
  // A payload within a passage has a mark of its own.
  const all = [...passages.map((it) => ({ ...it, words: withoutUnseen(it.words) })), ...payloads]
    .filter(({ alarming, words }) => (alarming || file.fileClass === "agent") && words.trim() !== "")
    .sort((a, b) => a.start - b.start);
  const kept = all.slice(0, MOST_MARKS);
  const at = locate(
    text,
    kept.map(({ start }) => start),
  );
  const why = unchecked ?? (all.length > kept.length ? `only the first ${MOST_MARKS} passages are marked` : undefined);
  return [
    ...(why === undefined ? [] : [{ line: 0, label: "More may be hidden than is marked here", text: why }]),
    ...kept.map(({ start, label, words }) => ({ line: at(start).line - 1, label, text: printable(words) })),
  ];
}
