// YAML, a line at a time. Keys and indentation are code; every scalar that is a value is a string.
import { lineEnd } from "../../text";
import { endOfMatch, isBreak, type Lexer, type Grammar } from "../lexer";
import { BLANKS, BLOCK, DOUBLING, escaped, LINE_COMMENT, PLAIN, readBody } from "../tokens";
import type { Kind } from "../types";

/** Spaces of every width: one that was pasted where syntax needs a space stands in code. */
const GAP = String.raw`[ \t\u00a0\u2000-\u200a\u202f\u205f\u3000]`;
const GAPS = new RegExp(`${GAP}*`, "y");
const ENDS_WORD = String.raw`(?=${GAP}|[\r\n]|$)`;
/** A dash or other indicator, a document's start, an anchor, an alias or a tag. */
const INDICATOR = new RegExp(String.raw`(?:---|[-?:])${ENDS_WORD}|[&*!][^\s,\]}]*`, "y");
const BLOCK_HEADER = /[|>][-+\d]{0,2}(?=[ \t]*(?:[#\r\n]|$))/y;
const PLAIN_END = new RegExp(String.raw`(?=:${ENDS_WORD}|[ \t]#|[\r\n]|$)`, "g");
const FLOW_PLAIN_END = new RegExp(String.raw`(?=:${ENDS_WORD}|[ \t]#|[\r\n,[\]{}]|$)`, "g");
const VALUE_END = /(?=[ \t]#|[\r\n]|$)/g;
/** A line break between brackets. */
const IN_FLOW: Kind = { place: "code", form: "list" };
const DOUBLE = escaped("long");

/** The end of the lines after `end` that are blank or indented further than `column`. */
function endOfIndented(text: string, end: number, column: number): number {
  for (let line = end + 1; line < text.length;) {
    const first = endOfMatch(BLANKS, text, line);
    const blank = isBreak(text.charCodeAt(first));
    if (!blank && first - line <= column) break;
    line = lineEnd(text, first) + 1;
    if (!blank) end = line - 1;
  }
  return end;
}

function read(lexer: Lexer): void {
  const { text } = lexer;
  let lineStart = 0;
  /** The column of the last key or dash, which owns what is indented further. */
  let owner = -1;
  let hasKey = false;
  let inFlow = 0;
  /** Where the key of this line begins, with its anchor or tag. */
  let keyStart: number | undefined;
  for (let index = 0; (index = endOfMatch(GAPS, text, index)) < text.length;) {
    const mark = text.charAt(index);
    let end: number;
    keyStart ??= index;
    if (mark === "\n" || mark === "\r") {
      if (inFlow > 0) lexer.mark(index, index + 1, IN_FLOW);
      lineStart = ++index;
      hasKey = false;
      keyStart = undefined;
    } else if (mark === "#") {
      // After any other space, a hash is part of a value.
      const spaced = index === 0 || text.charCodeAt(index - 1) <= 0x20;
      index = lexer.mark(index + 1, lineEnd(text, index), spaced ? LINE_COMMENT : PLAIN);
    } else if (mark === '"' || mark === "'") {
      index = readBody(lexer, index + 1, mark, mark === '"' ? DOUBLE : DOUBLING);
    } else if ("[{".includes(mark) || (inFlow > 0 && "]},:".includes(mark))) {
      inFlow += "[{".includes(mark) ? 1 : "]}".includes(mark) ? -1 : 0;
      index++;
    } else if ((end = endOfMatch(INDICATOR, text, index)) >= 0) {
      if (mark === "-" || mark === "?") [owner, keyStart] = [end - index > 1 ? -1 : index - lineStart, undefined];
      else if (mark === ":" && !hasKey) [owner, hasKey] = [Math.max(0, keyStart - lineStart), true];
      index = end;
    } else if (inFlow === 0 && endOfMatch(BLOCK_HEADER, text, index) >= 0) {
      end = lineEnd(text, index);
      index = lexer.mark(end, endOfIndented(text, end, owner), BLOCK);
    } else {
      end = endOfMatch(inFlow > 0 ? FLOW_PLAIN_END : hasKey ? VALUE_END : PLAIN_END, text, index + 1);
      if (text[end] === ":") index = end;
      else
        index = lexer.mark(
          index,
          inFlow === 0 && isBreak(text.charCodeAt(end)) ? endOfPlain(text, end, owner) : end,
          PLAIN,
        );
    }
  }
}

const NEXT_ENTRY = /(?:#|[^\r\n:]{1,200}:[ \t\r\n])/y;

/** A plain scalar goes on over lines that are indented further, unless they have a key, however badly placed. */
function endOfPlain(text: string, end: number, owner: number): number {
  return owner < 0 || endOfMatch(NEXT_ENTRY, text, endOfMatch(SPACE, text, end)) >= 0
    ? end
    : endOfIndented(text, end, owner);
}

const SPACE = /\s*/y;

export const yaml: Grammar = { name: "yaml", family: "data", read };
