import type { Region, Syntax } from "../syntax";
import type { Edit, Span } from "../types";

/** A space or sign that is not ASCII, and what surrounds it. */
export interface Spot extends Span {
  text: string;
  syntax: Syntax;
  region: Region;
  /** The nearer part of its line, on either side. */
  before: string;
  after: string;
}

/** What is wrong at a spot. The finding reaches from the spot's start to the end of the last edit. */
export interface Mistake {
  edits: Edit[];
  /** Why the program may have worked as it is. */
  risk?: string;
  /** The language accepts it. */
  slip?: boolean;
}

export const MAY_BE_VALUE = "it may be part of a value";
export const MAY_BE_NAME = "it may be part of a name";

/** Languages that have no use for such a character in code, so that a program with one cannot have run. */
export const STRICT = new Set(
  "c java go rust python javascript typescript csharp zig lua json toml hcl xml".split(" "),
);

export function replacing({ start, end }: Span, text: string, risk?: string): Mistake {
  return { edits: [{ start, end, text }], risk };
}

/** True inside a tag of HTML or XML, other than a declaration or processing instruction, which hold free text. */
export function inTag({ before }: Spot): boolean {
  return !/<[!?][^<>]*$/.test(before);
}

export function isPage({ language }: Region): boolean {
  return ["html", "xml", "template"].includes(language.name);
}
