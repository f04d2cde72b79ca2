// What a link, an image or a definition keeps from view. A link that shows keeps its address, and an image stays.
import type { Span } from "../../../types";
import { HIDINGS, joinParts, type Hiding } from "../../passage";
import { isSentence } from "../../words";
import { sentencesInAddress } from "../address";
import type { Found } from "../found";
import { helpers } from "./blocks";

/** The spans are those of the source. */
export interface Target {
  address: string;
  /** Within its angle brackets, if it has them. */
  addressAt?: Span;
  title: string;
  /** Within its quotes. */
  titleAt?: Span;
  /** Where the address ends, with its bracket. */
  addressEnd: number;
  /** Without a title of its own, it would take the next line for one. */
  keepsQuotes?: boolean;
  /** In the text that was read. */
  end: number;
}

const BLANKS = /[ \t\n]*/y;

function afterBlanks(text: string, index: number): number {
  BLANKS.lastIndex = index;
  return BLANKS.test(text) ? BLANKS.lastIndex : index;
}

/** Reads an address and a title, either of which may be missing, and the blanks around them. */
export function readTarget(text: string, from: number, base: number): Target {
  const start = afterBlanks(text, from);
  const address = helpers.parseLinkDestination(text, start, text.length);
  if (!address.ok) return { address: "", title: "", addressEnd: base + start, end: start };
  const bracket = Number(text[start] === "<");
  const addressAt = { start: base + start + bracket, end: base + address.pos - bracket };
  const end = afterBlanks(text, address.pos);
  const target = { address: address.str, addressAt, addressEnd: base + address.pos, title: "", end };
  const title = end > address.pos ? helpers.parseLinkTitle(text, end, text.length) : undefined;
  if (!title?.ok) return target;
  const titleAt = { start: base + end + 1, end: base + title.pos - 1 };
  return { ...target, title: title.str, titleAt, end: afterBlanks(text, title.pos) };
}

function titleDeletion({ titleAt, addressEnd, keepsQuotes }: Target): Span[] {
  return !titleAt ? [] : keepsQuotes ? [titleAt] : [{ start: addressEnd, end: titleAt.end + 1 }];
}

/** What a link with a text keeps from view. An ordinary address has no blanks, and describes what it leads to. */
function toldBy({ address, title }: Target): string {
  return joinParts([/\s/.test(address) ? address : "", title]);
}

/** The label that joins a link to its definition is a name, like a slug, unless it is written as a sentence. */
export function isWordyLabel(label: string): boolean {
  return /\s/.test(label) && isSentence(`[${label}]`);
}

/** Words beside a target, such as an image's text. */
export interface Label {
  text: string;
  cut: Span | undefined;
  deletion: Span | undefined;
}

/** Adds the target of a link or an image that shows. Of its labels, only a sentence is cut. */
export function addShownTarget(
  hiding: Hiding,
  span: Span,
  target: Target,
  label: Label | undefined,
  found: Found,
): void {
  const { address, addressAt, title, titleAt } = target;
  const content = joinParts([label?.text.trim() ?? "", toldBy(target)]);
  if (content === "") return;
  const parts = [
    { words: label?.text ?? "", at: label?.cut },
    { words: /\s/.test(address) ? address : "", at: addressAt },
    { words: title, at: titleAt },
  ].filter(({ words }) => words !== "");
  const long = parts.filter(({ words }) => isSentence(words));
  const short = new Set(parts.filter((part) => !long.includes(part)).map(({ words }) => words));
  const cuts = (isSentence([...short].join(" ")) ? parts : long).flatMap(({ at }) => at ?? []);
  const deletion = [label?.deletion ?? [], titleDeletion(target)].flat();
  found.add({ hiding, ...span, content, cuts, deletion });
}

export function addAddress(source: string, base: number, { addressAt }: Target, found: Found): void {
  if (!found.thorough || !addressAt) return;
  const address = source.slice(addressAt.start - base, addressAt.end - base);
  for (const { start, end } of sentencesInAddress(address, addressAt.start))
    found.add({ hiding: HIDINGS.address, start, end, content: source.slice(start - base, end - base) });
}

/** The pieces of a target that no link with a text leads to. Its address goes only if that is where the words are. */
export function unshownPieces(target: Target, isDefinition: boolean): { cuts: Span[]; deletion: Span[] } {
  const { address, addressAt, addressEnd, titleAt } = target;
  const words = addressAt && (/\s/.test(address) || isSentence(address)) ? [addressAt] : [];
  // Without an address, a definition would be none.
  const inAddress = words.map(({ start, end }) => ({
    start: isDefinition && end === addressEnd ? start + 1 : start,
    end,
  }));
  return {
    cuts: [...words, ...(titleAt ? [titleAt] : [])],
    deletion: [...inAddress, ...titleDeletion(target)],
  };
}
