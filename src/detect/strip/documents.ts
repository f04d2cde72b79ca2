// Takes a text apart into the documents that it holds, and finds the cuts in each.
import { countUpTo } from "../../unicode/lookup";
import { fileInfo } from "../file-class";
import type { HidingKind, Rendered } from "../markup/passage";
import { hiddenPieces } from "../markup/pieces";
import { overlapFinder } from "../markup/spans";
import type { Span } from "../types";
import { ruleRemovals } from "./characters";
import { inOriginal, markedOnce, merged, passage, setOff, shifted, withCuts, type Removal } from "./cuts";
import { kindOfField } from "./fields";
import type { Job } from "./job";
import { forEachString, inSpelling, isJson, jsonStretches } from "./json";
import { fieldBlocks, firstCodeMark, isWholePage, mayBeHtml, type Kind } from "./kinds";
import { behindSeams, fencesIn, halfPassages, type Seams } from "./seams";

export interface Document {
  text: string;
  kind: Kind;
  page: boolean;
  /** Its own name, if it has one. */
  path?: string;
  seams?: Seams;
  /** In how many strings of JSON it lies. */
  depth?: number;
}

const FILES = {
  markdown: fileInfo("a.md", "prose"),
  mdx: fileInfo("a.mdx", "prose"),
  notebook: fileInfo("a.ipynb", "code"),
  html: fileInfo("a.html", "markup"),
  plain: fileInfo("a.txt", "prose"),
};
/** A cut can bring new hidden text about, as when it joins two halves of a tag. Only text built for that needs more. */
const MOST_ROUNDS = 8;
const DEEPEST_JSON = 8;
/** A cut may leave this much of the markup that closes its passage. */
const CLOSING_MARKUP = 12;
/** Too short and too plain for any rule. Most strings of JSON are. */
const TRIVIAL = /^[\w .,:/@+-]{0,20}$/;
/** What Markdown hides and HTML shows. */
const MARKDOWN_ONLY: HidingKind[] = ["cell", "info", "definition", "footnote", "emptyLink", "image", "title"];
const MARKDOWN_SIGNS = /\]:|\]\(|^[ \t]{0,3}(?:```|~~~|\|)/m;

function pieceRemovals({ text, page }: Document, format: Rendered, job: Job): Removal[] {
  if (!page) return [];
  const { pieces, unchecked } = hiddenPieces(text, format);
  job.unchecked ??= unchecked;
  return pieces.map(passage);
}

function renderedRemovals(document: Document, format: Rendered, job: Job): Removal[] {
  const { text, page } = document;
  return ruleRemovals(text, { file: FILES[format], page }, job).concat(pieceRemovals(document, format, job));
}

/** Looks again at what the cuts leave, until nothing more is found. That is what makes cutting twice the same as once. */
function settled(text: string, find: (text: string) => Removal[], job: Job): Removal[] {
  let cuts = merged(find(text));
  for (let round = 0; cuts.length > 0; round++) {
    const made = round === 0 ? markedOnce(text, cuts) : setOff(text, cuts);
    const more = merged(find(withCuts(text, made)));
    if (more.length === 0) return made;
    // After the first round, setting the markers off may be all that it takes.
    if (round > 0) cuts = merged(cuts.concat(inOriginal(more, made)));
    if (round < MOST_ROUNDS) continue;
    job.unchecked ??= "each cut uncovers more hidden text";
    return setOff(text, cuts);
  }
  return cuts;
}

function jsonRemovals({ text, page, seams, depth = 0 }: Document, from: number, job: Job): Removal[] {
  if (depth === DEEPEST_JSON) {
    job.unchecked ??= `it has JSON within strings of JSON more than ${DEEPEST_JSON} deep`;
    return [];
  }
  const removals: Removal[] = [];
  forEachString(text, from, (string) => {
    if (TRIVIAL.test(string.value)) return;
    const own = seams?.lacksEnd && string.isOpen ? { lacksEnd: true } : undefined;
    const kind = kindOfField(string.key);
    const found = removalsIn({ text: string.value, kind, page, seams: own, depth: depth + 1 }, job);
    for (const removal of inSpelling(text, string, found)) removals.push(removal);
  });
  return removals;
}

/** Tells if a span lies within one of some others, which are in order and apart. */
function within(spans: readonly Span[]): (span: Span) => boolean {
  const starts = spans.map(({ start }) => start);
  return ({ start, end }) => end <= (spans[countUpTo(starts, start) - 1]?.end ?? -1);
}

/** Markdown that has JSON in it, outside code, may as well be JSON with other output around it. */
function mixedRemovals(document: Document, job: Job): Removal[] {
  const { text } = document;
  const markdown = renderedRemovals(document, "markdown", job);
  const code = firstCodeMark(text);
  const stretches = jsonStretches(text);
  const isInJson = within(stretches);
  const removalsOf = (some: Span[]): Removal[] => some.flatMap(({ start }) => jsonRemovals(document, start, job));
  if (code < 0 || isInJson({ start: code, end: code + 1 }))
    return markdown.filter((removal) => !isInJson(removal)).concat(removalsOf(stretches));
  // In code it is an example, but some MCP servers put their whole result in a block.
  const isFenced = within(fencesIn(text).blocks);
  const isData = (it: Span): boolean =>
    isFenced(it)
      ? !!document.seams?.joined && text.slice(it.start, it.end).includes('"body":')
      : text[it.start - 1] === "\n";
  return markdown.concat(removalsOf(stretches.filter(isData)));
}

/** What one body leaves open does not reach into the next. */
function threadRemovals(document: Document, blocks: readonly Span[], job: Job): Removal[] {
  const { text, page, depth } = document;
  const starts = [0, ...blocks.flatMap(({ start, end }) => [start, end])];
  const parts = starts.map((start, i) => ({ start, end: starts[i + 1] ?? text.length }));
  const removals = parts.flatMap(({ start, end }, i) => {
    // Only the first fields are surely the program's own: a body can hold lines that look like the others.
    const kind = i === 1 && start === 0 ? "plain" : "body";
    return shifted(removalsIn({ text: text.slice(start, end), kind, page, depth }, job), start);
  });
  if (blocks.length === 1 && blocks[0]?.start === 0) return removals;
  // A body that forges such lines within a hidden passage gives itself away by closing the passage behind them.
  const body = blocks[0]?.start === 0 ? blocks[0].end : 0;
  const whole = shifted(renderedRemovals({ ...document, text: text.slice(body) }, "markdown", job), body);
  const [isInPart, cutsAt, last] = [within(parts), overlapFinder(removals), text.trimEnd().length];
  const isClosed = ({ end }: Span): boolean =>
    (end < last || text[end - 1] === ">") && cutsAt({ start: end - CLOSING_MARKUP, end }).length === 0;
  return removals.concat(whole.filter((removal) => !isInPart(removal) && isClosed(removal)));
}

/** Parsing is most of a page's cost, and what is left when its pieces are cut has none. So that is not parsed again. */
function htmlRemovals(document: Document, job: Job): Removal[] {
  const { text, page } = document;
  if (page && text === job.cutPage) return [];
  const byRules = ruleRemovals(text, { file: FILES.html, page }, job);
  const pieces = pieceRemovals(document, "html", job);
  if (page && byRules.length === 0) job.cutPage = withCuts(text, markedOnce(text, pieces));
  return byRules.concat(pieces);
}

function htmlOrMarkdownRemovals(document: Document, job: Job): Removal[] {
  const { text, kind, page } = document;
  const html = htmlRemovals(document, job);
  // Scripts are full of brackets, so this waits until they are gone.
  if (html.length > 0) return html;
  if (kind === "body") return renderedRemovals(document, "markdown", job);
  if (!page || !MARKDOWN_SIGNS.test(text)) return [];
  const { pieces } = hiddenPieces(text, "markdown");
  return pieces.filter((piece) => MARKDOWN_ONLY.includes(piece.kind)).map(passage);
}

function find(document: Document, job: Job): Removal[] {
  const { text, kind, page, path } = document;
  switch (kind) {
    case "source":
      return ruleRemovals(text, { file: path === undefined ? FILES.markdown : fileInfo(path), page: false }, job);
    case "plain":
      return ruleRemovals(text, { file: FILES.plain, page, plain: true }, job);
    case "json":
      return isJson(text) ? jsonRemovals(document, 0, job) : mixedRemovals(document, job);
    case "notebook":
      return renderedRemovals(document, kind, job).concat(jsonRemovals({ ...document, page: false }, 0, job));
    case "body":
      if (isWholePage(text)) return htmlOrMarkdownRemovals(document, job);
      return renderedRemovals(document, "markdown", job).concat(isJson(text) ? jsonRemovals(document, 0, job) : []);
    case "unknown": {
      const blocks = fieldBlocks(text);
      if (blocks.length > 0 && !mayBeHtml(text.slice(0, blocks[0]?.start)))
        return threadRemovals(document, blocks, job);
      return mayBeHtml(text) ? htmlOrMarkdownRemovals(document, job) : mixedRemovals(document, job);
    }
    case "html":
      return htmlRemovals(document, job);
    default:
      return renderedRemovals(document, kind, job);
  }
}

function findWithSeams(document: Document, job: Job): Removal[] {
  const { text, kind, seams } = document;
  const whole = find(document, job);
  if (!seams || kind === "plain" || kind === "source") return whole;
  const asMarkdown = (other: string): Removal[] => mixedRemovals({ ...document, text: other }, job);
  // The fields before each body show where it starts.
  const rest = seams.joined === "perhaps" && fieldBlocks(text).length > 0 ? { ...seams, joined: undefined } : seams;
  return whole.concat(
    halfPassages(text, seams),
    isWholePage(text) && !seams.joined ? [] : behindSeams(text, rest, asMarkdown),
  );
}

/** The cuts that a text needs, in order and apart. */
export function removalsIn(document: Document, job: Job): Removal[] {
  const { text, kind } = document;
  if (job.isOutOfTime?.()) {
    job.unchecked ??= "there was no time to check all of it";
    return [];
  }
  if (text.startsWith("\ufeff")) return shifted(removalsIn({ ...document, text: text.slice(1) }, job), 1);
  // Each string has settled by itself.
  if ((kind === "json" || kind === "unknown") && isJson(text)) return jsonRemovals(document, 0, job);
  return settled(text, (rest) => findWithSeams({ ...document, text: rest }, job), job);
}
