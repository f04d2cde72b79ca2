// The one answer to where Markdown's code is. It comes from the parser that also finds the hidden passages.
import { parser } from "./load";
import { codeFinder, type Code, type CodeList } from "./passage";

export type { Code, CodeList } from "./passage";

/** The front matter, code blocks and code spans of a document. */
export function markdownCode(text: string): CodeList {
  return parser().findCode(text, true);
}

/** The front matter and the fenced blocks alone, which take a fraction of the time. */
export function fencedCode(text: string): Code[] {
  if (!text.startsWith("---") && !text.includes("```") && !text.includes("~~~")) return [];
  return parser()
    .findCode(text, false)
    .code.filter(({ kind }) => kind !== "indented");
}

/** For `scan.ask`: finds the code whose content holds an offset. */
export function codeAt({ text }: { text: string }): (offset: number) => Code | undefined {
  return codeFinder(markdownCode(text).code);
}
