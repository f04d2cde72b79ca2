// HTML and XML: tags are code, and scripts and style sheets are read in their own languages.
import { css, json, scss } from "./data";
import { javascript, typescript } from "./javascript";
import { CODE, endOfMatch, matchAt, type Lexer, type Grammar } from "../lexer";
import { BLOCK, COMMENT, RAW, readBody, type Body } from "../tokens";
import type { Kind } from "../types";

const ATTRIBUTE: Body = { kind: { place: "string", form: "attribute", escapes: "entity" } };
/** In a declaration, and in a component's expressions, an entity is not read. */
const RAW_ATTRIBUTE: Body = { kind: { place: "string", form: "attribute" } };
const MARKUP = /<(?=[A-Za-z/!?%])|\{(?=[{%])/g;
/** What a template engine runs. */
const EXPRESSIONS: Record<string, RegExp | undefined> = { "{{": /\}\}|$/g, "{%": /%\}|$/g, "<%": /%>|$/g };
const EXPRESSION: Kind = { place: "string", form: "text" };
const TAG_MARK = /[>]|=\s{0,8}["']/g;
const RAW_ELEMENT = /(?:script|style)(?=[\s>])/iy;
const RAW_ENDS = { script: /<\/script|$/gi, style: /<\/style|$/gi };

function languageOfElement(name: string, tag: string): Grammar | undefined {
  const type = /\b(?:type|lang)=["']?([\w/+-]+)/i.exec(tag)?.[1]?.toLowerCase() ?? "";
  if (name === "style") return type === "" || type.endsWith("/css") ? css : scss;
  if (/json|importmap/.test(type)) return json;
  return type === "ts" ? typescript : /^(?:|module|[jt]sx?|.*(?:script|babel))$/.test(type) ? javascript : undefined;
}

/** Reads the tag, comment or section whose `<` stands just before `index`. */
function readMarkup(lexer: Lexer, index: number): number {
  const { text } = lexer;
  const attribute = lexer.language === template || "!?".includes(text.charAt(index)) ? RAW_ATTRIBUTE : ATTRIBUTE;
  if (text.startsWith("!--", index)) return readBody(lexer, index + 3, "-->", { kind: COMMENT });
  if (text.startsWith("![CDATA[", index)) return readBody(lexer, index + 8, "]]>", { kind: RAW });
  const start = index;
  while ((index = endOfMatch(TAG_MARK, text, index)) >= 0 && text[index - 1] !== ">") {
    index = readBody(lexer, index, text.charAt(index - 1), attribute);
  }
  if (index < 0) return lexer.lose();
  const name = matchAt(RAW_ELEMENT, text, start)?.[0].toLowerCase() as "script" | "style" | undefined;
  if (!name || text[index - 2] === "/") return index;
  const end = matchAt(RAW_ENDS[name], text, index)?.index ?? text.length;
  const language = languageOfElement(name, text.slice(start, index));
  if (language) lexer.embed(index, end, language);
  else lexer.mark(index, end, BLOCK);
  return end;
}

function markup(name: string, content: Kind): Grammar {
  return {
    name,
    family: content.place === "prose" ? "document" : "data",
    read(lexer) {
      for (let index = 0; ;) {
        lexer.begin(index, content);
        if ((index = endOfMatch(MARKUP, lexer.text, index)) < 0) return;
        const last = EXPRESSIONS[lexer.text.slice(index - 1, index + 1)];
        if (!last) {
          lexer.begin(index - 1, CODE);
          index = readMarkup(lexer, index);
        } else if (content.place === "prose") {
          index = lexer.mark(index - 1, endOfMatch(last, lexer.text, index), EXPRESSION);
        }
      }
    },
  };
}

const VALUE: Kind = { place: "string", form: "text", escapes: "entity" };
export const html = markup("html", { place: "prose", escapes: "entity" });
export const xml = markup("xml", VALUE);
/** Components and templates. Their text has expressions in it, which an entity would break. */
export const template: Grammar = markup("template", EXPRESSION);
