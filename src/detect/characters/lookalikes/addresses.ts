// Finds the addresses that pass for others.
import { asRanges, lazy } from "../../../unicode/lookup";
import * as unicode from "../../../unicode/properties";
import type { Trigger } from "../../first-pass/triggers";
import type { Scan } from "../../rule";
import { codePointAt, codePointsOf, hasCodePoint, skipBack, widthOf } from "../../text";
import type { Span } from "../../types";
import { ASCII_LIKE } from "./looks";
import { Spans } from "../spans";

export interface FalseAddress extends Span {
  /** The first character that is not what it seems. */
  culprit: number;
  /** The address that it passes for. */
  seems: string;
  /** It is only letters, in a host that is otherwise ASCII. */
  mixed: boolean;
}

/** The ASCII start of a URL, after its scheme. */
const ASCII_START = /(?:(?!:\/\/)[!#-&*-;=?-Z^_a-z~]){0,600}/y;
/** The end of a host without a scheme, under a domain that is no common word, with something odd in it or after it. */
const BARE_END =
  /\.(?:com|org|net|io|dev|ai|app|co|gov|edu|info|cloud)(?![\w-])(?:(?<=[^\0-\x7f][\w-]{0,62}\.\w+)|(?=[\u2044\u2215\u29f8]))/g;
/** The rest of a URL, up to the scheme of another. Longer ones are cut: no host is. */
const REST = /(?:(?!:\/\/)[^\s"'<>()[\]{}`|\\]){1,600}/y;
const LONGEST_LABEL = 63;
/** Where each script is at home, so that a name wholly in it is honest. */
const AT_HOME = /\.(?:ru|su|ua|by|bg|kz|kg|rs|mk|mn|tj|uz|gr|cy|am|ge|th|mm)$/i;
/** Ordinary letters that the data confuses with ASCII, with the domains and the other letters of their languages. */
const NATIVE: [letter: string, domain: RegExp, text: RegExp][] = [
  ["\u0131", /\.(?:tr|az)$/i, /[\u011f\u015f\u0130]/],
  ["\u00fe", /\.is$/i, /\u00f0/],
];

/** The ASCII letter that a letter of a host passes for. Small capitals count only among ASCII letters. */
function letterFor(cp: number, amongAscii: boolean): string | undefined {
  if (cp < 0x80) return String.fromCharCode(cp);
  const letter = unicode.lookalikes().get(cp) ?? (amongAscii ? unicode.smallCapitals().get(cp) : undefined);
  if (letter !== undefined) return amongAscii || !unicode.isRightToLeft(cp) ? letter : undefined;
  return unicode.latinLookalikes().get(cp);
}

/** The ASCII label that a label passes for, or nothing if it has a letter that passes for none. */
function labelFor(label: string): string | undefined {
  const amongAscii = /[a-z]/i.test(label);
  const letters = codePointsOf(label).map((cp) => letterFor(cp, amongAscii));
  return letters.includes(undefined) ? undefined : letters.join("");
}

function inHost(cp: number): boolean {
  return cp === 0x2d || cp === 0x2e || unicode.isSpacedWordPart(cp);
}

function judgeHost(text: string, start: number, whole: string): FalseAddress | undefined {
  const host = whole.replace(/\.$/, "");
  const culprit = codePointsOf(host).find((cp) => cp >= 0x80);
  if (culprit === undefined || !host.includes(".")) return undefined;
  const labels = host.split(".");
  const seen = labels.map(labelFor);
  const isMixed = (label: string): boolean => /[a-z]/i.test(label) && /[^ -~]/.test(label);
  const mixed = labels.some((label, i) => isMixed(label) && seen[i] !== undefined);
  if (!mixed && (seen.includes(undefined) || AT_HOME.test(host) || !/[^ -~]{2}/.test(host))) return undefined;
  const around = text.slice(Math.max(0, start - 200), start + 200);
  const native = NATIVE.some(
    ([letter, domain, words]) =>
      !/[^ -~]/.test(host.replaceAll(letter, "")) && (domain.test(host) || words.test(around)),
  );
  if (native) return undefined;
  return { start, end: start + host.length, culprit, seems: labels.map((it, i) => seen[i] ?? it).join("."), mixed };
}

/** Letters and strokes of Chinese and Japanese that UTS #39 confuses with a slash or a backslash. */
const STROKES = { "/": "\u30ce\u4e3f\u2f03\u31d3\u3033", "\\": "\u4e36\u2f02\u31d4" };

/** What passes for a separator of an address, to that separator. */
const separators = lazy(() => {
  // A dash of these lengths is how prose goes on after an address.
  const found = [...unicode.signs()].filter(
    ([cp, sign]) => "./\\?#@-".includes(sign) && cp !== 0x2014 && cp !== 0x2015,
  );
  for (const [sign, strokes] of Object.entries(STROKES)) for (const cp of codePointsOf(strokes)) found.push([cp, sign]);
  return new Map(found);
});

/** Judges the look-alike separators of a URL, given without its scheme. */
function judgeSeparators(text: string, start: number, url: string): FalseAddress | undefined {
  const hostEnd = url.search(/[/?#]|$/);
  let culprit: number | undefined;
  let seems = "";
  for (let i = 0, cp; i < url.length; i += widthOf(cp)) {
    cp = codePointAt(url, i);
    const sign = cp < 0x80 ? undefined : separators().get(cp);
    const rest = sign ? url.slice(i + widthOf(cp), i + 80) : "";
    // What follows a hyphen must be more of the host, or the dash is one of prose.
    const fits =
      sign === "-"
        ? i < hostEnd && /^[\w-]+\.[a-z]/i.test(rest)
        : /^[\w@]/.test(rest) && (i < hostEnd || /[./]/.test(sign ?? ""));
    const separates =
      sign !== undefined && fits && /[\w.]/.test(url.charAt(i - 1)) && !isCjkPunctuation(text, start + i, cp);
    if (separates) culprit ??= cp;
    seems += separates ? sign : String.fromCodePoint(cp);
  }
  return culprit === undefined ? undefined : { start, end: start + url.length, culprit, seems, mixed: false };
}

/** Chinese and Japanese go on after an address without a space. */
function isCjkPunctuation(text: string, index: number, cp: number): boolean {
  if (cp < 0x2e80 || cp > 0xffff || /^[\w.-]*@/.test(text.slice(index + 1, index + 80))) return false;
  const around = text.slice(Math.max(0, index - 120), index) + text.slice(index + 1, index + 60);
  return /[\u3041-\u30cd\u30cf-\u30fa\u4e00-\u4e3e\u4e40-\u9fff\uac00-\ud7a3]/.test(around);
}

function judgeUrl(text: string, start: number, url: string): FalseAddress | undefined {
  const hostStart = url.lastIndexOf("@", url.search(/[/?#]|$/)) + 1;
  const points = codePointsOf(url.slice(hostStart, hostStart + 255));
  const length = points.findIndex((cp) => !inHost(cp));
  const host = String.fromCodePoint(...(length < 0 ? points : points.slice(0, length)));
  return judgeSeparators(text, start, url) ?? judgeHost(text, start + hostStart, host);
}

/** Without a scheme, a label that mixes scripts is a word like any other, and PSH001 has it. */
function judgeBareHost(text: string, dot: number, end: number, limit: number): FalseAddress | undefined {
  const start = skipBack(text, dot, (cp) => cp !== 0x2e && inHost(cp), Math.max(limit, dot - LONGEST_LABEL));
  const label = text.slice(start, dot);
  if (label.length < 3) return undefined;
  if (!/[^ -~]/.test(label)) return judgeSeparators(text, start, urlAt(text, start));
  if (/[a-z]/i.test(label) && hasCodePoint(label, (cp) => cp >= 0x80 && !unicode.isLatin(cp))) return undefined;
  return judgeHost(text, start, text.slice(start, end) + (/^\.[a-z]{2}\b/.exec(text.slice(end, end + 4))?.[0] ?? ""));
}

function urlAt(text: string, start: number): string {
  REST.lastIndex = start;
  return REST.exec(text)?.[0] ?? "";
}

/** Where the next URL that has more than ASCII begins, after a mark and without its scheme. */
function nextOddUrl(text: string, mark: "://" | "www.", from: number): number {
  for (let index = from; (index = text.indexOf(mark, index)) >= 0; index = ASCII_START.lastIndex) {
    ASCII_START.lastIndex = index + mark.length;
    ASCII_START.test(text);
    if (text.charCodeAt(ASCII_START.lastIndex) >= 0x80) return mark === "://" ? index + mark.length : index;
  }
  return Infinity;
}

function nextBareEnd(text: string, from: number): Span {
  BARE_END.lastIndex = from;
  return { start: BARE_END.exec(text)?.index ?? Infinity, end: BARE_END.lastIndex };
}

/** What passes for a slash after a host that has no scheme. */
const SLASHES: Trigger = { characters: () => asRanges([0x2044, 0x2215, 0x29f8]) };
export const ADDRESSES: Trigger[] = [ASCII_LIKE, SLASHES, { characters: () => asRanges(separators().keys()) }];

/** Calls `visit` with the false addresses of a text, in order. */
export function forEachFalseAddress(scan: Scan, visit: (address: FalseAddress) => void): void {
  const { text } = scan;
  const mayBeBare = scan.saw(ASCII_LIKE) || scan.saw(SLASHES);
  let url = -1;
  let web = mayBeBare ? -1 : Infinity;
  let bare = { start: web, end: 0 };
  for (let judged = 0; ;) {
    if (url < judged) url = nextOddUrl(text, "://", judged);
    if (web < judged) web = nextOddUrl(text, "www.", judged);
    if (bare.start < judged) bare = nextBareEnd(text, judged);
    const start = Math.min(url, web, bare.start);
    if (start === Infinity) return;
    const rest = start === url || start === web ? urlAt(text, start) : undefined;
    const address = rest === undefined ? judgeBareHost(text, start, bare.end, judged) : judgeUrl(text, start, rest);
    judged = Math.max(address?.end ?? 0, rest === undefined ? bare.end : start + Math.max(1, rest.length));
    if (address) visit(address);
  }
}

function falseAddresses(scan: Scan): Spans {
  const spans = new Spans();
  forEachFalseAddress(scan, ({ start, end }) => spans.add(start, end));
  return spans;
}

/** True if PSH003 reports the character here, so that no other rule need. */
export function inFalseAddress(scan: Scan, index: number): boolean {
  return scan.ask(falseAddresses).has(index);
}
