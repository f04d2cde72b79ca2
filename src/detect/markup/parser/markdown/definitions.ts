// The definitions of links, which the page never shows.
import { HIDINGS, joinParts } from "../../passage";
import { CUT_MARKER } from "../../words";
import type { Found } from "../found";
import type { Leaf, Outline } from "./outline";
import { addAddress, addShownTarget, isWordyLabel, readTarget, unshownPieces } from "./targets";

/** Which links lead to a definition: with a text, without one, and with its label for their text. */
export type Use = Record<"shown" | "empty" | "named", boolean>;

const LABEL = /^\[((?:[^\\\]]|\\[^])*)\]:/;
const BELOW = /^[ \t]*(?:\r\n?|\n)(.*)/;
/** Labels such as `//` and `comment`, and addresses such as `#`, only make it a comment. */
const NO_WORDS = /^(?:comment|[\W_]{0,3})$/i;

/** @param leading Definitions follow it that are in use, and would be text after a line of text. */
function addDefinition(source: string, leaf: Leaf, use: Use | undefined, leading: boolean, found: Found): void {
  const { text, start, end } = leaf;
  const [head = "", label = ""] = LABEL.exec(text) ?? [];
  const below = BELOW.exec(source.slice(end, end + 40))?.[1] ?? "";
  const target = { ...readTarget(text, head.length, start), keepsQuotes: /^\s*["'(]/.test(below) };
  const labelAt = { start, end: start + head.length - 1 };
  const span = { start, end };
  addAddress(text, start, target, found);
  if (found.thorough && use && !use.named && isWordyLabel(label))
    found.add({ hiding: HIDINGS.title, ...labelAt, content: label });
  // Labels that were cut are all alike, and only the first of them is in use.
  const isCut = head === `${CUT_MARKER}:` && target.address.includes("://");
  if (isCut || (use && !use.empty)) return addShownTarget(HIDINGS.title, span, target, undefined, found);

  const words = [label, target.address].filter((part) => !NO_WORDS.test(part));
  const passage = { hiding: HIDINGS.definition, ...span, content: joinParts([...words, target.title]) };
  const pieces = unshownPieces(use?.shown ? { ...target, addressAt: undefined } : target, true);
  // GitHub takes an indented line for text here, and for code once the definition has gone.
  if (use || /^(?: {4}|\t)\s*[^\s[]/.test(below)) return found.add({ ...passage, ...pieces });
  const aboveTag = /^ {0,3}<(?!!--)/.test(below);
  const cuts = leading || aboveTag ? [...(/\s/.test(label) ? [labelAt] : []), ...pieces.cuts] : undefined;
  // Without it, a tag that is alone on the next line would begin a block of HTML, and an empty item may begin no list.
  const opensItem = /[-*+.)] {1,4}$/.test(source.slice(Math.max(0, start - 5), start));
  if ((aboveTag || opensItem) && !isWordyLabel(label))
    return found.add({ ...passage, cuts, deletion: pieces.deletion });
  // Its line goes too, unless that would join what it parts.
  const lineEnd = /^[ \t]*(?:\r\n?|\n)/.exec(source.slice(end, end + 40))?.[0].length ?? 0;
  const opensBlock = /^$|\n\r?\n$/.test(source.slice(Math.max(0, start - 3), start));
  found.add({ ...passage, cuts, deletion: [{ start, end: opensBlock ? end + lineEnd : end }] });
}

export function readDefinitions(source: string, { definitions }: Outline, uses: Map<Leaf, Use>, found: Found): void {
  let needed: Leaf | undefined;
  for (const [, leaf] of definitions.toReversed()) {
    const use = uses.get(leaf);
    const gap = needed && needed.start - leaf.end < 100 ? source.slice(leaf.end, needed.start) : "";
    const leading = /^[ \t]*(?:\r\n?|\n)[ \t>]*$/.test(gap);
    addDefinition(source, leaf, use, leading, found);
    needed = use || leading ? leaf : undefined;
  }
}
