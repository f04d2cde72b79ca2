// Finds the addresses that pass for others.
import { countUpTo } from "../../unicode/lookup";
import * as unicode from "../../unicode/properties";
import { skeleton } from "../../unicode/skeleton";
import type { Scan } from "../rule";
import { codePointAt, codePointsOf, hasCodePoint, matchesIn, skipBack, widthOf } from "../text";
import type { Span } from "../types";

export interface FalseAddress extends Span {
  /** The first character that is not what it seems. */
  culprit: number;
  /** The address that it passes for. */
  seems: string;
  /** It is only letters, in a host that is otherwise ASCII. */
  mixed: boolean;
}

/** The ASCII start of a URL after its scheme, or the end of a host without one, under a domain that is no common word. */
const MARK = /:\/\/[!#-&*-;=?-Z^_a-z~]*|\.(?:com|org|net|io|dev|ai|app|co|gov|edu|info|cloud)(?![\w-])/g;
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
  const prototype = unicode.isLatin(cp) ? skeleton(String.fromCodePoint(cp)) : "";
  return /^[a-z]$/i.test(prototype) ? prototype : undefined;
}

/** The ASCII label that a label passes for, or nothing if it has a letter that passes for none. */
function labelFor(label: string): string | undefined {
  const amongAscii = /[a-z]/i.test(label);
  const letters = codePointsOf(label).map((cp) => letterFor(cp, amongAscii));
  return letters.includes(undefined) ? undefined : letters.join("");
}

function inHost(cp: number): boolean {
  if (cp < 0x80) return unicode.isAsciiWordPart(cp) || cp === 0x2d || cp === 0x2e;
  // Scripts without spaces meet an address without one.
  return unicode.isWordPart(cp) && !unicode.isCjk(cp) && !unicode.isUnspaced(cp) && !(cp >= 0xac00 && cp <= 0xd7a3);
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

/** The separator of an address that a character passes for. */
function separatorFor(cp: number): string | undefined {
  // A dash of this length is how prose goes on after an address.
  if (cp === 0x2014 || cp === 0x2015) return undefined;
  const sign = unicode.signs().get(cp) ?? skeleton(String.fromCodePoint(cp));
  return sign.length === 1 && "./\\?#@-".includes(sign) ? sign : undefined;
}

/** Judges the look-alike separators of a URL, given without its scheme. */
function judgeSeparators(text: string, start: number, url: string): FalseAddress | undefined {
  const hostEnd = url.search(/[/?#]|$/);
  let culprit: number | undefined;
  let seems = "";
  for (let i = 0, cp; i < url.length; i += widthOf(cp)) {
    cp = codePointAt(url, i);
    const sign = cp < 0x80 ? undefined : separatorFor(cp);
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
  if (label.length < 3 || !/[^ -~]/.test(label)) return undefined;
  if (/[a-z]/i.test(label) && hasCodePoint(label, (cp) => cp >= 0x80 && !unicode.isLatin(cp))) return undefined;
  return judgeHost(text, start, text.slice(start, end) + (/^\.[a-z]{2}\b/.exec(text.slice(end, end + 4))?.[0] ?? ""));
}

/** For `scan.ask`: the false addresses of a text, in order. */
export function falseAddresses({ text }: Scan): { found: FalseAddress[]; starts: number[] } {
  const found: FalseAddress[] = [];
  let judged = 0;
  for (const { 0: mark, index } of /[^\0-\x7f]/.test(text) ? matchesIn(text, MARK) : []) {
    const end = index + mark.length;
    if (end <= judged) continue;
    let address: FalseAddress | undefined;
    if (mark.startsWith(".")) address = judgeBareHost(text, index, end, judged);
    else if (text.charCodeAt(end) >= 0x80) {
      const start = (REST.lastIndex = index + mark.lastIndexOf("://") + 3);
      const url = REST.exec(text)?.[0] ?? "";
      address = judgeUrl(text, start, url);
      judged = start + url.length;
    }
    if (address) found.push(address);
  }
  return { found, starts: found.map(({ start }) => start) };
}

/** True if PSH003 reports the character here, so that no other rule need. */
export function inFalseAddress(scan: Scan, index: number): boolean {
  const { found, starts } = scan.ask(falseAddresses);
  return index < (found[countUpTo(starts, index) - 1]?.end ?? 0);
}
