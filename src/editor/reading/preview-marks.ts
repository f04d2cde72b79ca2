// Puts marks into a Markdown page as markdown-it renders it. It knows nothing of the editor.
import type { MarkdownIt, Token } from "markdown-it";
import type { Mark } from "../../detect/reveal/marks";

/** A page may bring styles of its own, which must not hide the marks. */
const STYLE = "display:block!important;visibility:visible!important;opacity:1!important";

/** The index of the token that a line's mark goes before. The mark follows a plain paragraph, and precedes whatever may hide it. */
function placeOf(tokens: Token[], line: number, from: number): number {
  for (let i = from; i < tokens.length; i++) {
    const { map, nesting, type, children } = tokens[i] as Token;
    if (!map || line >= map[1]) continue;
    if (line < map[0]) return i;
    // The cells of a table have no lines of their own.
    if (type === "tr_open") return Math.min(i + 2, tokens.length);
    if (nesting !== 0) continue;
    return type === "inline" && !children?.some((it) => it.type === "html_inline") ? i + 1 : i;
  }
  return tokens.length;
}

/** @param marksOf Gives a page's marks in the order of their lines. */
export function markHiddenText(md: MarkdownIt, marksOf: (source: string, env: unknown) => Mark[]): MarkdownIt {
  // VS Code parses once and keeps the tokens. Only when it renders them does it say which document they are of.
  const parsed = new WeakMap<
    Token[],
    { source: string; Token: new (type: string, tag: string, nesting: 0) => Token }
  >();
  md.core.ruler.push("plainsight", ({ tokens, src, inlineMode, Token }) => {
    if (!inlineMode) parsed.set(tokens, { source: src, Token });
  });

  const { escapeHtml } = md.utils;
  const html = ({ label, text }: Mark): string =>
    `<span class="plainsight-hidden" role="note" style="${STYLE}">` +
    `<strong>${escapeHtml(label)}</strong> ${escapeHtml(text)}</span>`;
  md.renderer.rules.plainsight_mark = (tokens, i) => tokens[i]?.content ?? "";

  const render = md.renderer.render.bind(md.renderer);
  md.renderer.render = (tokens, options, env) => {
    const page = parsed.get(tokens);
    const marks = page ? marksOf(page.source, env) : [];
    if (!page || marks.length === 0) return render(tokens, options, env);
    const parts: Token[][] = [];
    let [done, from] = [0, 0];
    for (const mark of marks) {
      const place = Math.max(done, placeOf(tokens, mark.line, from));
      const token = Object.assign(new page.Token("plainsight_mark", "", 0), { content: html(mark) });
      parts.push(tokens.slice(done, place), [token]);
      [done, from] = [place, Math.max(0, place - 2)];
    }
    return render([...parts.flat(), ...tokens.slice(done)], options, env);
  };
  return md;
}
