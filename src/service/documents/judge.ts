// What is found in a document. Agents read a file's bytes, and the editor may show something else: a workspace can
// set any encoding.
import type { FileInfo } from "../../detect/file-class";
import type { FilteredThreatsResult, Threat } from "../../detect/types";
import { decode, type Decoded } from "../../encoding";
import { examineContent, type Content } from "../../scan/content";
import { place } from "./placing";
import type { DocumentResult, DocumentThreat } from "../protocol";

export interface Shown {
  text: string;
  /** The editor's name for the encoding that it read the file in. */
  encoding: string;
  /** From an earlier verdict, if the text has been edited since. */
  noise?: string[];
}

export interface Judgement {
  verdict: DocumentResult;
  /** The result for the bytes alone, if a walk would get the same. */
  own?: FilteredThreatsResult;
}

function keyOf({ ruleId, severity, digest }: Threat): string {
  return `${ruleId}:${severity}:${digest}`;
}

/** The size has been checked already. */
function examine(content: Content, file: FileInfo): FilteredThreatsResult {
  const checked = examineContent(content, file, Infinity);
  if ("reason" in checked) throw new Error(checked.detail ?? checked.reason);
  return checked;
}

/** A document has lost its byte-order mark, so one at its start is a character of the text. */
function detect(text: string, file: FileInfo): FilteredThreatsResult {
  return examine(file.bom || text.startsWith("\ufeff") ? `\ufeff${text}` : text, file);
}

/** The findings in a text that is in no file as it stands. */
export function judgeText(file: FileInfo, { text, noise }: Shown): DocumentResult {
  const result = detect(text, file);
  return noise ? withoutNoise(result, noise) : result;
}

function withoutNoise(result: FilteredThreatsResult, noise: string[]): DocumentResult {
  if (noise.length === 0) return { ...result, noise };
  const known = new Set(noise);
  const real = (threat: Threat): boolean => !known.has(keyOf(threat));
  return {
    ...result,
    threats: result.threats.filter(real),
    ignoredThreats: result.ignoredThreats.filter(real),
    omitted: undefined,
    noise,
  };
}

/**
 * All the findings in a file's bytes, at their places in the text as shown, and those of that text unless it is a misreading.
 * @param known The result for these bytes, if there is one.
 */
export function judgeSaved(
  file: FileInfo,
  shown: Shown,
  content: Uint8Array,
  known: FilteredThreatsResult | undefined,
): Judgement {
  const bytes = Buffer.from(content.buffer, content.byteOffset, content.length);
  const asWalked = decode(bytes, file.fileClass === "agent");
  // What somebody has opened is text, whatever it looks like.
  const decoded = asWalked === "binary" ? decode(bytes, true) : asWalked;
  if (typeof decoded === "string") return { verdict: { ...judgeText(file, shown), unchecked: decoded, noise: [] } };

  const found = known ?? (decoded === asWalked ? examine(bytes, file) : detect(decoded.text, file));
  const own = decoded === asWalked ? found : undefined;
  const same = decoded.text === shown.text || withLineFeeds(decoded.text) === withLineFeeds(shown.text);
  const verdict = same ? found : combine(found, decoded, detect(shown.text, file), shown);
  return { own, verdict: isLossy(decoded, shown) ? { noise: [], ...verdict } : verdict };
}

/** The editor gives all lines of a document the same ending. */
function withLineFeeds(text: string): string {
  return text.replace(/\r\n?/g, "\n");
}

/** A file that is not Unicode may be in the code page shown. It is not if bytes were lost, or if it holds UTF-8. */
function isLossy({ text, encoding }: Decoded, shown: Shown): boolean {
  return encoding === "legacy" && (shown.text.includes("\ufffd") || /[\x80-\ufffc]/.test(text));
}

function combine(
  found: FilteredThreatsResult,
  decoded: Decoded,
  seen: FilteredThreatsResult,
  shown: Shown,
): DocumentResult {
  const inBytes = new Set([...found.threats, ...found.ignoredThreats].map(keyOf));
  const misread = decoded.encoding !== "legacy" && decoded.encoding !== shown.encoding.replace("utf8bom", "utf8");
  const onlySeen = (): string[] =>
    [...seen.threats, ...seen.ignoredThreats].map(keyOf).filter((key) => !inBytes.has(key));
  const kept: DocumentResult = misread ? withoutNoise(seen, shown.noise ?? [...new Set(onlySeen())]) : seen;

  const add = (fromText: Threat[], fromBytes: Threat[]): DocumentThreat[] => {
    const left = new Map<string, number>();
    for (const threat of fromText) left.set(keyOf(threat), (left.get(keyOf(threat)) ?? 0) + 1);
    const unmatched = fromBytes.filter((threat) => {
      const count = left.get(keyOf(threat)) ?? 0;
      left.set(keyOf(threat), count - 1);
      return count <= 0;
    });
    // A passage in a code page has other letters in each reading, and is the same finding if it starts at the same place.
    const startOf = ({ ruleId, severity, loc }: Threat): string => `${ruleId}:${severity}:${loc.index}`;
    const starts = new Set(decoded.encoding === "legacy" ? fromText.map(startOf) : []);
    const added = place(unmatched, decoded, shown.text, shown.encoding)
      .filter((threat) => !starts.has(startOf(threat)))
      .map(({ fixable, unsafeFix, escapable, ...threat }) => ({ ...threat, onDisk: true }));
    return [...fromText, ...added].sort((a, b) => a.loc.index - b.loc.index);
  };
  return {
    ...kept,
    threats: add(kept.threats, found.threats),
    ignoredThreats: add(kept.ignoredThreats, found.ignoredThreats),
    unusedIgnores: misread ? [] : seen.unusedIgnores,
    omitted: found.omitted ?? kept.omitted,
    unchecked: found.unchecked ?? (misread ? undefined : seen.unchecked),
  };
}
