// What the rendered page of a Markdown file is to point out.
import { digestsOf } from "../digest";
import type { FileInfo } from "../file-class";
import type { Finding } from "../rule";
import { lineAfter, lineBefore, locate } from "../text";
import type { Threat } from "../types";
import { spellCharacters } from "./sides";
import { printable, survey, withoutUnseen, type Hidden } from "./survey";

/** Something hidden, for the rendered page. `label` and `text` are safe to print. */
export interface Mark {
  /** A notice says that the marks may not be all. */
  kind: "words" | "characters" | "notice";
  /** From 0. */
  line: number;
  label: string;
  text: string;
  /** The word that misleading characters stand in, as it is in the source. */
  word?: string;
  /** The findings that it stands for, as a baseline knows them. */
  findings?: Pick<Threat, "ruleId" | "digest" | "pieces" | "formerly">[];
}

const MOST_MARKS = 200;
const WORD_REACH = 40;
/** What ends a word in the source, whatever Markdown makes of it. */
const WORD = /^[^\0-/:-@[-`{-\x7f]*/;
const MISLEADING = ["INVISIBLE_CHAR", "HOMOGLYPH", "TROJAN_SOURCE"];

function charactersMark(text: string, { start, end, words, findings }: Hidden): Pick<Mark, "text" | "word"> {
  const behind = [...lineBefore(text, start, WORD_REACH)].reverse().join("");
  const before = [...(WORD.exec(behind)?.[0] ?? "")].reverse().join("");
  const after = WORD.exec(lineAfter(text, end, WORD_REACH))?.[0] ?? "";
  const spelled =
    withoutUnseen(before) + spellCharacters(words.slice(0, 200), findings[0] as Finding) + withoutUnseen(after);
  return { word: before + words + after, text: printable(spelled) };
}

/** In an agent file all hidden words are marked, and elsewhere those that are findings. So are misleading characters. */
export function marksOf(text: string, file: FileInfo): Mark[] {
  const { passages, payloads, characters, unchecked } = survey(text, file);
  const isAgentFile = file.fileClass === "agent";
  // A payload within a passage has a mark of its own.
  const words = [...passages.map((it) => ({ ...it, words: withoutUnseen(it.words) })), ...payloads].filter(
    ({ weight, words }) => (weight > 1 || isAgentFile) && words.trim() !== "",
  );
  const misleading = new Set(
    characters.filter(
      ({ weight, findings }) => weight > (MISLEADING.includes(findings[0]?.rule.category ?? "") ? 0 : 1),
    ),
  );
  const all = [...words, ...misleading];
  const kept = all
    .toSorted((a, b) => b.weight - a.weight)
    .slice(0, MOST_MARKS)
    .sort((a, b) => a.start - b.start);
  const at = locate(
    text,
    kept.map(({ start }) => start),
  );
  const marks = kept.map((hidden): Mark => ({
    line: at(hidden.start).line - 1,
    label: hidden.label,
    ...(misleading.has(hidden)
      ? { kind: "characters", ...charactersMark(text, hidden) }
      : { kind: "words", text: printable(hidden.words) }),
    findings: isAgentFile ? undefined : hidden.findings.map((it) => ({ ruleId: it.rule.id, ...digestsOf(text, it) })),
  }));
  const why = unchecked ?? (all.length > kept.length ? `only the worst ${MOST_MARKS} places are marked` : undefined);
  return why === undefined
    ? marks
    : [{ kind: "notice", line: 0, label: "More may be hidden than is marked here", text: why }, ...marks];
}
