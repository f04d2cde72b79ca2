// What MDX adds to Markdown's ways of hiding: comments and styles as JavaScript writes them.
import { matchesIn } from "../../../text";
import { codeFinder, HIDINGS } from "../../passage";
import type { Found } from "../found";
import { checkParts, type Budget } from "../limits";

const STYLE = /style=\{\s?\{([^{}<>]{1,2000})\}\s?\}/g;
const COMMENT = /\{\s{0,80}\/([*/])/g;

/** The text with `style={{ fontSize: 0 }}` spelled as in HTML, and as long as it was. */
export function withHtmlStyles(text: string, budget: Budget): string {
  let result = "";
  let count = 0;
  for (const { 0: whole, 1: object = "", index } of matchesIn(text, STYLE)) {
    checkParts(++count);
    budget.spend(10 * whole.length);
    const css = object
      .replace(/,(?=\s*["']?[\w-]+["']?\s*:)|,\s*$/g, ";")
      .replace(/["'`]|(?<![\w%)])\s+|\s+(?![\w.-])/g, "")
      .replace(/(?<=[a-z])[A-Z](?=[a-zA-Z]{0,40}:)/g, "-$&");
    result += `${text.slice(result.length, index)}${`style="${css.slice(0, whole.length - 8)}"`.padEnd(whole.length)}`;
  }
  return result + text.slice(result.length);
}

export function addExpressionComments(text: string, found: Found): void {
  const codeAt = codeFinder(found.code);
  COMMENT.lastIndex = 0;
  for (let match; (match = COMMENT.exec(text));) {
    if (codeAt(match.index)) continue;
    const from = COMMENT.lastIndex;
    const close = text.indexOf(match[1] === "*" ? "*/" : "\n", from);
    const end = close < 0 ? 0 : text.indexOf("}", close) + 1;
    if (end === 0) return;
    const content = text.slice(from, end - 1).trim();
    const words = content.endsWith("*/") ? content.slice(0, -2).trim() : content;
    found.add({ hiding: HIDINGS.comment, start: match.index, end, content: words });
    COMMENT.lastIndex = end;
  }
}
