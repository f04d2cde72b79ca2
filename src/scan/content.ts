// The one way from bytes to findings.
import { isUtf8 } from "node:buffer";
import { traitsOf } from "../detect/catalog";
import { isAgentFile, type FileInfo } from "../detect/file-class";
import { isPlain, siftBytes } from "../detect/first-pass";
import { cleanResult, isClean, SHARED_CLEAN } from "../detect/result";
import { languageOfPath } from "../detect/syntax/file-types";
import type { FilteredThreatsResult, Threat } from "../detect/types";
import { decode } from "../encoding";
import { junkIn, stringsIn } from "../encoding/broken-utf8";
import { otherReadings, payloadReadings, type Reading } from "../encoding/readings";
import { inTime } from "../system/deadline";
import { errorMessage } from "../system/errors";
import { tooLarge } from "../sources/skipped";
import { COMPILED } from "../sources/unread";
import type { Checked } from "./report";
import { detectWithinHeap } from "./threads/within-heap";

export type Content = Uint8Array | string;

/** How a rule gives bytes that are not text. */
const IN_HEX = /^[\da-f ]+$/;
/** The smallest pictures and compiled files have about this many bytes that are not text. */
const FEWEST_BINARY_BYTES = 64;

/** The result before policy, in the class that is given. It does not throw. A clean result may be shared, and frozen. */
export function examineContent(content: Content, file: FileInfo, maxFileSize: number): Checked {
  if (Buffer.byteLength(content) > maxFileSize) return tooLarge(maxFileSize);
  try {
    return inTime(() => {
      if (typeof content !== "string")
        return examineBytes(
          Buffer.isBuffer(content) ? content : Buffer.from(content.buffer, content.byteOffset, content.length),
          file,
        );
      return content.startsWith("\ufeff")
        ? detectWithinHeap(content.slice(1), { ...file, bom: true })
        : detectWithinHeap(content, file);
    });
  } catch (error) {
    return { reason: "scan failed", detail: errorMessage(error) };
  }
}

function examineBytes(bytes: Buffer, file: FileInfo): Checked {
  const marked = bytes[0] === 0xef && bytes[1] === 0xbb && bytes[2] === 0xbf;
  // Most files are shown to be clean by their bytes, and need no decoding.
  const sifted = !marked && isUtf8(bytes) ? siftBytes(bytes) : undefined;
  if (sifted && isPlain(sifted, file, () => bytes.toString())) return SHARED_CLEAN;
  let decoded = decode(bytes, false);
  if (file.fileClass === "agent" && (decoded === "binary" || (COMPILED.test(file.path) && bytes.includes(0)))) {
    if (isSourceOrProse(file.path)) decoded = decode(bytes, true);
    else {
      // A few bytes in front of a text do not make a font, a picture or a program of it.
      const isText = junkIn(bytes, FEWEST_BINARY_BYTES) < FEWEST_BINARY_BYTES;
      return withPayloads(
        withReadings(cleanResult(), isText ? [{ text: stringsIn(bytes), encoding: "utf8" }] : [], file),
        bytes,
        file,
      );
    }
  }
  if (typeof decoded === "string") return { reason: decoded };
  const utf8 = decoded.encoding === "utf8";
  const result = detectWithinHeap(decoded.text, { ...file, bom: decoded.bom && utf8 }, utf8 ? sifted : undefined);
  if (utf8 && !bytes.includes(0)) return result;
  return withPayloads(withReadings(result, otherReadings(bytes, decoded), file), bytes, file);
}

/** For bytes whose text is not read. */
export function payloadsIn(bytes: Buffer, file: FileInfo): FilteredThreatsResult {
  return inTime(() => withPayloads(cleanResult(), bytes, file));
}

function isSourceOrProse(relPath: string): boolean {
  const name = relPath.slice(relPath.lastIndexOf("/") + 1);
  return !COMPILED.test(name) && (languageOfPath(name) !== undefined || isAgentFile(name));
}

/** Tables of code points are runs of invisible characters too, but they spell no words. */
function isPayload({ ruleId, decodedPayload = "" }: Threat): boolean {
  // eslint-disable-next-line no-control-regex -- control characters are what text lacks
  const readable = decodedPayload.replace(/[\x00-\x08\x0b\x0c\x0e-\x1f\ufffd]/g, "");
  const { hiddenMessage } = traitsOf(ruleId);
  return (
    hiddenMessage === "always" &&
    !IN_HEX.test(decodedPayload) &&
    readable.trim().length >= 3 &&
    readable.length >= decodedPayload.length * 0.9
  );
}

function withPayloads(result: FilteredThreatsResult, bytes: Buffer, file: FileInfo): FilteredThreatsResult {
  // Without a name, no markup or syntax is read into it.
  const bare = { path: "", fileClass: file.fileClass };
  const readings = payloadReadings(bytes)
    .filter((clusters) => !isClean(withReadings(cleanResult(), [clusters], bare, isPayload)))
    .map((clusters) => clusters.inPlace());
  return withReadings(result, readings, bare, isPayload);
}

/** Adds what only other readings show. No edit of the text mends that, and no directive in them counts. */
function withReadings(
  result: FilteredThreatsResult,
  readings: Reading[],
  file: FileInfo,
  wanted = ({ severity }: Threat): boolean => severity !== "LOW",
): FilteredThreatsResult {
  const keyOf = ({ ruleId, decodedPayload, digest }: Threat): string => `${ruleId} ${decodedPayload ?? digest}`;
  for (const { text, encoding } of readings) {
    const known = new Set([...result.threats, ...result.ignoredThreats].map(keyOf));
    const { threats, ignoredThreats, omitted = [], unchecked } = detectWithinHeap(text, { ...file, bom: false });
    const note = (words: string): string => `Read as ${encoding === "utf8" ? "UTF-8" : "UTF-16"}: ${words}`;
    for (const { fixable, unsafeFix, escapable, deletable, pieces, ...threat } of [...threats, ...ignoredThreats]) {
      if (!wanted(threat) || known.has(keyOf(threat))) continue;
      result.threats.push({
        ...threat,
        message: note(threat.message),
        ...(threat.summary && { summary: note(threat.summary) }),
      });
    }
    // A flood of false payloads must not push a real one out unseen.
    const flooded = omitted.some(({ ruleId }) => traitsOf(ruleId).hiddenMessage === "always");
    const why = flooded ? note("it has more hidden runs than can be listed") : unchecked;
    if (why !== undefined) result.unchecked ??= why;
  }
  return result;
}
