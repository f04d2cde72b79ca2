// Markdown, as far as fixes need it: prose, and the code that ../../markup/ finds in it.
import { markdownCode, type Code } from "../../markup/code";
import { CODE, endOfMatch, matchAt, type Lexer, type Grammar } from "../lexer";
import { BLOCK } from "../tokens";
import type { Kind } from "../types";

const TEXT: Kind = { place: "prose", escapes: "entity" };
/** The start of a script or a style sheet. */
const SCRIPT = /^(?:<script|<style|export (?=const |default |function )|import (?=.{1,200} from ["']))/gm;
/** A script in a page ends at its tag, and one in MDX at a blank line. */
const ELEMENT_END = /<\/(?:script|style)|$/gi;
const PARAGRAPH_END = /\n\r?\n|$/g;

function verbatim(name: string, form: Kind["form"]): Grammar {
  const kind: Kind = { place: "code", form };
  return { name, family: "unknown", read: (lexer) => lexer.begin(0, kind) };
}

const codeSpan = verbatim("code span", "span");
const codeBlock = verbatim("code block", "block");

/** @param named Finds the language that a fence names. */
export function markdown(named: (name: string) => Grammar | undefined): Grammar {
  const languageOf = (code: Code): Grammar => {
    if (code.kind === "span") return codeSpan;
    const language = named(code.language ?? "");
    return !language || (language.family === "document" && language.name !== "html") ? codeBlock : language;
  };

  const read = (lexer: Lexer): void => {
    const { text } = lexer;
    const { code, unchecked } = markdownCode(text);
    if (unchecked !== undefined) return void lexer.lose();
    let index = 0;
    let script = matchAt(SCRIPT, text, 0);
    const readProse = (end: number): void => {
      for (; script && script.index < end; script = matchAt(SCRIPT, text, index)) {
        if (script.index < index) continue;
        const start = script.index + script[0].length;
        const closer = script[0].startsWith("<") ? ELEMENT_END : PARAGRAPH_END;
        index = lexer.mark(start, endOfMatch(closer, text, start), BLOCK, TEXT);
      }
    };
    lexer.begin(0, TEXT);
    for (const each of code) {
      readProse(each.start);
      if (each.start < index) continue;
      lexer.begin(each.start, CODE);
      lexer.embed(each.content.start, each.content.end, languageOf(each), each.kind !== "front matter");
      lexer.begin((index = each.end), TEXT);
    }
    readProse(text.length);
  };
  return { name: "markdown", family: "document", read };
}
