// The strings of a tool's output, in whatever shape an agent sends it.
import { isObject } from "../../system/objects";

/** Stands for a text that the model does not get. */
export const WITHHELD = "[withheld by Plainsight]";

/** @param field The name of the member that holds it, if it is a field of structured data and no text of its own. */
export type MapString = (text: string, field: string | undefined) => string;

/** Where agents and MCP put what a tool printed. */
const WHOLE_TEXT = /^(?:stdout|stderr|output|result|text|content|llmContent|message|error)$/;
/** Too short and too plain to hide anything. Most keys are. */
const TRIVIAL = /^[\w .,:/@+-]{0,20}$/;
const MEDIA = /^(?:image|audio|video|application\/pdf|pdf)\b/;
/** Shorter encoded data is cheap to check, and too short for a picture. */
const SMALLEST_MEDIA = 4096;

/** The same shape, with each string and key mapped. The Base64 of a picture or a sound is passed over. */
export function mapStrings(value: unknown, map: MapString, field?: string): unknown {
  if (typeof value === "string") return TRIVIAL.test(value) ? value : map(value, field);
  if (Array.isArray(value)) return value.map((item) => mapStrings(item, map, field));
  if (!isObject(value)) return value;
  const isMedia = [value.type, value.mimeType, value.media_type].some((it) => typeof it === "string" && MEDIA.test(it));
  const members = Object.entries(value).map(([key, item]) => {
    const isData = isMedia && typeof item === "string" && item.length >= SMALLEST_MEDIA && !/[^\w+/=-]/.test(item);
    return [mapStrings(key, map), isData ? item : mapStrings(item, map, WHOLE_TEXT.test(key) ? undefined : key)];
  });
  return Object.fromEntries(members);
}

/**
 * What agents and fetch servers write around a tool's own text. It would hide what kind of text that is.
 * It is not checked, and a page can forge it, so it has no room for anything hidden.
 */
const HEADS = [
  /^<untrusted_context(?: source="[\w-]{1,20}")?>\n/,
  /^Warning: truncated output \(original token count: \d+\)\nTotal output lines: \d+\n\n/,
  /^(?:Error: )?Exit code:? \d+\n/,
  /^(?:(?:Chunk ID:|Wall time:|Process exited|Original token count:)[\w .]{0,40}\n){0,4}Output:[ \n]/,
  /^Content type [\w/+.;= -]{1,100} cannot be simplified to markdown[a-z ,.]{0,40}:\n/i,
  /^Contents of https?:\/\/[\w./:%?=&#~+-]{1,2000}:\n/,
];
const TAILS = [
  /\n<\/untrusted_context>$/,
  /(?:\n(?:Exit Code|Signal|Background PIDs|Process Group PGID): [\w, ]{1,80}){1,4}$/,
  /\n<(?:shellId: [\w-]{1,40} completed|exited) with exit code \d+>$/,
];

export function framed(text: string): [head: string, body: string, tail: string] {
  let [start, end] = [0, text.length];
  // Compiling the patterns takes a millisecond, and most output has no frame.
  if (!/^(?:<u|E[rx]|Ch|Co|Wa|Pr|O[ru])/.test(text) && !text.endsWith(">")) return ["", text, ""];
  for (const head of HEADS) start += head.exec(text.slice(start, start + 2200))?.[0].length ?? 0;
  for (const tail of TAILS) end -= tail.exec(text.slice(Math.max(start, end - 400), end))?.[0].length ?? 0;
  return [text.slice(0, start), text.slice(start, end), text.slice(end)];
}
