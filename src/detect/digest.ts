// What makes two findings the same one, for a baseline and for comparing two versions of a file.
// Baselines store these hashes, so a change to what is hashed ends entries that people have accepted.
/* eslint-disable no-control-regex -- controls decide how far a finding reaches */
import { sha256 } from "@noble/hashes/sha2.js";
import { bytesToHex } from "@noble/hashes/utils.js";
import { isInvisible, isWordPart } from "../unicode/properties";
import { hasCodePoint, lineAfter, lineBefore, skipBack, skipForward } from "./text";
import type { Finding, FormerFinding } from "./rule";
import type { Severity, Span, Threat } from "./types";

/** A longer span, or one with a word of its own, is known by itself wherever it stands. */
const FEW_UNITS = 8;
const WORD_REACH = 80;
/** What a control hides further away than this is known only as a part of the whole text. */
const CONTROL_REACH = 1000;
const BYTES_KEPT = 16;
const CHUNK = 4096;

/** Controls that erase, conceal or reorder the text around them. */
const ACTS_ON_LINE = /^[\x08\x1b\x9b\u202a-\u202e\u2066-\u2068]/;
/** A terminal's attributes, such as "conceal", last until they are reset. */
const SETS_ATTRIBUTES = /^(?:\x1b\[|\x9b)[\d;:]*m/;
const RESET = /(?:\x1b\[|\x9b)0*m/;
/** Tags and selectors from the second block each stand for a letter. */
const SPELLS = /^(?:\udb40[\udc00-\uddef]){2}/;

const bytes = new Uint8Array(2 * CHUNK);

/** Line endings and indentation do not count; every other unit does. */
function hash(text: string): string {
  const state = sha256.create();
  let length = 0;
  let indenting = false;
  for (let i = 0; i < text.length; i++) {
    let unit = text.charCodeAt(i);
    if (unit === 0x0d && text.charCodeAt(i + 1) === 0x0a) continue;
    if (indenting && (unit === 0x20 || unit === 0x09)) continue;
    if (unit === 0x0d) unit = 0x0a;
    indenting = unit === 0x0a;
    // UTF-16, because UTF-8 cannot tell one lone surrogate from another.
    bytes[length++] = unit;
    bytes[length++] = unit >> 8;
    if (length < bytes.length) continue;
    state.update(bytes);
    length = 0;
  }
  return bytesToHex(state.update(bytes.subarray(0, length)).digest().subarray(0, BYTES_KEPT));
}

let whole: { text: string; digest: string } | undefined;

/** Worked out once for all the findings of a scan, which is synchronous. */
function hashOfWhole(text: string): string {
  if (!whole) void Promise.resolve().then(() => (whole = undefined));
  if (whole?.text !== text) whole = { text, digest: hash(text) };
  return whole.digest;
}

/** The text that a control acts on: its line, and with attributes all up to their reset. */
function reachOfControl(text: string, { start, end }: Span): string[] {
  const before = lineBefore(text, start, CONTROL_REACH);
  let after = lineAfter(text, end, CONTROL_REACH);
  if (SETS_ATTRIBUTES.test(text.slice(start, end))) {
    // Each line ending counts as one unit, so that the limit falls in the same place for all of them.
    const ahead = text.slice(end, end + 2 * CONTROL_REACH).replace(/\r\n?/g, "\n");
    after = ahead.slice(0, Math.max(after.length, RESET.exec(ahead)?.index ?? ahead.length));
  }
  return Math.max(before.length, after.length) < CONTROL_REACH
    ? [before.trimStart(), after.trimEnd()]
    : [hashOfWhole(text)];
}

/** The word that a span touches or, if it touches none, the nearest on each side in its line. */
function wordsAround(text: string, { start, end }: Span): string[] {
  // Other findings in the word may be fixed while this one stays.
  const shown = (part: string): string =>
    part.replace(/[^ -~]/gu, (character) => (isInvisible(character.codePointAt(0) ?? 0) ? "" : character));
  const before = shown(lineBefore(text, start, WORD_REACH)).trimStart();
  const after = shown(lineAfter(text, end, WORD_REACH)).trimEnd();
  const wordsFrom = (left: number, right: number): string[] => [
    before.slice(skipBack(before, left, isWordPart)),
    after.slice(0, skipForward(after, right, isWordPart)),
  ];
  const touching = wordsFrom(before.length, 0);
  if (touching.join("") !== "") return touching;
  const isGap = (cp: number): boolean => !isWordPart(cp);
  return wordsFrom(skipBack(before, before.length, isGap), skipForward(after, 0, isGap));
}

function contextOf(text: string, span: Span): string[] {
  const own = text.slice(span.start, span.end);
  if (ACTS_ON_LINE.test(own)) return reachOfControl(text, span);
  // One stray character is like any other, so the words beside it tell them apart.
  const isLetter = (cp: number): boolean => isWordPart(cp) && !isInvisible(cp);
  const stray = own.length === 1 || (own.length <= FEW_UNITS && !SPELLS.test(own) && !hasCodePoint(own, isLetter));
  return stray ? wordsAround(text, span) : [];
}

/**
 * The hash of all that a finding hides.
 * @param finding With the severity that its rule gave it, if not the usual one. To accept a quotation or a slip is
 *   not to accept the same text where it deceives.
 */
export function digestOf(text: string, finding: Span & { severity?: Severity }): string {
  const parts = [finding.severity === "LOW" ? "excused" : "", ...contextOf(text, finding)];
  return hash(
    `${JSON.stringify(parts.map((part) => part.replace(/\n[ \t]+/g, "\n")))}${text.slice(finding.start, finding.end)}`,
  );
}

let shared: { text: string; key: string; digest: string } | undefined;

/** Worked out once for all the parts of a former finding, which come one after another. */
function sharedDigest(text: string, former: FormerFinding): string {
  const key = [former.start, former.end, former.severity].join();
  if (!shared) void Promise.resolve().then(() => (shared = undefined));
  if (shared?.key !== key || shared.text !== text) shared = { text, key, digest: digestOf(text, former) };
  return shared.digest;
}

/** All the hashes by which a baseline may know a finding. */
export function digestsOf(text: string, finding: Finding): Pick<Threat, "digest" | "pieces" | "formerly"> {
  const { pieces, severity } = finding;
  // Who has accepted a text where it seemed to deceive has accepted it as a slip too.
  const former = [...(finding.formerly ?? []), ...(severity === "LOW" ? [{ ...finding, severity: undefined }] : [])];
  const formerly = former.map((it: FormerFinding) => {
    const { part, ruleId } = it;
    return {
      digest: part === undefined ? digestOf(text, it) : sharedDigest(text, it),
      part,
      ...(ruleId && { ruleId }),
    };
  });
  return {
    digest: digestOf(text, finding),
    pieces: pieces?.map(({ start, end }) => ({ start, end, digest: digestOf(text, { start, end, severity }) })),
    formerly: formerly.length > 0 ? formerly : undefined,
  };
}
