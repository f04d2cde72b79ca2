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
  /[\xad\u034f\u061c\u115f\u1160\u17b4\u17b5\u180b-\u180f\u200b-\u200f\u202a-\u202e\u2060-\u206f\u3164\ufe00-\ufe0f\ufeff\uffa0\ufff0-\ufffb]|[\ud82f\ud834\udb40-\udb43][\udc00-\udfff]/g;
/** Fewer invisible characters spell nothing. */
const FEWEST = 3;
/** How far apart they may stand. Chance makes them 1 unit in 1,000 of UTF-16, and next to never in UTF-8. */
const REACH = { utf8: 200, utf16le: 4, utf16be: 4 };

/** The text with U+FFFD for all but its clusters of invisible characters and their neighbours; nothing if it has none. */
function clustersIn({ text, encoding }: Reading): Reading[] {
  const reach = REACH[encoding];
  let kept = "";
  let cluster = { start: 0, end: -Infinity, count: 0 };
  const close = (): void => {
    const start = Math.max(kept.length, cluster.start - 4);
    if (cluster.count >= FEWEST) kept += "\ufffd".repeat(start - kept.length) + text.slice(start, cluster.end + 2);
  };
  for (const { 0: character, index } of text.matchAll(MAYBE_INVISIBLE)) {
    if (!isInvisible(character.codePointAt(0) ?? 0)) continue;
    if (index - cluster.end > reach) {
      close();
      cluster = { start: index, end: index, count: 0 };
    }
    cluster.end = index + character.length;
    cluster.count++;
  }
  close();
  return kept === "" ? [] : [{ text: kept, encoding }];
}

/** All the places in any bytes where invisible characters could spell a message, in UTF-8 or in UTF-16 at any offset. */
export function payloadReadings(bytes: Buffer): Reading[] {
  const wide = (["utf16le", "utf16be"] as const).flatMap((encoding) =>
    [0, 1].flatMap((offset) => clustersIn({ text: decodeUtf16(bytes.subarray(offset), encoding), encoding })),
  );
  return [...clustersIn({ text: bytes.toString(), encoding: "utf8" }), ...wide];
}
