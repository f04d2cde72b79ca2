// The blocks of GitHub-flavoured Markdown, from markdown-it. Its tokens are read as they come and not kept.
import MarkdownIt, { type StateBlock, type Token } from "markdown-it";
import footnotes from "markdown-it-footnote";
import { areOptions } from "../../markers";
import { HIDINGS } from "../../passage";
import { cellsOf } from "../../tables";
import { CUT_MARKER } from "../../words";
import type { Found } from "../found";
import { checkParts, LIMITS, PastLimit, type Budget } from "../limits";
import { readFrontMatter } from "./front-matter";
import { Outline, type Leaf } from "./outline";
import { columnsAt, isRow } from "./table";

const CONTAINER = /^(?:blockquote|(?:bullet|ordered)_list|list_item)_(open|close)$/;
/** A fence with its language, which is a word or two. What is longer is not one. */
const OPENING = /^(?:`+|~+)\s*(?:\S{1,24}(?:\s+|$))?/;
const FENCE = /^(?:`+|~+)\s*/;
const LANGUAGE = /^(?:`+|~+)[ \t{.]*([\w+#-]*)/;

const markdown = new MarkdownIt({ html: true, maxNesting: Infinity }).use(footnotes);
markdown.normalizeLink = (address) => address;
markdown.validateLink = () => true;
export const helpers: InstanceType<typeof MarkdownIt>["helpers"] = markdown.helpers;
export const { normalizeReference, unescapeAll } = markdown.utils;

class Reader extends markdown.block.State {
  /** Stands in for every token. */
  readonly #token = new this.Token("", "", 0);
  /** Where the block that is being read begins. */
  #firstLine = 0;
  #start = 0;
  #lastLook = 0;
  #inDefinition = false;
  #inFence = false;
  #afterDefinition = -1;

  constructor(
    source: string,
    private readonly outline: Outline,
    private readonly found: Found,
    private readonly budget: Budget,
  ) {
    super(source, markdown, {}, []);
    // The footnote rule goes past `push`.
    this.tokens.push = (token: Token): number => {
      this.finish();
      if (token.nesting > 0) outline.openFootnote(normalizeReference(String(token.meta?.label)), this.#start);
      else outline.closeFootnote(this.#end());
      return 0;
    };
  }

  /** Called whenever markdown-it tries its rules on a line: to begin a block, or silently to see if one ends. */
  look(line: number, silent: boolean): void {
    const end = this.eMarks[line] as number;
    this.budget.spend(12 + (Math.max(end - this.#lastLook, end - this.#startOf(line)) >> 1));
    this.#lastLook = end;
    if (silent) return;
    this.finish();
    this.#firstLine = line;
    this.#start = this.#startOf(line);
    this.outline.begin(line > 0 && this.isEmpty(line - 1));
  }

  /** The rule for fences asks for their lines, which is the only sign of whether one is closed. */
  override getLines(_begin: number, end: number): string {
    if (this.#inFence) this.#fence(end);
    return "";
  }

  override push(type: string, tag: string, nesting: -1 | 0 | 1): Token {
    this.finish();
    this.budget.spend(2);
    this.level += nesting;
    switch (type) {
      case "paragraph_open":
      case "heading_open":
        this.outline.add(this.#leaf("inline", tag));
        break;
      case "html_block":
        this.outline.add(this.#leaf("html", ""));
        break;
      case "fence":
        this.#inFence = true;
        break;
      case "code_block":
        this.#indented();
        break;
      case "hr":
        this.outline.add(this.#leaf("plain", tag));
        break;
      case "reference_definition":
        this.#inDefinition = true;
        break;
      case "inline":
        break;
      default:
        if (!CONTAINER.test(type)) break;
        if (nesting < 0) this.outline.close();
        else this.outline.open(tag, tag === "li" && this.line > 0 && this.isEmpty(this.line - 1));
    }
    return this.#token;
  }

  readTable(line: number, end: number, silent: boolean): boolean {
    const columns = columnsAt(this, line, end);
    if (columns === 0 || silent) return columns > 0;
    const { parentType } = this;
    this.parentType = "table";
    this.outline.open("table", false);
    this.#row(line, columns);
    for (this.line = line + 2; isRow(this, this.line, end); this.line++) this.#row(this.line, columns);
    this.outline.close();
    this.parentType = parentType;
    return true;
  }

  /** A definition's label and last line are known only after its token has been pushed. */
  finish(): void {
    if (!this.#inDefinition) return;
    this.#inDefinition = false;
    this.#afterDefinition = this.#token.map?.[1] ?? this.line;
    this.outline.define(String(this.#token.meta?.label), this.#leaf("plain", "", this.#afterDefinition));
  }

  #startOf(line: number): number {
    return (this.bMarks[line] as number) + (this.tShift[line] as number);
  }

  /** The end of the last character before a line. */
  #end(line = this.line): number {
    let end = this.eMarks[line - 1] as number;
    while (end > 0 && this.src.charCodeAt(end - 1) <= 0x20) end--;
    return end;
  }

  /** The block's text has blanks for the marks of quotes around it, so that its offsets stay those of the source. */
  #leaf(kind: Leaf["kind"], tag: string, endLine = this.line): Leaf {
    const start = this.#start;
    const end = Math.max(start, this.#end(endLine));
    let text = "";
    let from = start;
    for (let line = this.#firstLine + 1; line < endLine; line++) {
      const lineStart = (this.eMarks[line - 1] as number) + 1;
      const marks = Math.min(this.bMarks[line] as number, end) - lineStart;
      if (marks <= 0) continue;
      text += this.src.slice(from, lineStart) + " ".repeat(marks);
      from = lineStart + marks;
    }
    return { kind, tag, start, end, text: text + this.src.slice(from, end) };
  }

  #lineStart(line: number): number {
    return line === 0 ? 0 : Math.min((this.eMarks[line - 1] as number) + 1, this.src.length);
  }

  #indented(): void {
    // For GitHub, an indented line goes on with the paragraph that a definition began.
    if (this.#firstLine === this.#afterDefinition) return this.outline.add(this.#leaf("inline", "p"));
    const content = { start: this.#start, end: this.#end() };
    this.found.addCode({ kind: "indented", ...content, content });
    this.outline.add({ kind: "plain", tag: "pre", ...content, text: "" });
  }

  /** @param endLine The line after its content. */
  #fence(endLine: number): void {
    this.#inFence = false;
    const start = this.#start;
    const line = this.src.slice(start, this.eMarks[this.#firstLine]).trimEnd();
    const opened = start + line.length;
    const info = line.replace(OPENING, "");
    if (info !== "" && line.replace(FENCE, "") !== CUT_MARKER) {
      const cuts = areOptions(info) ? [] : undefined;
      const span = { start: opened - info.length, end: opened };
      this.found.add({ hiding: HIDINGS.info, ...span, content: info, cuts, deletion: [span] });
    }
    const unclosed = endLine === this.line;
    const content = { start: this.#lineStart(this.#firstLine + 1), end: this.#lineStart(endLine) };
    const end = unclosed ? content.end : this.#end();
    const language = LANGUAGE.exec(line)?.[1]?.toLowerCase();
    this.found.addCode({ kind: line[0] === "~" ? "tildes" : "backticks", start, end, content, language, unclosed });
    this.outline.add({ kind: "plain", tag: "pre", start, end: this.#end(), text: "" });
  }

  #row(line: number, columns: number): void {
    const start = this.#startOf(line);
    const row = this.src.slice(start, this.eMarks[line]);
    const cells = cellsOf(row, LIMITS.parts);
    checkParts(cells.length + 1);
    this.outline.open("tr", false);
    for (const cell of cells.slice(0, columns)) {
      const text = row.slice(cell.start, cell.end);
      this.outline.add({ kind: "inline", tag: "td", start: start + cell.start, end: start + cell.end, text });
    }
    this.outline.close();
    const surplus = row.slice(cells[columns]?.start ?? row.length, cells.at(-1)?.end).trimEnd();
    if (surplus === "") return;
    const end = start + (cells[columns]?.start ?? 0) + surplus.length;
    const content = surplus.trimStart();
    const deletion = [{ start: start + (cells[columns]?.start ?? 0), end: start + row.trimEnd().length }];
    this.found.add({ hiding: HIDINGS.cell, start: end - content.length, end, content, deletion });
  }
}

const { ruler } = markdown.block;
// GitHub makes a table only of what would otherwise be a paragraph.
ruler.before("lheading", "late_table", (state, line, end, silent) => (state as Reader).readTable(line, end, silent), {
  alt: ["paragraph", "reference"],
});
// markdown-it tries its own rule for tables before all others, which makes that the place to watch from.
ruler.at("table", (state: StateBlock, line, _end, silent) => ((state as Reader).look(line, silent), false), {
  alt: ["paragraph", "reference", "blockquote", "list"],
});

function countLines(text: string, mark: string): number {
  let count = 0;
  for (let at = text.indexOf(mark); at >= 0 && count <= LIMITS.lines; at = text.indexOf(mark, at + 1)) count++;
  return count;
}

/** @param wanted Finds the signs for which a block without HTML is kept. */
export function readBlocks(text: string, wanted: RegExp | undefined, found: Found, budget: Budget): Outline {
  const tooLong = (): PastLimit => new PastLimit("it has more than 500,000 lines");
  if (countLines(text, "\r") + countLines(text, "\0") > LIMITS.lines) throw tooLong();
  // Each replacement is as long as what it replaces.
  const source = text.replaceAll("\r\n", " \n").replaceAll("\r", "\n").replaceAll("\0", "\ufffd");
  if (countLines(source, "\n") > LIMITS.lines) throw tooLong();
  const outline = new Outline(wanted);
  const reader = new Reader(source, outline, found, budget);
  markdown.block.tokenize(reader, found.thorough === "elsewhere" ? 0 : readFrontMatter(source, found), reader.lineMax);
  reader.finish();
  return outline;
}
