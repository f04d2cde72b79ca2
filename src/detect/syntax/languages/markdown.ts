// Markdown, as far as fixes need it: front matter, fenced blocks and code spans. ../markup/ has the full parser.
import { lineEnd } from "../../text";
import { CODE, endOfMatch, matchAt, type Lexer } from "../lexer";
import { BLOCK } from "../tokens";
import type { Kind, Language } from "../types";
import { yaml } from "./yaml";

const TEXT: Kind = { place: "prose", escapes: "entity" };
const FRONT_MATTER = /---[ \t]*\r?\n(?=[\w#"'-])/y;
const FRONT_MATTER_END = /^(?:---|\.\.\.)[ \t]*$/gm;
/** A fence, perhaps in a quotation or list; the start of a script; a run of backticks; or an escaped character. */
const MARK =
  /^(?:[ \t>]|[-*+] |\d{1,9}[.)] ){0,40}(`{3,}(?=[^`\r\n]*$)|~{3,})|^(<script|<style|export (?=const |default |function )|import (?=.{1,200} from ["']))|\\[\\`]|`+/gm;
const FENCE = /^[ \t>]{0,40}(`{3,}|~{3,})[ \t]*$/gm;
/** A script in a page ends at its tag, and one in MDX at a blank line. */
const ELEMENT_END = /<\/(?:script|style)|$/gi;
const PARAGRAPH_END = /\n\r?\n|$/g;
const INFO = /[ \t{.]*([\w+#-]*)/y;
const TICKS_OR_GAP = /`+|\n[ \t\r>]*\n|\n[ \t>]*(?:```|~~~)|$/g;

function verbatim(name: string, form: Kind["form"]): Language {
  const kind: Kind = { place: "code", form };
  return { name, family: "unknown", read: (lexer) => lexer.begin(0, kind) };
}

const codeSpan = verbatim("code span", "span");
const codeBlock = verbatim("code block", "block");

/** @param named Finds the language that a fence names. */
export function markdown(named: (name: string) => Language | undefined): Language {
  const readFence = (lexer: Lexer, fence: string, index: number): number => {
    const { text } = lexer;
    const language = named(matchAt(INFO, text, index)?.[1]?.toLowerCase() ?? "");
    const start = Math.min(lineEnd(text, index) + 1, text.length);
    let closer = matchAt(FENCE, text, start);
    while (closer && !closer[1]?.startsWith(fence)) closer = FENCE.exec(text);
    lexer.embed(
      start,
      closer?.index ?? text.length,
      !language || (language.family === "document" && language.name !== "html") ? codeBlock : language,
      true,
    );
    return closer ? closer.index + closer[0].length : text.length;
  };

  const read = (lexer: Lexer): void => {
    const { text } = lexer;
    let index = 0;
    const matter = endOfMatch(FRONT_MATTER, text, 0);
    const matterEnd = matter < 0 ? null : matchAt(FRONT_MATTER_END, text, matter);
    if (matterEnd) {
      lexer.embed(matter, matterEnd.index, yaml);
      index = matterEnd.index + 3;
    }
    // Backticks that nothing closes are text. Only one search in a paragraph may fail, which keeps this linear.
    let searched = 0;
    lexer.begin(index, TEXT);
    for (let mark; (mark = matchAt(MARK, text, index));) {
      const [whole, fence, script] = mark;
      index = mark.index + whole.length;
      if (fence) {
        lexer.begin(index - fence.length, CODE);
        lexer.begin((index = readFence(lexer, fence, index)), TEXT);
      } else if (script) {
        const end = endOfMatch(script.startsWith("<") ? ELEMENT_END : PARAGRAPH_END, text, index);
        index = lexer.mark(index, end, BLOCK, TEXT);
      } else if (whole.startsWith("`") && index >= searched) {
        let closer = matchAt(TICKS_OR_GAP, text, index) as RegExpExecArray;
        while (closer[0] !== whole && closer[0].startsWith("`")) closer = TICKS_OR_GAP.exec(text) as RegExpExecArray;
        if (closer[0] !== whole) searched = closer.index;
        else {
          lexer.begin(mark.index, CODE);
          lexer.embed(index, closer.index, codeSpan, true);
          lexer.begin((index = closer.index + whole.length), TEXT);
        }
      }
    }
  };
  return { name: "markdown", family: "document", read };
}
