// Other languages that a list of tokens describes.
import { endOfMatch, PAIRS, type Grammar } from "../lexer";
import {
  BLOCK,
  blockComment,
  character,
  COMMENT,
  DOUBLING,
  escaped,
  escapedLine,
  HASH_COMMENT,
  hole,
  lineComment,
  program,
  quoted,
  QUOTES,
  readBody,
  readDelimited,
  skip,
  token,
  until,
  VERBATIM,
} from "../tokens";

export const julia: Grammar = {
  sigils: "$",
  ...program(
    "julia",
    blockComment("#=", "=#", "#="),
    HASH_COMMENT,
    quoted(['"`', /(?<=\w)(?:"""|")|```|`/y], escaped(undefined)),
    quoted(['"', /"""|"/y], escaped("long", { holes: [hole("$(")] })),
    // After an operand, a quote transposes.
    character("long", /(?<![\w)\]}'\u00aa-\uffff])'(?:\\.[^'\r\n]{0,9}|[^'\\\r\n]{1,2})'/y),
  ),
};

export const r = program(
  "r",
  HASH_COMMENT,
  quoted(
    [`"'`, /(?<=\b[rR])["']-{0,8}[([{]/y],
    VERBATIM,
    (opened) => `${PAIRS[opened.slice(-1)]}${opened.slice(1, -1)}${opened[0]}`,
  ),
  skip(["%", /%[^%\s]{0,20}%/y]),
  quoted(QUOTES, escaped("long")),
  quoted("`", VERBATIM),
);

const longBracket = (opened: string): string => opened.replaceAll("-", "").replaceAll("[", "]");

export const lua = program(
  "lua",
  quoted(["-", /--\[={0,32}\[/y], { kind: COMMENT }, longBracket),
  lineComment("--"),
  quoted(["[", /\[={0,32}\[/y], VERBATIM, longBracket),
  quoted(QUOTES, escapedLine("decimal")),
);

export const haskell = program(
  "haskell",
  blockComment("{-", "-}", "{-"),
  // With another symbol, dashes are an operator.
  skip(["-", /-{1,99}[!#$%&*+./<=>?@\\^|~:][-!#$%&*+./<=>?@\\^|~:]{0,99}|(?<=[!#$%&*+./<=>?@\\^|~:])-+/y]),
  lineComment("--"),
  // A quasi-quotation, unless it goes on as a list comprehension does.
  quoted(["[", /\[[a-z][\w.]{0,20}\|(?![\w (),]{1,20}<-)/y], VERBATIM, "|]"),
  quoted('"', escaped(undefined)),
  character(undefined),
);

export const elixir = program(
  "elixir",
  skip(["?", /(?<!\w)\?\\?[^\w\s]/y]),
  HASH_COMMENT,
  quoted(["~", /~[a-zA-Z](?:"""|'''|["'/|([{<])/y], escaped(undefined), (opened) => {
    const mark = opened.slice(2);
    return PAIRS[mark] ?? mark;
  }),
  quoted([`"'`, /"""|'''|["']/y], escaped("braces", { holes: [hole("#{")] })),
);

export const lisp = program(
  "lisp",
  skip(["\\?", /\\.|(?<!\w)\?[";]/y]),
  blockComment("#|", "|#", "#|"),
  lineComment(";"),
  quoted('"', escaped(undefined)),
);

/** An odd number of backslashes, and then a quote. */
const ESCAPED_QUOTE = /(?<=(?<!\\)(?:\\\\){0,20}\\.)/y;

export const sql = program(
  "sql",
  lineComment("--"),
  blockComment("/*", "*/", "/*"),
  // The rows in a dump of PostgreSQL's.
  until([";", /(?<=\bfrom stdin);/iy], BLOCK, /^\\\./gm),
  token(["'", /(?<=\b[nN]?[qQ])'(?=[^\w\s])/y], (lexer, _start, end) => readDelimited(lexer, end, VERBATIM) + 1),
  quoted(["$", /(?<!\w)\$(?:[A-Za-z_]\w{0,30})?\$/y], VERBATIM),
  // In some dialects, brackets quote a name.
  quoted(["[", /\[(?=[^[\]'"\r\n]{1,128}\])/y], VERBATIM, "]"),
  // Dialects differ on whether a backslash escapes a quote.
  token(["'\"`", /['"`]/y], (lexer, start, end) => {
    const next = readBody(lexer, end, lexer.text.charAt(start), DOUBLING);
    return endOfMatch(ESCAPED_QUOTE, lexer.text, next) < 0 ? next : lexer.lose();
  }),
);
