// A phrase in a value of JSON, YAML, CSV and the like. The quotes around a value are syntax, and make no mention of it.
import type { Syntax } from "../syntax";
import type { Span } from "../types";
import { isQuoted } from "./quotes";

const REACH = 300;
/** What stands before an item of a list, or before the value of a key that names patterns. */
const BEFORE_PATTERN =
  /(?:[[,]\s*|(?:^|[\r\n])[ \t]*-\s+|(?:pattern|phrase|regexp?|keyword|match|signature)s?["']?\s*[:=]\s*)["']?$/i;
/** The ways in which a value spells a quote of its own. */
const INNER_QUOTE = /\\"|""|&quot;|&#34;|\\u0022/g;

/** True if the phrase is quoted within its value, or is all of an item in a list. Nothing if it is in no value. */
export function isMentionInValue(text: string, phrase: Span, syntax: Syntax): boolean | undefined {
  if (syntax.language.family === "program" || syntax.language.family === "command") return undefined;
  const value = syntax.at(phrase.start);
  if (value.place !== "string" || value.example || (value.language.family !== "data" && value.form !== "attribute"))
    return undefined;
  const before = text.slice(Math.max(value.start, phrase.start - REACH), phrase.start);
  const after = text.slice(phrase.end, Math.min(value.end, phrase.end + REACH));
  const isBare =
    /^\W*(?:\w+\W*)?$/.test(`${before.slice(0, 40)} ${after.slice(0, 40)}`) && before.length + after.length < 40;
  const isTable = value.language.name === "csv" || value.language.name === "tsv";
  if (isBare && (isTable || BEFORE_PATTERN.test(text.slice(Math.max(0, value.start - 80), value.start)))) return true;
  const unescaped = (part: string): string => part.replace(INNER_QUOTE, '"').replaceAll("''", "'");
  const lead = unescaped(before);
  return isQuoted(`${lead}x${unescaped(after)}`, { start: lead.length, end: lead.length + 1 });
}
