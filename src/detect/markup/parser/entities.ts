import { lazy } from "../../../unicode/lookup";
import type * as Blocks from "./markdown/blocks";

const REFERENCE = /&#(?:x([\da-f]{1,8})|(\d{1,10}));?|&[a-z][a-z\d]{1,31};/gi;
/** Most pages have no others, and so need no table of them all. */
const COMMON: Record<string, string> = { "&amp;": "&", "&lt;": "<", "&gt;": ">", "&quot;": '"', "&nbsp;": "\u00a0" };
/** Decoding costs memory for each reference. Past this length there are words enough without it. */
const LONGEST = 1 << 20;

// eslint-disable-next-line no-restricted-globals, @typescript-eslint/no-require-imports -- `import()` cannot serve a synchronous caller
const markdown = lazy(() => require("./markdown/blocks") as typeof Blocks);

/** Decodes character references as browsers do, who need no semicolon after a number. */
export function decodeReferences(text: string): string {
  if (text.length > LONGEST || !text.includes("&")) return text;
  return text.replace(REFERENCE, (whole, hex?: string, decimal?: string) => {
    if (whole[1] !== "#") return COMMON[whole] ?? markdown().unescapeAll(whole);
    const cp = hex ? parseInt(hex, 16) : Number(decimal);
    return cp > 0 && cp <= 0x10ffff ? String.fromCodePoint(cp) : "\ufffd";
  });
}
