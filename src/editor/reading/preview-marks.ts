// Puts marks into a Markdown page as markdown-it renders it. It knows nothing of the editor.
import type { MarkdownIt, Token } from "markdown-it";
import type { Mark } from "../../detect/reveal/marks";
import { markHtml, summaryHtml } from "./preview-html";

const MARK = "plainsight_mark";

type TokenClass = new (type: string, tag: string, nesting: 0) => Token;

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

function made(Token: TokenClass, type: string, content: string): Token {
  return Object.assign(new Token(type, "", 0), { content });
}

/** The children of an inline token with a mark behind the first unmarked use of its word, if they hold one. */
function withMarkedWord(children: Token[], word: string, html: string, Token: TokenClass): Token[] | undefined {
  const index = children.findIndex(
    (it, i) => /^(?:text|code_inline)$/.test(it.type) && it.content.includes(word) && children[i + 1]?.type !== MARK,
  );
  const child = children[index];
  if (!child) return undefined;
  if (child.type !== "text") return children.toSpliced(index + 1, 0, made(Token, MARK, html));
  const end = child.content.indexOf(word) + word.length;
  const [head, tail] = [child.content.slice(0, end), child.content.slice(end)];
  return children.toSpliced(index, 1, made(Token, "text", head), made(Token, MARK, html), made(Token, "text", tail));
}

/** Puts a mark beside its word, in a copy of the token that holds it. VS Code renders the same tokens again. */
function markWord(tokens: Token[], place: number, word: string, html: string, Token: TokenClass): boolean {
  // A place is just before or after a block's text, or at the first cell of a row.
  const isInRow = tokens[place - 2]?.type === "tr_open";
  for (
    let i = Math.max(0, place - 1);
    i < tokens.length && (i <= place || (isInRow && tokens[i]?.type !== "tr_close"));
    i++
  ) {
    const children = withMarkedWord(tokens[i]?.children ?? [], word, html, Token);
    if (!children) continue;
    tokens[i] = Object.assign(made(Token, "inline", ""), tokens[i], { children });
    return true;
  }
  return false;
}

function withMarks(given: Token[], marks: Mark[], Token: TokenClass): Token[] {
  const tokens = [...given];
  const blocks: [place: number, html: string][] = [[0, summaryHtml(marks)]];
  let place = 0;
  for (const [number, mark] of marks.entries()) {
    if (mark.kind === "notice") continue;
    const own = placeOf(tokens, mark.line, Math.max(0, place - 2));
    place = Math.max(place, own);
    if (!mark.word || !markWord(tokens, own, mark.word, markHtml(mark, number, true), Token))
      blocks.push([place, markHtml(mark, number, false)]);
  }
  return blocks.flatMap(([from, html], i) => [made(Token, MARK, html), ...tokens.slice(from, blocks[i + 1]?.[0])]);
}

/** @param marksOf Gives a page's marks in the order of their lines. */
export function markHiddenText(md: MarkdownIt, marksOf: (source: string, env: unknown) => Mark[]): MarkdownIt {
  // VS Code parses once and keeps the tokens. Only when it renders them does it say which document they are of.
  const parsed = new WeakMap<Token[], { source: string; Token: TokenClass }>();
  md.core.ruler.push("plainsight", ({ tokens, src, inlineMode, Token }) => {
    if (!inlineMode) parsed.set(tokens, { source: src, Token });
  });
  md.renderer.rules[MARK] = (tokens, i) => tokens[i]?.content ?? "";

  const render = md.renderer.render.bind(md.renderer);
  md.renderer.render = (tokens, options, env) => {
    const page = parsed.get(tokens);
    const marks = page ? marksOf(page.source, env) : [];
    return render(page && marks.length > 0 ? withMarks(tokens, marks, page.Token) : tokens, options, env);
  };
  return md;
}
