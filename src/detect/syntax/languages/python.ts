// Python, where a prefix says how a string is read.
import { escaped, FIELDS, HASH_COMMENT, noHole, program, readBody, token, type Body } from "../tokens";

/** The braces of `\N{BULLET}` hold no field. */
const ESCAPED_FIELDS = [noHole("\\N{"), ...FIELDS];
const [RAW_BIT, FORMATTED_BIT, TRIPLE_BIT] = [1, 2, 4];

const BODIES = Array.from({ length: 8 }, (_, bits) =>
  escaped(bits & RAW_BIT ? undefined : "long", {
    holes: bits & FORMATTED_BIT ? (bits & RAW_BIT ? FIELDS : ESCAPED_FIELDS) : undefined,
    oneLine: !(bits & TRIPLE_BIT),
  }),
);

function prefixBits(text: string, quote: number): number {
  if (!(text.charCodeAt(quote - 1) > 0x40)) return 0;
  const prefix = /\b[rbuft]{1,2}$/i.exec(text.slice(Math.max(0, quote - 3), quote))?.[0] ?? "";
  // Bytes have no escapes for characters.
  return (/[rb]/i.test(prefix) ? RAW_BIT : 0) | (/[ft]/i.test(prefix) ? FORMATTED_BIT : 0);
}

export const python = program(
  "python",
  HASH_COMMENT,
  token([`"'`, /"""|'''|["']/y], (lexer, start, end) => {
    const bits = prefixBits(lexer.text, start) | (end - start > 1 ? TRIPLE_BIT : 0);
    return readBody(lexer, end, lexer.text.slice(start, end), BODIES[bits] as Body);
  }),
);
