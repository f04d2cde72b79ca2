// The languages that took their comments and strings from C.
import { matchAt, UNSURE, type Grammar } from "../lexer";
import {
  blockComment,
  character,
  DOUBLING,
  escaped,
  escapedLine,
  FIELDS,
  hole,
  lineComment,
  NESTING_SLASH_COMMENTS,
  PATTERN,
  program,
  quoted,
  QUOTES,
  RAW,
  skip,
  SLASH_COMMENTS,
  slashPattern,
  tripleQuoted,
  until,
  VERBATIM,
} from "../tokens";

const hashesAfterQuote = (opened: string): string => opened.replace(/#/g, "") + opened.replace(/"/g, "");
const DOLLAR = [hole("${")];

export const c = program(
  "c",
  // A backslash continues a comment too.
  lineComment("//", /(?=[\r\n])(?<!\\[ \t]{0,80}\r?)|$/g),
  blockComment("/*", "*/"),
  // The name of a header has no escapes.
  quoted(
    ['<"', /(?<=(?:#[ \t]{0,40}(?:include(?:_next)?|import|embed)|__has_include ?\()[ \t]{0,40})[<"]/y],
    { kind: RAW, oneLine: true },
    (opened) => opened.replace("<", ">"),
  ),
  quoted(['"', /(?<=\b(?:u8|[uUL])?R)"[^\s()\\]{0,16}\(/y], VERBATIM, (opened) => `)${opened.slice(1, -1)}"`),
  quoted('"', escapedLine("c")),
  // After a digit, a quote divides the digits of a number.
  character("c", /(?<!\b\d[\da-fA-Fx]{0,20})'(?:\\.|[^'\\\r\n]){1,8}'/y),
  // Solidity and Protocol Buffers have strings in single quotes.
  character(undefined, /(?<=[=(,] ?)'(?:\\.|[^'\\\r\n]){9,400}'/y),
);

/** The compiler reads these escapes before anything else, so that they begin and end strings and comments. */
const ESCAPED_SYNTAX = /(?<!\\)\\u+00(?:0[ad]|2[2af]|5c)|$/gi;

export const java: Grammar = {
  ...program("java", ...SLASH_COMMENTS, quoted('"""', escaped("utf16")), quoted(QUOTES, escapedLine("utf16"))),
  read(lexer) {
    lexer.code(0);
    const from = matchAt(ESCAPED_SYNTAX, lexer.text, 0)?.index ?? 0;
    if (from < lexer.text.length) lexer.begin(from, UNSURE);
  },
};

export const csharp = program(
  "csharp",
  lineComment(["/#", /\/\/|#(?:region|endregion|warning|error)\b/y], /[\x85\u2028\u2029]|(?=[\r\n])|$/g),
  blockComment("/*", "*/"),
  quoted(['"', /(?<=\$@|@\$)"/y], { ...DOUBLING, holes: FIELDS }),
  quoted(['"', /(?<=@)"/y], DOUBLING),
  quoted(['"', /"{3,16}/y], VERBATIM),
  quoted(['"', /(?<=\$)"/y], escapedLine("utf16", FIELDS)),
  quoted(QUOTES, escapedLine("utf16")),
);

/** Also Scala, whose interpolators may read a string raw. */
export const kotlin: Grammar = {
  ...program(
    "kotlin",
    ...NESTING_SLASH_COMMENTS,
    tripleQuoted('"""', { kind: RAW, holes: DOLLAR }),
    quoted(['"', /(?<=\w)"/y], escapedLine(undefined, DOLLAR)),
    quoted('"', escapedLine("utf16", DOLLAR)),
    quoted("`", { kind: RAW, oneLine: true }),
    character("utf16"),
  ),
  sigils: "$",
};

/** Also Groovy, whose strings are alike, and which has patterns besides. */
export const dart: Grammar = {
  ...program(
    "dart",
    ...SLASH_COMMENTS,
    quoted([`"'`, /(?<=\br)(?:"""|'''|["'])/y], VERBATIM),
    quoted([`"'`, /"""|'''/y], escaped("utf16", { holes: DOLLAR })),
    quoted(QUOTES, escapedLine("utf16", DOLLAR)),
    quoted("$/", VERBATIM, "/$"),
    // Dart's integer division.
    skip(["~", /~\/[ =]/y]),
    slashPattern(PATTERN),
  ),
  sigils: "$",
};

const PARENTHESES = [hole("\\(")];

export const swift = program(
  "swift",
  ...NESTING_SLASH_COMMENTS,
  quoted(["#", /#{1,8}(?:"""|")/y], VERBATIM, hashesAfterQuote),
  quoted(["#", /#{1,8}\//y], PATTERN, (opened) => `/${opened.slice(0, -1)}`),
  quoted('"""', escaped("braces", { holes: PARENTHESES })),
  quoted('"', escapedLine("braces", PARENTHESES)),
  slashPattern({ ...PATTERN, oneLine: true }),
);

export const rust = program(
  "rust",
  ...NESTING_SLASH_COMMENTS,
  quoted(['#"', /(?<=\b[bc]?r)#{0,255}"/y], VERBATIM, hashesAfterQuote),
  quoted(['"', /(?<=\bb)"/y], escaped(undefined)),
  quoted('"', escaped("braces")),
  character("braces", /'(?:\\.[^'\r\n]{0,9}|[^'\\\r\n])'/uy),
);

export const zig = program(
  "zig",
  lineComment("//"),
  until("\\\\", RAW, /(?=\n)/g),
  quoted('"', escapedLine("braces")),
  character("braces"),
);

/** The comments before this import are a program in C. */
const IMPORT_OF_C = /^import[ \t]+"C"/gm;

export const go: Grammar = {
  ...program("go", ...SLASH_COMMENTS, quoted("`", VERBATIM), quoted(QUOTES, escapedLine("long"))),
  read(lexer) {
    lexer.code(lexer.mark(0, matchAt(IMPORT_OF_C, lexer.text, 0)?.index ?? 0, UNSURE));
  },
};
