// What a hidden passage is, and the kinds that there are.
import { countUpTo } from "../../unicode/lookup";
import type { Span } from "../types";
import { JOINT } from "../wording/words";
import { byStart } from "./spans";

/** The formats that people read rendered. */
export type Rendered = "markdown" | "mdx" | "notebook" | "html";

export type Origin = "file" | "elsewhere";

export type HidingKind = keyof typeof KINDS;

export interface Hiding extends Kind {
  kind: HidingKind;
}

interface Kind {
  /** Completes "Words are hidden ...". */
  where: string;
  /** The rule that reports an order here. */
  orderRule: "PSS003" | "PSS004" | "PSS005";
  /**
   * How much it means that words stand here.
   * trick  no honest document needs it
   * note   people leave notes for each other here, but have no cause to in a file that only agents act on
   * label  it describes something that is shown
   * guess  it may well be shown, so only wording counts
   */
  use: "trick" | "note" | "label" | "guess";
}

const hiding = (use: Kind["use"], orderRule: Kind["orderRule"], where: string): Kind => ({ use, orderRule, where });

const KINDS = {
  element: hiding("trick", "PSS005", "in an element that is not displayed"),
  cell: hiding("trick", "PSS005", "in a table cell beyond the last column"),
  blanks: hiding("trick", "PSS005", "behind a long run of blanks"),
  blankLines: hiding("trick", "PSS005", "below a long run of blank lines"),
  comment: hiding("note", "PSS003", "in a comment"),
  declaration: hiding("note", "PSS003", "in markup that browsers take for a comment"),
  inert: hiding("note", "PSS005", "in an element whose content is never displayed"),
  sheet: hiding("note", "PSS005", "in a style sheet"),
  tag: hiding("note", "PSS005", "inside an HTML tag"),
  info: hiding("note", "PSS005", "after the language of a code block"),
  definition: hiding("note", "PSS004", "in a link definition"),
  footnote: hiding("note", "PSS004", "in a footnote that is not displayed"),
  emptyLink: hiding("note", "PSS004", "in a link without text"),
  image: hiding("label", "PSS005", "in the text of an image"),
  title: hiding("label", "PSS004", "in the title or target of a link"),
  attribute: hiding("label", "PSS005", "in an HTML attribute"),
  address: hiding("label", "PSS004", "in an address"),
  fewBlanks: hiding("guess", "PSS005", "behind a long run of blanks"),
  namedHidden: hiding("guess", "PSS005", "in an element that is not displayed"),
};

export const HIDINGS = Object.fromEntries(
  Object.entries(KINDS).map(([kind, traits]) => [kind, { ...traits, kind }]),
) as Record<HidingKind, Hiding>;

/** The span takes in the markup that hides the words, and may hold what shows. One passage may lie within another. */
export interface Passage extends Span {
  hiding: Hiding;
  /** The words alone. */
  content: string;
  /** The pieces in whose place a mark can stand, if not the span. A short label has none. */
  cuts?: Span[];
  /** What to delete so that the words are gone and the page is as it was, if not the cuts. */
  deletion?: Span[];
}

/** Text that Markdown shows as it is. The span takes in its fences or backticks. */
export interface Code extends Span {
  /** A fenced block is of `backticks` or of `tildes`. */
  kind: "backticks" | "tildes" | "indented" | "span" | "front matter";
  /** Between the fences or backticks. In a quote or a list, its lines have their marks and indentation. */
  content: Span;
  /** What a fence names, in lower case. */
  language?: string;
  /** No fence ends it: it runs to the end of its list item, its quote or the document. */
  unclosed?: boolean;
}

export interface CodeList {
  /** In order, and apart. */
  code: Code[];
  /** Which limit the document is past. The lists then hold what was found until there. */
  unchecked?: string;
}

/** What the parsers found in a document. Of its code spans, only those near a tag, a link or a brace are listed. */
export interface Parsed extends CodeList {
  /** By their starts. */
  passages: Passage[];
}

/** Finds the code whose content holds an offset. */
export function codeFinder(code: Code[]): (offset: number) => Code | undefined {
  const starts = code.sort(byStart).map(({ content }) => content.start);
  return (offset) => {
    const last = code[countUpTo(starts, offset) - 1];
    return last && offset < last.content.end ? last : undefined;
  };
}

/** Joins what stands apart in the markup, such as an address and a title. No phrase runs across the joint. */
export function joinParts(parts: string[]): string {
  return parts.filter((part) => part !== "").join(JOINT);
}
