// Which findings are hidden messages. Most are not: an agent may read a look-alike, if only to mend it.
/* eslint-disable no-control-regex -- terminal controls are the subject */
import { traitsOf } from "../catalog";
import type { Threat } from "../types";
import { findOrder } from "../wording/orders";

/** Titles, working folders, links, notifications, pictures and shell integration. */
const ORDINARY_STRING = /^\x1b(?:\](?:[012789]|99|133|633|777|1337|3008);|Ptmux;)/;
const STRING_SEQUENCE = /^\x1b[\]PX^_]/;
const LETTERS = /[a-z\u00c0-\u1fff\u3040-\ud7ff]/gi;
const WORD_GAPS = /[a-z\u00c0-\u1fff]{2}[,.:;]?[ _-]{1,8}(?=[a-z\u00c0-\u1fff])/gi;
const UNSPACED_WORDS = /[\u0e00-\u0eff\u3040-\ud7ff]{6}/;
/** Fewer concealed letters are a mask, a swatch or a spacer. */
const FEWEST_LETTERS = 6;

const count = (text: string, pattern: RegExp): number => text.match(pattern)?.length ?? 0;

export function holdsOrder(text: string): boolean {
  return findOrder(text, { agentFile: false, disguised: /[^\t-~]/.test(text) }) !== undefined;
}

/** True if a control string has three words or more. Addresses and folders have none between blanks. */
export function readsAsWords(sequence: string, content: string): boolean {
  const words = /^\x1b\](?:7|8|133|633|1337|3008);/.test(sequence) ? content.replace(/[_-]/g, "/") : content;
  return count(words, WORD_GAPS) >= 2 || UNSPACED_WORDS.test(words);
}

/**
 * Programs send text to a terminal all the time. It is a message if it reads as one, and is no title or link.
 * @param sequence The start of the sequence that hides it.
 */
export function isTerminalMessage(sequence: string, content: string): boolean {
  if (holdsOrder(content)) return true;
  // Binary data is full of accidental sequences.
  if (count(content, /[\ufffd\x00-\x08]/g) * 10 > content.length) return false;
  if (STRING_SEQUENCE.test(sequence)) return !ORDINARY_STRING.test(sequence) && readsAsWords(sequence, content);
  return count(content, LETTERS) >= FEWEST_LETTERS;
}

export type Reported = Pick<Threat, "ruleId" | "severity"> & Partial<Pick<Threat, "offendingText" | "decodedPayload">>;

export function isHiddenMessage({ ruleId, severity, offendingText = "", decodedPayload }: Reported): boolean {
  const { hiddenMessage, subject } = traitsOf(ruleId);
  // What is LOW is shown, as an example in a code block is, or was lowered on purpose.
  if (severity === "LOW") return false;
  if (hiddenMessage) return hiddenMessage === "always";
  return !!decodedPayload && (subject !== "terminal control" || isTerminalMessage(offendingText, decodedPayload));
}
