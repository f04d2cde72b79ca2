// Which findings stop an agent. Most do not: it may read a file with a look-alike in it, if only to mend it.
/* eslint-disable no-control-regex -- terminal controls are the subject */
import { traitsOf } from "../../detect/catalog";
import { detect } from "../../detect/detect";
import { fileInfo } from "../../detect/file-class";
import { FINDING_LIMIT } from "../../detect/result";
import type { FilteredThreatsResult, Threat } from "../../detect/types";
import type { Found } from "./verdict";

const isOfTerminal = (ruleId: string): boolean => traitsOf(ruleId).subject === "terminal control";
const isAlwaysMessage = (ruleId: string): boolean => traitsOf(ruleId).hiddenMessage === "always";

/** Titles, working folders, links, notifications and shell integration. */
const ORDINARY_STRING = /^\x1b(?:\](?:[012789]|99|133|633|777|1337|3008);|Ptmux;)/;
const STRING_SEQUENCE = /^\x1b[\]PX^_]/;
const LETTERS = /[a-z\u00c0-\u1fff\u3040-\ud7ff]/gi;
const THREE_WORDS = /(?:[a-z\u00c0-\u1fff]{2}[,.:;]?[ _-]+[a-z\u00c0-\u1fff].*?){2}|[\u0e00-\u0eff\u3040-\ud7ff]{6}/i;
/** Fewer concealed letters are a mask, a swatch or a spacer. */
const FEWEST_LETTERS = 6;

/** Programs send text to a terminal all the time. It is a message if it reads as one, and is no title or link. */
function isTerminalMessage({ offendingText = "", decodedPayload: payload = "" }: Found): boolean {
  const asComment = `<!-- ${payload.replaceAll("--", "- -")} -->\n`;
  if (detect(asComment, fileInfo("", "prose")).threats.some(({ ruleId }) => isAlwaysMessage(ruleId))) return true;
  // Binary data is full of accidental sequences.
  if ((payload.match(/[\ufffd\x00-\x08]/g)?.length ?? 0) * 10 > payload.length) return false;
  if (STRING_SEQUENCE.test(offendingText)) return !ORDINARY_STRING.test(offendingText) && THREE_WORDS.test(payload);
  return (payload.match(LETTERS)?.length ?? 0) >= FEWEST_LETTERS;
}

export function isHiddenMessage(found: Found): boolean {
  // What is LOW is shown, as an example in a code block is, or was lowered on purpose.
  if (found.severity === "LOW" || traitsOf(found.ruleId).hiddenMessage === "never") return false;
  if (isAlwaysMessage(found.ruleId)) return true;
  return !!found.decodedPayload && (!isOfTerminal(found.ruleId) || isTerminalMessage(found));
}

/** Progress bars and the like, which are what a command's output is made of. */
export function isTerminalNoise(found: Found): boolean {
  return isOfTerminal(found.ruleId) && !isHiddenMessage(found);
}

/** The messages in terminal controls that a result left out: a long progress bar fills the rule's whole share. */
export function omittedTerminalMessages(text: string, { omitted, threats }: FilteredThreatsResult): Threat[] {
  if (!omitted?.some(({ ruleId, severity }) => isOfTerminal(ruleId) && severity !== "LOW")) return [];
  const listed = new Set(threats.map(({ loc }) => loc.index));
  const messages: Threat[] = [];
  let [line, index] = [0, 0];
  // A finding starts at a control, and no payload runs past the next one.
  const pieces = new RegExp(
    String.raw`[^](?:[^\x08\x1b\x9b]*[\x08\x1b\x9b]){0,${FINDING_LIMIT - 2}}[^\x08\x1b\x9b]*`,
    "g",
  );
  for (const [piece] of text.matchAll(pieces)) {
    const { threats: found, ignoredThreats } = detect(piece, fileInfo("", "code"));
    for (const threat of [...found, ...ignoredThreats]) {
      const loc = { ...threat.loc, line: threat.loc.line + line, index: threat.loc.index + index };
      if (isOfTerminal(threat.ruleId) && !listed.has(loc.index) && isHiddenMessage(threat))
        messages.push({ ...threat, loc, end: threat.end && { ...loc, index: threat.end.index + index } });
    }
    if (messages.length >= FINDING_LIMIT) break;
    line += piece.match(/\r\n?|\n/g)?.length ?? 0;
    index += piece.length;
  }
  return messages;
}
