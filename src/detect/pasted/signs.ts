// Where a sign that is not ASCII stands in for one that syntax needs.
import { isEmoji, isWordPart, signs } from "../../unicode/properties";
import { codePointAt, codePointBefore } from "../text";
import { partOf } from "./commands";
import { inTag, isPage, MAY_BE_NAME, MAY_BE_VALUE, replacing, STRICT, type Spot, type Mistake } from "./spot";

/** Languages in which symbols can be operators or names, and what is a mistake even there. */
const SYMBOLIC = new Set(["julia", "haskell", "kotlin", "swift", "lisp", "r"]);
const NEVER_OPERATOR = /[\u01c3\u037e\u2013\u2014\u2018\u2019\u201c\u201d\uff01-\uff5e]/;
const CLOSERS: Record<string, RegExp> = {
  '"': /["\u201c-\u201f\u2033\u00ab\u00bb\uff02]/,
  // An apostrophe has a letter after it.
  "'": /['\u2018-\u201b\u2032\u00b4\uff07](?![A-Za-z])/,
};
/** One or two dashes that begin an option. */
const OPTION = /^([-\u2010-\u2015\u2212]{1,2})([A-Za-z][\w-]*)/;
const NOT_ASCII = /[^\0-\x7f]/;

export function judgeSign(spot: Spot): Mistake | undefined {
  const { text, start, region, before } = spot;
  const cp = codePointAt(text, start);
  const ascii = signs().get(cp);
  const { name, family } = region.language;
  // In several languages, these marks make a value of the next character.
  if (ascii === undefined || /[\\?]$/.test(before)) return undefined;
  // Emoji are drawn in colour, and pass for nothing.
  if (isEmoji(cp)) return undefined;
  if (region.place === "unsure") return judgeOnBrokenLine(spot, ascii);
  if (name === "yaml" || name === "ini" || name === "properties") return judgeInSetting(spot, ascii);
  if (region.place !== "code") return undefined;
  if (region.form === "block")
    return ascii === "-" && /^(?:\$ )?[a-z][ -~]*$/.test(before) ? asOption(spot, MAY_BE_VALUE) : undefined;
  if (isWordPart(cp)) return family === "program" || family === "command" ? judgeLetter(spot, ascii) : undefined;
  if (isPage(region)) {
    return /=\s*$/.test(before) && inTag(spot)
      ? asQuotes(spot, ascii, name === "xml" ? undefined : MAY_BE_VALUE)
      : undefined;
  }
  if (family === "command") return judgeInCommand(spot, ascii);
  if ((family !== "program" && family !== "data") || name === "patterns") return undefined;
  if (SYMBOLIC.has(name) && !NEVER_OPERATOR.test(text.charAt(start))) return undefined;
  const risk = STRICT.has(name) && ascii !== "$" ? undefined : MAY_BE_NAME;
  if (ascii in CLOSERS) return asQuotes(spot, ascii, risk) ?? replacing(spot, ascii, "the quote has no partner");
  // A word processor makes one long dash of two hyphens, so one of `i--` or of a minus.
  const unclear = /[\u2013-\u2015]/.test(text.charAt(start)) && !/^ ?[\w(.]/.test(spot.after);
  // A doubled sign, as in a comment's mark, is one token.
  if (spot.after.startsWith(text.slice(start, spot.end)) && /[/=+&|<>]/.test(ascii))
    return replacing({ start, end: 2 * spot.end - start }, ascii.repeat(2), risk);
  return replacing(spot, ascii, risk ?? (unclear || cp === 0x2014 ? "it may stand for one hyphen or two" : undefined));
}

/** A letter that looks like a sign makes a legal name. Among letters of its own kind, or as an apostrophe, it is one. */
function judgeLetter(spot: Spot, ascii: string): Mistake | undefined {
  const neighbours = [codePointBefore(spot.text, spot.start), codePointAt(spot.text, spot.end)];
  const foreign = neighbours.some((cp) => cp >= 0x80 && isWordPart(cp) && !signs().has(cp));
  const isKey = /(?:^|[{,])\s*$/.test(spot.before) && /^:\s*["'\d]/.test(spot.after);
  return foreign || isKey || ascii in CLOSERS ? undefined : replacing(spot, ascii, MAY_BE_NAME);
}

/** A quote with its partner on the same line. What stands between them is a string, and is left alone. */
function asQuotes(spot: Spot, ascii: string, risk: string | undefined): Mistake | undefined {
  const length = CLOSERS[ascii]?.exec(spot.after)?.index;
  if (length === undefined) return undefined;
  const mistake = replacing(
    spot,
    ascii,
    risk ?? (spot.after.slice(0, length).endsWith("\\") ? MAY_BE_VALUE : undefined),
  );
  mistake.edits.push({ start: spot.end + length, end: spot.end + length + 1, text: ascii });
  return mistake;
}

/** Where the lexer lost its way, a curly quote may be why: it is the missing partner of an ASCII quote. */
function judgeOnBrokenLine(spot: Spot, ascii: string): Mistake | undefined {
  const { before, after, region } = spot;
  if (region.language.family === "unknown" || !/[\u2018\u2019\u201c\u201d]/.test(spot.text.charAt(spot.start)))
    return undefined;
  // Alone between the other kind of quotes, it is a value.
  if (before.endsWith(ascii === '"' ? "'" : '"') && after.startsWith(before.slice(-1))) return undefined;
  const risk = "the line cannot be read for sure";
  if (region.form === "unclosed" && /^[^"'`>#/]*[=(,] ?$/.test(before)) return asQuotes(spot, ascii, risk);
  if (ascii === "'" && (region.form !== "unclosed" || /^\w/.test(after))) return undefined;
  const line = before + after;
  const alone = !(ascii === '"' ? /[\u201c\u201d]/ : /[\u2018\u2019]/).test(line);
  return alone && line.split(ascii).length % 2 === 0 ? replacing(spot, ascii, risk) : undefined;
}

/** Dashes that begin a word which reads as an option. */
function asOption(spot: Spot, risk: string | undefined): Mistake | undefined {
  const hyphen = spot.before.endsWith(" -") ? "-" : "";
  if (!hyphen && !/[ \t]$/.test(spot.before)) return undefined;
  const [, dashes, word] = OPTION.exec(hyphen + spot.text.slice(spot.start, spot.end) + spot.after) ?? [];
  if (dashes === undefined || word === undefined) return undefined;
  // A word processor makes one long dash of two hyphens, and of one between spaces.
  const long = /[\u2013-\u2015]/.test(dashes);
  const two = dashes.length === 2 || (long && word.length > 1 && (dashes !== "\u2013" || word.length > 3));
  const unclear = dashes.length === 1 && long && word.length > 1 && !word.includes("-");
  const span = { start: spot.start, end: spot.start + dashes.length - hyphen.length };
  return replacing(
    span,
    two && !hyphen ? "--" : "-",
    risk ?? (unclear ? "it may stand for one hyphen or two" : undefined),
  );
}

const SEARCHES = /\b(?:[ef]?grep|rg|tr)(?: -[\w-]{1,30}){0,6} $/;

/** A bare word may be any text, so only the shapes of syntax count. */
function judgeInCommand(spot: Spot, ascii: string): Mistake | undefined {
  const { before, after, region } = spot;
  const part = partOf(spot);
  const printed = part === "printed";
  // A sign that is all of a pattern is what the command looks for.
  if (SEARCHES.test(before) && /^(?:[ \t]|$)/.test(after)) return undefined;
  let mistake: Mistake | undefined;
  if (ascii in CLOSERS) {
    const opens = /(?:^|[\s=(:[,])$/.test(before) && /[\u2018-\u201f]/.test(spot.text.charAt(spot.start));
    // A message may quote a word. Quotes around all that is printed were meant for the shell.
    const quotesWord = printed && !/(?:echo|printf)(?: -\w{1,9}){0,4} +$/.test(before);
    mistake = opens && !quotesWord ? asQuotes(spot, ascii, MAY_BE_VALUE) : undefined;
  } else if (!printed || /(?:echo|printf) $/.test(before)) {
    mistake =
      ascii === "-" ? asOption(spot, part === "argument" && region.example ? undefined : MAY_BE_VALUE) : undefined;
    const amongAscii = !printed && part !== "assigned" && !NOT_ASCII.test(before + after);
    const inProse = /[<>*~^,.:()]/.test(ascii) || (ascii === "-" && !(/\w$/.test(before) && /^\w/.test(after)));
    if (amongAscii && !(inProse && (region.example || region.language.name !== "shell"))) {
      mistake ??= replacing(spot, ascii, MAY_BE_VALUE);
    }
  }
  // PowerShell reads curly quotes and dashes as their ASCII forms.
  return mistake && region.language.name === "powershell" && /["'-]/.test(ascii)
    ? { ...mistake, risk: MAY_BE_VALUE, slip: true }
    : mistake;
}

/** Keys and values without quotes may be prose too. */
function judgeInSetting(spot: Spot, ascii: string): Mistake | undefined {
  const { text, region, before, after } = spot;
  if (region.form !== "plain" && region.place !== "code") return undefined;
  const yaml = region.language.name === "yaml";
  if (/^\s*(?:- )?[a-z_][\w-]*$/i.test(before) && ascii === (yaml ? ":" : "=")) {
    const isKey =
      region.place === "code" || (!before.includes("- ") && region.start === spot.start - before.trimStart().length);
    return isKey && (!yaml || /^\s*[a-z_]/.test(before))
      ? replacing(spot, yaml && /^\S/.test(after) ? ": " : ascii, MAY_BE_VALUE)
      : undefined;
  }
  const begins = region.place === "code" ? /^\s*(?:- )?$/.test(before) : region.start === spot.start;
  if (!begins) return undefined;
  if (ascii === "-")
    return yaml && before.trim() === "" && /^ [\w"'./$]/.test(after) ? replacing(spot, "-", MAY_BE_VALUE) : undefined;
  // One ASCII word in quotes is a version, a name or a path; a sentence in quotes is a quotation.
  const quoted =
    /[\u2018\u2019\u201c\u201d]/.test(text.charAt(spot.start)) &&
    /^[!-~]+[\u2018\u2019\u201c\u201d]\s*(?:$|[#:,\]}])/.test(after);
  return quoted ? asQuotes(spot, ascii, MAY_BE_VALUE) : undefined;
}
