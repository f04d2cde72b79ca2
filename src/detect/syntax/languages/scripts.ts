// The scripting languages that took their quoting from shells.
import { endOfMatch, PAIRS, UNSURE, type Lexer, type Grammar } from "../lexer";
import {
  afterFlags,
  BLOCK,
  blockComment,
  COMMENT,
  escaped,
  HASH_COMMENT,
  hereDocument,
  hole,
  lineComment,
  PATTERN,
  quoted,
  readDelimited,
  skip,
  slashPattern,
  token,
  until,
} from "../tokens";
import type { Kind } from "../types";

const literal = escaped(undefined);
/** After a method's name and a space, a slash that no space follows begins its argument. */
const ARGUMENT = /(?<=(?<![\w$@])[a-z_][\w?!]{0,40} |\n[ \t]{0,80})\/(?![\s=])/y;
/** Right after an operand, and before a word in lower case, `<<` is an operator. */
const SCRIPT_DOCUMENT = hereDocument(
  /<<(?:[-~]?[A-Z_]\w{0,80}|[-~]\w{1,80}|[-~]?(?:'[^'\n]{0,80}'|"[^"\n]{0,80}"))|(?<=[ (,=]|print)<<(?!self\b)\\?[a-zA-Z]\w{0,80}/y,
);
/** Perl allows a space before the quote. In Ruby, that appends a string. */
const SPACED_DOCUMENT = hereDocument(/<<~?[ \t]{1,4}(?:'[^'\n]{0,80}'|"[^"\n]{0,80}")/y);
const DATA_SECTION = until(["_", /^__(?:END|DATA)__\b/my], UNSURE);

const RUBY_HOLES = [hole("#{")];
const RUBY_PATTERN = { ...PATTERN, holes: RUBY_HOLES };

export const ruby: Grammar = {
  name: "ruby",
  family: "program",
  sigils: "$@",
  tokens: [
    skip(["$?:", /\$["'`/]|(?<![\w)\]])\?\\?["'`#/](?![\w{])|:[/`](?=[\s,)])/y]),
    skip(["/%`", /(?<=\bdef (?:self\.)?)[/%`]/y]),
    HASH_COMMENT,
    until(["=", /^=begin\b/my], COMMENT, /^=end\b/gm),
    DATA_SECTION,
    SCRIPT_DOCUMENT,
    quoted("'", literal),
    quoted(['"`', /["`]/y], escaped("braces", { holes: RUBY_HOLES })),
    token(["%", /(?<![\w)\]}])%(?:[qQwWiIrsx][^\w\s]|[([{<|!/])/y], (lexer, start, end) =>
      readDelimited(lexer, end - 1, lexer.text[start + 1] === "r" ? RUBY_PATTERN : literal),
    ),
    slashPattern(RUBY_PATTERN, ARGUMENT),
  ],
};

const SPACE = /\s*/y;

export const perl: Grammar = {
  name: "perl",
  family: "program",
  sigils: "$@",
  tokens: [
    skip(["$/'", /\$[#"'`/]|(?<=[\w)}\]] ?)(?<!split ?)\/\/=?(?= )|(?<=[$&]\w{1,40})'(?=\w)/y]),
    HASH_COMMENT,
    until(["=", /^=(?=[a-z])/my], COMMENT, /^=cut\b/gm),
    DATA_SECTION,
    SCRIPT_DOCUMENT,
    SPACED_DOCUMENT,
    until(["f", /(?<=^[ \t]{0,80})format(?: +[\w:]{1,80})? *=(?= *\r?\n)/my], BLOCK, /^\.$/gm),
    quoted("'", literal),
    quoted(['"`', /["`]/y], escaped("perl")),
    token(
      [
        "qmsty",
        /(?<![\w$@%*-]|(?<!&)&|::|->|\bsub )(?:q[qwrx]?|m|s|tr|y)(?:[#;]|\s{0,80}(?!=>|= )[^\w\s;)}\]#>,.]|,(?!\s))/y,
      ],
      (lexer, start, end) => {
        const { text } = lexer;
        const body = text[start] === "q" && text[start + 1] !== "r" ? literal : PATTERN;
        const next = readDelimited(lexer, end - 1, body);
        if ("qm".includes(text.charAt(start)) || next >= text.length) return afterFlags(text, next);
        // The replacement shares a delimiter with the pattern, or has brackets of its own.
        const replacement = PAIRS[text.charAt(end - 1)] ? endOfMatch(SPACE, text, next) : next - 1;
        return afterFlags(text, readDelimited(lexer, replacement, literal));
      },
    ),
    slashPattern(PATTERN, ARGUMENT),
  ],
};

const PHP_START = /<\?(?:php\b|=)?/g;
/** What a PHP file prints as it stands. */
const PAGE: Kind = { place: "string", form: "text" };

function readPage(lexer: Lexer, start: number): number {
  const end = endOfMatch(PHP_START, lexer.text, start);
  return lexer.mark(start, end < 0 ? lexer.text.length : end, PAGE);
}

export const php: Grammar = {
  name: "php",
  family: "program",
  sigils: "$",
  tokens: [
    token("?>", (lexer, _start, end) => readPage(lexer, end)),
    lineComment(["/#", /\/\/|#(?!\[)/y], /(?=[\r\n]|\?>)|$/g),
    blockComment("/*", "*/"),
    hereDocument(/<<<[ \t]{0,4}["']?\w{1,80}["']?/y, /(?!\w)/y),
    quoted(["'`", /['`]/y], literal),
    quoted('"', escaped("braces", { holes: [hole("{$")] })),
  ],
  // Examples often leave the opening tag out.
  read: (lexer) => void lexer.code(lexer.example && !lexer.text.includes("<?") ? 0 : readPage(lexer, 0)),
};
