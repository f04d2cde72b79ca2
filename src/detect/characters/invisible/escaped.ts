// Reads the ASCII spellings of a character: backslash escapes and character references.
import type { Trigger } from "../../first-pass/triggers";

/** Every named reference of HTML that stands for an invisible character. */
export const NAMED_REFERENCES: Readonly<Record<string, number>> = {
  shy: 0xad,
  ZeroWidthSpace: 0x200b,
  NegativeVeryThinSpace: 0x200b,
  NegativeThinSpace: 0x200b,
  NegativeMediumSpace: 0x200b,
  NegativeThickSpace: 0x200b,
  zwnj: 0x200c,
  zwj: 0x200d,
  lrm: 0x200e,
  rlm: 0x200f,
  NoBreak: 0x2060,
  af: 0x2061,
  ApplyFunction: 0x2061,
  it: 0x2062,
  InvisibleTimes: 0x2062,
  ic: 0x2063,
  InvisibleComma: 0x2063,
};

const NAMES = Object.keys(NAMED_REFERENCES).join("|");
const HEX = "[\\da-fA-F]";
/** A string within a string doubles the backslash, and a page within a page escapes the ampersand. */
const ESCAPE = new RegExp(
  String.raw`(?:\\{1,8}|\x60)(?:u(?!0026)(${HEX}{4})|U(${HEX}{8})|[ux]\{0*(${HEX}{1,6})\})` +
    String.raw`|(?:&|\\u0026)(?:amp;)?(?:#[xX]0*(${HEX}{1,6});?|#0*(\d{1,7});?|(${NAMES});)` +
    // CSS has no mark of its own, so only the numbers of tags and selectors count.
    String.raw`|\\0?([eE]0[01]${HEX}{2}) ?`,
  "y",
);
/** One byte of UTF-8, as C, Python and shells write it, or a URL. */
const BYTE = new RegExp(String.raw`(?:\\{1,8}x|%)(${HEX}{2})|\\{1,8}([23][0-7]{2})`, "y");

/** How the numbers of the invisible and the private-use characters begin, in hex. It lets other escapes go by unread. */
const UNSEEN =
  "0*(?:[ef][\\da-f]{3}|10[\\da-f]{4}|db[4-9a-f]|20[026][\\da-f]|180[b-f]|ad|34f|61c|11[56]|17b|3164|d834|1d17|d82f|1bca)";
/** Finds the last backslash, the backtick or the ampersand of each escape that may be such a character. */
const UNSEEN_ESCAPE = new RegExp(
  String.raw`[\\\x60](?:u\{?|x\{)${UNSEEN}|(?:&|\\u0026)(?:amp;)?(?:#x${UNSEEN}|#0*[1-9]\d\d|(?:${NAMES});)` +
    String.raw`|\\(?:0?e0[01]|xf3\\|xe2\\+x8[01]|xef\\+xb[8b]|363\\|342\\+20[01]|357\\+27[03])|%(?:f3%|e2%8[01]|ef%b[8b])`,
  "gi",
);

const UNSEEN_HERE = new RegExp(UNSEEN_ESCAPE.source, "iy");

export const BACKSLASHES: Trigger = {
  marks: ["\\u", "\\x{", "\\e00", "\\e01", "\\0e0", "\\xf3", "\\xe2", "\\xef", "\\363", "\\342", "\\357"],
};
export const OTHER_ESCAPES: Trigger = {
  marks: ["`u{", "`x{", "%f3%", "%e2%", "%ef%", "&#", "&amp", ...Object.keys(NAMED_REFERENCES).map((it) => `&${it};`)],
};

/** Where the next such escape is, or -1. Going from backslash to backslash is several times faster than the expression. */
export function nextEscape(text: string, from: number, onlyBackslashes: boolean): number {
  UNSEEN_ESCAPE.lastIndex = from;
  if (!onlyBackslashes) return UNSEEN_ESCAPE.exec(text)?.index ?? -1;
  for (let at = from; (at = text.indexOf("\\", at)) >= 0; at++) {
    // Line breaks, tabs and quotes.
    const next = text.charCodeAt(at + 1);
    if (next === 0x6e || next === 0x74 || next === 0x22) continue;
    UNSEEN_HERE.lastIndex = at;
    if (UNSEEN_HERE.test(text)) return at;
  }
  return -1;
}

export interface Escaped {
  cp: number;
  end: number;
}

/** A character of three or four bytes. The few invisible ones of two carry no known kind of message. */
function readBytes(text: string, index: number): Escaped | undefined {
  BYTE.lastIndex = index;
  const next = (): number => {
    const [, hex, octal] = BYTE.exec(text) ?? [];
    return hex ? parseInt(hex, 16) : octal ? parseInt(octal, 8) : 0;
  };
  const lead = next();
  if (lead < 0xe0 || lead > 0xf4) return undefined;
  let cp = lead & 0x0f;
  for (let missing = lead < 0xf0 ? 2 : 3; missing > 0; missing--) {
    const byte = next();
    if (byte >> 6 !== 2) return undefined;
    cp = (cp << 6) | (byte & 0x3f);
  }
  return { cp, end: BYTE.lastIndex };
}

function readUnit(text: string, index: number): Escaped | undefined {
  ESCAPE.lastIndex = index;
  const match = ESCAPE.exec(text);
  if (!match) return readBytes(text, index);
  const [, short, long, braced, reference, decimal, name, css] = match;
  const hex = short ?? long ?? braced ?? reference ?? css;
  return {
    cp: hex ? parseInt(hex, 16) : decimal ? Number(decimal) : (NAMED_REFERENCES[name ?? ""] ?? 0),
    end: ESCAPE.lastIndex,
  };
}

/** The character that is spelled at an offset. Two halves of a surrogate pair are one character. */
export function readEscape(text: string, index: number): Escaped | undefined {
  const first = readUnit(text, index);
  if (!first || first.cp < 0xd800 || first.cp >= 0xdc00) return first;
  const second = readUnit(text, first.end);
  if (!second || second.cp < 0xdc00 || second.cp >= 0xe000) return first;
  return { cp: 0x10000 + ((first.cp - 0xd800) << 10) + (second.cp - 0xdc00), end: second.end };
}
