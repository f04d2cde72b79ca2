// Languages that a list of tokens describes.
import {
  blockComment,
  character,
  COMMENT,
  escaped,
  HASH_COMMENT,
  lineComment,
  NESTING_SLASH_COMMENTS,
  quoted,
  QUOTES,
  RAW,
  readBody,
  skip,
  SLASH_COMMENTS,
  token,
  TRIPLE_QUOTES,
  type Body,
} from "./tokens";
import type { Escapes, Language, Token } from "./types";

const program = (name: string, ...tokens: Token[]): Language => ({ name, family: "program", tokens });
const line = (escapes?: Escapes, hole?: string): Body => escaped(escapes, { oneLine: true, hole });
const raw: Body = { kind: RAW };
const doubling: Body = { kind: RAW, doubled: true };
const hashesAfterQuote = (opened: string): string => opened.replace(/#/g, "") + opened.replace(/"/g, "");

export const c = program(
  "c",
  ...SLASH_COMMENTS,
  quoted(['"', /(?<=\b(?:u8|[uUL])?R)"[^\s()\\]{0,16}\(/y], raw, (opened) => `)${opened.slice(1, -1)}"`),
  quoted('"', line("c")),
  // After a digit, a quote divides the digits of a number.
  character("c", /(?<!\b\d[\da-fA-Fx]{0,20})'(?:\\.|[^'\\\r\n]){1,8}'/y),
);

export const java = program("java", ...SLASH_COMMENTS, quoted('"""', escaped("utf16")), quoted(QUOTES, line("utf16")));

export const csharp = program(
  "csharp",
  ...SLASH_COMMENTS,
  lineComment(["#", /#(?:region|endregion|warning|error)\b/y]),
  quoted(['"', /(?<=@\$?)"/y], doubling),
  quoted(['"', /"{3,16}/y], raw),
  quoted(['"', /(?<=\$)"/y], line("utf16", "{")),
  quoted(QUOTES, line("utf16")),
);

export const kotlin = program(
  "kotlin",
  ...NESTING_SLASH_COMMENTS,
  quoted(['"', /"""/y], { kind: RAW, hole: "${" }),
  quoted('"', line("utf16", "${")),
  quoted("`", { kind: RAW, oneLine: true }),
  character("utf16"),
);

/** Also Groovy, whose strings are alike. */
export const dart = program(
  "dart",
  ...SLASH_COMMENTS,
  quoted([`"'`, /(?<=\br)(?:"""|'''|["'])/y], raw),
  quoted(TRIPLE_QUOTES, escaped("utf16", { hole: "${" })),
  quoted(QUOTES, line("utf16", "${")),
);

export const swift = program(
  "swift",
  ...NESTING_SLASH_COMMENTS,
  quoted(["#", /#{1,8}(?:"""|")/y], raw, hashesAfterQuote),
  quoted('"""', escaped("braces", { hole: "\\(" })),
  quoted('"', line("braces", "\\(")),
);

export const rust = program(
  "rust",
  ...NESTING_SLASH_COMMENTS,
  quoted(['#"', /(?<=\b[bc]?r)#{0,255}"/y], raw, hashesAfterQuote),
  quoted(['"', /(?<=\bb)"/y], escaped(undefined)),
  quoted('"', escaped("braces")),
  character("braces"),
);

export const zig = program(
  "zig",
  lineComment("//"),
  quoted("\\\\", raw, "\n"),
  quoted('"', line("braces")),
  character("braces"),
);

export const go = program("go", ...SLASH_COMMENTS, quoted("`", raw), quoted(QUOTES, line("long")));

/** For each of raw or bytes, formatted, and triple-quoted, in that order of bits. */
const PYTHON_BODIES = Array.from({ length: 8 }, (_, bits) =>
  escaped(bits & 1 ? undefined : "long", { hole: bits & 2 ? "{" : undefined, oneLine: !(bits & 4) }),
);

export const python = program(
  "python",
  // In a format such as `{n:#x}`, a hash begins no comment.
  skip([":", /:[<>^+ -]{0,2}#[\w.,]{0,8}\}/y]),
  HASH_COMMENT,
  token([`"'`, /"""|'''|["']/y], (lexer, start, end) => {
    const { text } = lexer;
    const before = text.charCodeAt(start - 1) > 0x40 ? text.slice(Math.max(0, start - 3), start) : "";
    const prefix = (before && /\b[rbuft]{1,2}$/i.exec(before)?.[0]) ?? "";
    const bits = (prefix ? +/[rb]/i.test(prefix) + 2 * +/[ft]/i.test(prefix) : 0) + (end - start > 1 ? 4 : 0);
    return readBody(lexer, end, text.slice(start, end), PYTHON_BODIES[bits] as Body);
  }),
);

export const julia = program(
  "julia",
  blockComment("#=", "=#", "#="),
  HASH_COMMENT,
  quoted(['"`', /(?<=\w)(?:"""|")|```|`/y], escaped(undefined)),
  quoted(['"', /"""|"/y], escaped("long", { hole: "$(" })),
  // After an operand, a quote transposes.
  character("long", /(?<![\w)\]}'\u00aa-\uffff])'(?:\\.[^'\r\n]{0,9}|[^'\\\r\n]{1,2})'/y),
);

export const r = program(
  "r",
  HASH_COMMENT,
  quoted(['"', /(?<=\b[rR])"-{0,8}\(/y], raw, (opened) => `)${opened.slice(1, -1)}"`),
  quoted(QUOTES, escaped("long")),
  quoted("`", raw),
);

const longBracket = (opened: string): string => opened.replaceAll("-", "").replaceAll("[", "]");

export const lua = program(
  "lua",
  quoted(["-", /--\[={0,32}\[/y], { kind: COMMENT }, longBracket),
  lineComment("--"),
  quoted(["[", /\[={0,32}\[/y], raw, longBracket),
  quoted(QUOTES, line("decimal")),
);

export const haskell = program(
  "haskell",
  blockComment("{-", "-}", "{-"),
  lineComment("--"),
  quoted(["[", /\[[a-z]\w{0,20}\|(?=\s)/y], raw, "|]"),
  quoted('"', escaped(undefined)),
  character(undefined),
);

export const elixir = program(
  "elixir",
  skip(["?", /(?<!\w)\?\\?[^\w\s]/y]),
  HASH_COMMENT,
  quoted(["~", /~[a-zA-Z](?:"""|'''|["'/|([{<])/y], escaped(undefined), (opened) => {
    const mark = opened.slice(2);
    return ")]}>"["([{<".indexOf(mark)] ?? mark;
  }),
  quoted([`"'`, /"""|'''|["']/y], escaped("braces", { hole: "#{" })),
);

export const lisp = program(
  "lisp",
  skip(["\\?", /\\.|(?<!\w)\?[";]/y]),
  blockComment("#|", "|#", "#|"),
  lineComment(";"),
  quoted('"', escaped(undefined)),
);

export const sql = program(
  "sql",
  lineComment("--"),
  blockComment("/*", "*/"),
  quoted(["$", /(?<!\w)\$(?:[A-Za-z_]\w{0,30})?\$/y], raw),
  // Dialects differ on the backslash. Before a quote that more text follows, it is an escape.
  token(["'\"`", /['"`]/y], (lexer, start, end) => {
    const mark = lexer.text.charAt(start);
    let next = readBody(lexer, end, mark, doubling);
    while (lexer.text[next - 2] === "\\" && lexer.text[next - 3] !== "\\" && /\w/.test(lexer.text.charAt(next))) {
      next = readBody(lexer, next - 1, mark, doubling);
    }
    return next;
  }),
);

const CSS_TOKENS = [
  blockComment("/*", "*/"),
  skip(["\\", /\\./y]),
  quoted(["(", /(?<=url)\((?!\s{0,8}["'$@])/iy], line("css"), ")"),
  quoted(QUOTES, line("css")),
];
export const css: Language = { name: "css", family: "data", tokens: CSS_TOKENS };
export const scss: Language = { name: "scss", family: "data", tokens: [...CSS_TOKENS, lineComment("//")] };
