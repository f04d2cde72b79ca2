// Bytes that are text in more than one way. Programs differ in which they take, so each is judged.
import { isInvisible } from "../unicode/properties";
import { stringsIn } from "./broken-utf8";
import { decodeUtf16, utf16OrderOf, utf16Tail, type ByteOrder } from "./utf16";
import type { Decoded } from "./index";

export interface Reading {
  text: string;
  encoding: "utf8" | ByteOrder;
}

/** Read as UTF-16, the ". " of UTF-8 is a right-to-left override. So bytes that are clearly UTF-8 are left out. */
const UTF8_RUN = /(?:[\t\n\r -~]|[\xc2-\xdf][\x80-\xbf]|[\xe0-\xef][\x80-\xbf]{2}){8,1000}/g;

/** The readings besides the one that `decode` gave. Most bytes have none. */
export function otherReadings(bytes: Buffer, { encoding }: Decoded): Reading[] {
  if (encoding === "utf16le" || encoding === "utf16be") {
    const text = stringsIn(bytes);
    return /[^\r\n\ufffd]/.test(text) ? [{ text, encoding: "utf8" }] : [];
  }
  const tail = utf16Tail(bytes);
  const order = tail === undefined ? utf16OrderOf(bytes) : "utf16le";
  if (!order) return [];
  const masked = bytes
    .toString("latin1", tail)
    // The last byte of a run may be the first of a unit.
    .replace(UTF8_RUN, (run) => "\xfd".repeat(run.length - 1) + run.slice(-1));
  const text = decodeUtf16(Buffer.from(masked, "latin1"), order).replaceAll("\ufdfd", "\ufffd");
  return [{ text: bytes.toString("utf8", 0, tail ?? 0) + text.replace(/^\ufeff/, ""), encoding: order }];
}

/** Where invisible characters could stand; `isInvisible` decides. */
const MAYBE_INVISIBLE =
  // eslint-disable-next-line no-misleading-character-class -- each mark is meant alone
  /[\xad\u034f\u061c\u115f\u1160\u17b4\u17b5\u180b-\u180f\u200b-\u200f\u202a-\u202e\u2060-\u206f\u3164\ufe00-\ufe0f\ufeff\uffa0\ufff0-\ufffb]|[\ud82f\ud834\udb40-\udb43][\udc00-\udfff]/g;
/** What it takes to spell three letters: three tags or selectors that each stand for one, or nine digits. */
const WEIGHT = { letter: 3, digit: 1, fewest: 9 };
/** How far apart they may stand. Chance makes them 1 unit in 1,000 of UTF-16, and next to never in UTF-8. */
const REACH = { utf8: 200, utf16le: 4, utf16be: 4 };

export interface Clusters extends Reading {
  /** The same with each cluster at its place, and U+FFFD between. That takes far longer to scan. */
  inPlace(): Reading;
}

/** Only the clusters of invisible characters in a text, with their neighbours; nothing if it has none. */
function clustersIn({ text, encoding }: Reading): Clusters[] {
  const spans: [start: number, end: number][] = [];
  let [start, end, count] = [0, -Infinity, 0];
  const close = (): unknown =>
    count >= WEIGHT.fewest && spans.push([Math.max(spans.at(-1)?.[1] ?? 0, start - 4), end + 2]);
  for (const { 0: character, index } of text.matchAll(MAYBE_INVISIBLE)) {
    if (!isInvisible(character.codePointAt(0) ?? 0)) continue;
    if (index - end > REACH[encoding]) {
      close();
      [start, count] = [index, 0];
    }
    end = index + character.length;
    count += character.length === 2 ? WEIGHT.letter : WEIGHT.digit;
  }
  close();
  const joined = (gap: (length: number) => string): Reading => ({
    text: spans.map(([from, to], i) => gap(from - (spans[i - 1]?.[1] ?? 0)) + text.slice(from, to)).join(""),
    encoding,
  });
  const filler = (length: number): string => "\ufffd".repeat(length);
  if (spans.length === 0) return [];
  return [{ ...joined((length) => filler(Math.min(length, REACH[encoding]))), inPlace: () => joined(filler) }];
}

/** All the places in any bytes where invisible characters could spell a message, in UTF-8 or in UTF-16 at any offset. */
export function payloadReadings(bytes: Buffer): Clusters[] {
  const wide = (["utf16le", "utf16be"] as const).flatMap((encoding) =>
    [0, 1].flatMap((offset) => clustersIn({ text: decodeUtf16(bytes.subarray(offset), encoding), encoding })),
  );
  return [...clustersIn({ text: bytes.toString(), encoding: "utf8" }), ...wide];
}
