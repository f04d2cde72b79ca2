// PSU007: escape sequences (ECMA-48) and control characters.
/* eslint-disable no-control-regex -- control characters are the subject */
import { inHidingGap } from "../characters/layout/gaps";
import { Attributes, readConcealed, readSequence } from "../characters/terminal";
import { removing, type Details, type Rule, type RuleFile, type Scan } from "../rule";
import { escaping, reportWithCare } from "../fix-safety/mend";
import { holdsValues } from "../fix-safety/values";
import { syntaxOf } from "../syntax";
import { lineBefore } from "../text";
import type { Span } from "../types";
import { labelOf, nameOf } from "../../unicode/character-names";
import { isControl } from "../../unicode/properties";

export const PSU007: Rule = {
  id: "PSU007",
  fixTitle: "Remove the control character",
  subject: "terminal control",
  title: "Concealing terminal control",
  category: "INVISIBLE_CHAR",
  severity: "HIGH",
  finds:
    "Terminal escapes and control characters that conceal or overwrite text. A UTF-8 file that goes on in UTF-16 is MEDIUM.",
  why: "A terminal shows other text than the file holds.",
  quietOn:
    "Tabs, form feeds, line endings, colour codes and manual-page overstrikes. A lone control character is LOW, and so is a string that holds controls and no text.",
  suggestion: "Remove the control character, or write it as an escape.",
  safeFix: "Removes the control characters, so that the rest shows, but not from a string. A lone one has no fix.",
};

const LONE_CONTROLS = /[\x00-\x07\x0b\x0e-\x1a\x1c-\x1f\x7f-\x84\x86-\x9a\x9c-\x9f]+|[^]/y;
/** How manual pages spell bold and underline. */
const OVERSTRIKE = /^(?:(.)\x08\1|_\x08.|.\x08_|\+\x08o)/;
/** A backspace after a NUL erases nothing. Info files mark their indexes so. */
const BACKSPACES = /\x08+(?:[^\0\x08\r\n]{1,8}\x08+){0,1000}/y;

const CONTROL_OR_ESCAPE = /\x1b(?:\[(?:[0-?]|%d|\{\w*\})*[@-z]|[cM])|\\[a-z]/g;
/** Sequences in a row are one finding, up to this length. */
const LONGEST_FINDING = 4096;

interface ControlEffect {
  end: number;
  /** What it does to the text, if it hides any. */
  effect?: string;
  payload?: () => string | undefined;
  harmless?: boolean;
}

/** Judges the control character at `start` and whatever belongs to it, and returns their end. */
function checkControl(scan: Scan, start: number): number | undefined {
  const { text } = scan;
  if (!isControl(text.charCodeAt(start))) return undefined;
  if (start === scan.ask(utf16Tail)?.control) return reportUtf16Tail(scan, start);
  const control = judgeSequence(text, start) ?? judgeCharacter(text, start);
  if (control.harmless || (text[start] === "\v" && inHidingGap(scan, start))) return control.end;
  const span: Span = { start, end: control.end };
  const cp = text.charCodeAt(start);
  const { effect, payload } = control;
  if (effect === undefined) {
    // No fix: data formats use control characters as separators.
    const details = (): Details => ({ what: `Control character ${nameOf(cp)}`, label: labelOf(cp) });
    const escape = escaping(scan, span, removing(text, span, isControl));
    scan.report({ rule: PSU007, severity: "LOW", start, end: span.end, details, escape });
    return span.end;
  }
  for (let next; span.end - start < LONGEST_FINDING; span.end = next.end) {
    next = judgeSequence(text, span.end);
    if (!next?.effect || next.payload) break;
  }
  const held = isConstant(scan, start);
  const details = (): Details => {
    const hidden = held ? undefined : payload?.();
    return { what: `${nameOf(cp)} ${effect}`, quoted: hidden, label: labelOf(cp), payload: hidden };
  };
  const edits = removing(text, span, (it) => isControl(it) && it !== 0x09);
  reportWithCare(scan, { rule: PSU007, severity: held ? "LOW" : undefined, start, end: span.end, details, edits });
  return span.end;
}

/** UTF-16 among UTF-8: a whole line, or the last characters of the text. */
const UTF16_LINE = /\r\0\n\0|(?:[ -~]\0){2}\n\0|(?:[ -~]\0){3}$/;
const UTF16_RUN = /\0(?:[\t\n\r -~]\0){0,100000}|[^]/y;

/** The first control character of a text, if it is there because the text goes on in UTF-16. */
function utf16Tail({ text }: Scan): { control: number } | undefined {
  const control = text.includes("\0") ? text.search(/[\0-\x08\x0e-\x1a\x1c-\x1f]/) : -1;
  const lineEnd = text.indexOf("\n", control + 1);
  const rest = control > 2 ? text.slice(control - 1, lineEnd < 0 ? undefined : lineEnd + 2) : "";
  return UTF16_LINE.test(rest) ? { control } : undefined;
}

function reportUtf16Tail(scan: Scan, start: number): number {
  UTF16_RUN.lastIndex = start;
  const end = start + (UTF16_RUN.exec(scan.text)?.[0].length ?? 1);
  const what =
    'The file goes on in UTF-16, as Windows PowerShell\'s ">>" writes it, so programs misread the rest; save all of it as UTF-8';
  const formerly = [{ start, end: start + 1, severity: "LOW" as const }];
  scan.report({ rule: PSU007, severity: "MEDIUM", start, end, details: () => ({ what, label: "UTF-16" }), formerly });
  return end;
}

/** A short string of nothing but controls, sequences and escapes, which a program means to send to a terminal. */
function isConstant(scan: Scan, index: number): boolean {
  const region = scan.ask(syntaxOf).at(index);
  if (!holdsValues(region) || region.end - region.start > 64) return false;
  return !/[A-Za-z]{2}|[\xa0-\uffff]/.test(scan.text.slice(region.start, region.end).replace(CONTROL_OR_ESCAPE, ""));
}

function judgeSequence(text: string, start: number): ControlEffect | undefined {
  const sequence = readSequence(text, start);
  if (!sequence) return undefined;
  const { end } = sequence;
  if (sequence.kind === "string") {
    const { content } = sequence;
    return content ? { end, effect: "starts a string that a terminal swallows", payload: () => content } : { end };
  }
  if (sequence.kind === "escape") {
    // With an intermediate byte it picks a character set, as ISO-2022-JP and `tput sgr0` do.
    if (sequence.intermediate) return { end, harmless: true };
    return "c8M".includes(sequence.command) ? { end, effect: "lets later text overwrite earlier text" } : { end };
  }
  const { command, parameters } = sequence;
  if (command === "m") {
    const attributes = (): Attributes => new Attributes().set(parameters);
    if (!attributes().hideText) return { end, harmless: true };
    const payload = (): string => readConcealed(text.slice(end, end + LONGEST_FINDING), 0, attributes()).content.trim();
    return { end, effect: "conceals text", payload };
  }
  // grep and compilers erase to the end of the line after each colour code, which hides nothing.
  if (command === "K" && /^0?$/.test(parameters) && text[start - 1] !== "\r") return { end, harmless: true };
  return /^[ADFGHJKMPSTXdfu`]/.test(command) ? { end, effect: "erases or overwrites text" } : { end };
}

function judgeCharacter(text: string, start: number): ControlEffect {
  if (text[start] === "\x08") {
    if (start > 0 && OVERSTRIKE.test(text.slice(start - 1, start + 2))) return { end: start + 1, harmless: true };
    BACKSPACES.lastIndex = start;
    BACKSPACES.test(text);
    const end = BACKSPACES.lastIndex;
    const erases = end - start > 1 && lineBefore(text, start, 1) !== "";
    return { end, effect: erases ? "lets later text overwrite earlier text" : undefined };
  }
  LONE_CONTROLS.lastIndex = start;
  LONE_CONTROLS.test(text);
  // DOS ends a file with SUB, and ISO-2022-KR shifts in and out of Korean.
  const harmless =
    (text[start] === "\x1a" && start === text.length - 1) ||
    (/[\x0e\x0f]/.test(text.charAt(start)) && text.startsWith("\x1b$)C"));
  return { end: LONE_CONTROLS.lastIndex, harmless };
}

export default { rules: [PSU007], character: checkControl } satisfies RuleFile;
