// What a hidden passage is, and the kinds that there are.
import type { Span } from "../types";
import { JOINT } from "../wording/separators";

/** The formats that people read rendered. */
export type Rendered = "markdown" | "mdx" | "notebook" | "html";

export interface Hiding {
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

const hiding = (use: Hiding["use"], orderRule: Hiding["orderRule"], where: string): Hiding => ({
  use,
  orderRule,
  where,
});

export const HIDINGS = {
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
  fewBlanks: hiding("guess", "PSS005", "behind a long run of blanks"),
  namedHidden: hiding("guess", "PSS005", "in an element that is not displayed"),
};

/** The span takes in the markup that hides the words. One passage may lie within another. */
export interface Passage extends Span {
  hiding: Hiding;
  /** The words alone. */
  content: string;
}

/** What the parsers found in a document. */
export interface Parsed {
  /** By their starts. */
  passages: Passage[];
  /** The starts and ends of code spans and code blocks in turn, ascending. */
  code: number[];
  /** Which limit the document is past. The lists then hold what was found until there. */
  unchecked?: string;
}

/** Joins what stands apart in the markup, such as an address and a title. No phrase runs across the joint. */
export function joinParts(parts: string[]): string {
  return parts.filter((part) => part !== "").join(JOINT);
}

export function byStart(a: Span, b: Span): number {
  return a.start - b.start || b.end - a.end;
}
