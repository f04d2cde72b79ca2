// JavaScript and TypeScript, where what `/` and `<` mean depends on what came before.
import { CODE, endOfMatch, isBreak, type Lexer, type Grammar } from "../lexer";
import {
  escaped,
  escapedLine,
  hole,
  lineComment,
  quoted,
  QUOTES,
  RAW,
  readBody,
  SCRIPT_COMMENTS,
  token,
} from "../tokens";
import type { Kind } from "../types";

const PATTERN: Kind = { place: "pattern", escapes: "utf16" };
const JSX_TEXT: Kind = { place: "string", form: "text", escapes: "entity" };
const JSX_ATTRIBUTE = { kind: { place: "string", form: "attribute", escapes: "entity" } } as const;
const TEMPLATE = escaped("utf16", { holes: [hole("${")] });
/** Its tag may read the raw text. */
const TAGGED_TEMPLATE = { ...TEMPLATE, kind: RAW };

/** Matches where an operand has just ended. A `!` right after one is TypeScript's. */
const AFTER_OPERAND =
  /(?<=[\w$)\]"'`\u00aa-\uffff]!?|\+\+|--|\d\.)(?<!(?<![\w$#\u00aa-\u1fff\u200c\u200d]|(?<!\.)\.)(?:return|typeof|case|in|of|do|else|void|delete|throw|new|yield|await|default|instanceof|break|continue|extends)!?)/y;
/** A statement may begin so after a line that lacks its semicolon. */
const PATTERN_CALL = /\/(?! )[^\r\n/]{1,80}\/[a-z]{0,6}\.(?:test|exec)\(/y;
/** An element, and not the parameters of a generic function. */
const ELEMENT =
  /<(?=[>A-Za-z_$\u00aa-\uffff])(?!(?:const )?\w{1,40}(?:\s?[,=]|: | extends )|[A-Z]\w{0,40}>\((?:\)|\.{3}|\w{1,40}\??[:,]))/y;
const TAG_MARK = /[>"'{/<]/g;
const CHILD_MARK = /[<{]/g;

function followsOperand(lexer: Lexer, index: number): boolean {
  const before = lexer.codeBefore(index);
  return before !== lexer.afterCondition && endOfMatch(AFTER_OPERAND, lexer.text, before) >= 0;
}

function readCondition(lexer: Lexer, _start: number, end: number): number {
  return (lexer.afterCondition = lexer.nested(() => lexer.codeUntil(end, "(", ")") ?? lexer.text.length));
}

function readTemplate(lexer: Lexer, start: number, end: number): number {
  const afterTypes = lexer.text[start - 1] === ">" && lexer.text[start - 2] !== "=";
  return readBody(lexer, end, "`", afterTypes || followsOperand(lexer, start) ? TAGGED_TEMPLATE : TEMPLATE);
}

function readPattern(lexer: Lexer, start: number): number | undefined {
  const { text } = lexer;
  if (followsOperand(lexer, start) && endOfMatch(PATTERN_CALL, text, start) < 0) return undefined;
  let inClass = false;
  for (let index = start + 1; index < text.length && !isBreak(text.charCodeAt(index)); index++) {
    const mark = text[index];
    if (mark === "\\") index++;
    else if (mark === "[" || mark === "]") inClass = mark === "[";
    else if (mark === "/" && !inClass) return lexer.mark(start + 1, index, PATTERN) + 1;
  }
  return lexer.loseLine(start);
}

/** Reads from inside a tag to just after its `>`. */
function readTag(lexer: Lexer, index: number): number {
  const { text } = lexer;
  for (let depth = 1; (index = endOfMatch(TAG_MARK, text, index)) >= 0;) {
    const mark = text.charAt(index - 1);
    const from = index;
    if (mark === "{") index = lexer.nested(() => lexer.code(from, "{"));
    else if (mark === "<") depth++;
    else if (mark === ">") {
      if (text[index - 2] !== "=" && --depth === 0) return index;
    } else if (mark !== "/") index = readBody(lexer, index, mark, JSX_ATTRIBUTE);
    else index = SCRIPT_COMMENTS["/*".indexOf(text[index] ?? " ")]?.read(lexer, index - 1, index + 1) ?? index;
  }
  return lexer.lose();
}

/** Reads an element with all that it holds. */
function readElement(lexer: Lexer, start: number): number {
  const { text } = lexer;
  for (let index = start + 1, depth = 0; index >= 0; index = endOfMatch(CHILD_MARK, text, index)) {
    const from = index;
    lexer.begin(index - 1, CODE);
    if (text[index - 1] === "{") index = lexer.nested(() => lexer.code(from, "{"));
    else {
      index = readTag(lexer, index);
      depth += text[from] === "/" ? -1 : text[index - 2] === "/" ? 0 : 1;
      if (depth <= 0) return index;
    }
    lexer.begin(index, JSX_TEXT);
  }
  return lexer.lose();
}

const TOKENS = [
  ...SCRIPT_COMMENTS,
  lineComment(["#", /^#!/y]),
  quoted(QUOTES, escapedLine("utf16")),
  token("`", readTemplate),
  token(["(", /(?<=(?<![\w$.#])(?:if|while|for|for await|with)\s{0,4})\(/y], readCondition),
  // The end of an element whose start was taken for something else.
  token(["/", /(?<=<)\/[\w.:-]{0,80}>/y], (lexer) => lexer.lose()),
  token("/", readPattern),
];
const JSX = token(["<", ELEMENT], (lexer, start) =>
  lexer.text[start - 1] === "<" || followsOperand(lexer, start) ? undefined : readElement(lexer, start),
);

export const javascript: Grammar = { name: "javascript", family: "program", tokens: [...TOKENS, JSX] };
/** Without JSX: here `<T>` is a cast. */
export const typescript: Grammar = { name: "typescript", family: "program", tokens: TOKENS };
