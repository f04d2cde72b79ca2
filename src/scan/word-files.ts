// A Word file is a zip of XML. Its text is taken out and scanned as one document; its other parts are members as any.
import { posix } from "node:path";
import { HIDINGS } from "../detect/markup/passage";
import { decode } from "../encoding";
import type { OpenedArchive } from "../sources/archives/source";
import type { Skip } from "../sources/skipped";
import { readOne, splitPath } from "../sources/source";
import type { TreeSource } from "../sources/tree";
import { errorMessage } from "../system/errors";
import type { ContainerContext } from "./container-context";
import type { Checked } from "./report";

/** Where programs put the parts. An earlier member of the same name stands in a folder of its own. */
const USUAL_PART = /^(?:\(copy \d+\)\/)?word\/(?:glossary\/)?[^/]+\.xml$/i;
const USUAL_MAIN = /^word\/document\d*\.xml$/i;
const USUAL_STYLES = /^word\/styles\d*\.xml$/i;
const MAIN_TYPE = /(?:wordprocessingml|ms-word)\.[\w.]{1,40}\.main\+xml/i;
const LARGEST_LIST = 2 ** 20;

export interface WordParts {
  /** The body comes first. */
  all: string[];
  styles: string | undefined;
}

function textOf(bytes: Buffer | Skip): string | undefined {
  const decoded = "reason" in bytes ? "binary" : decode(bytes, true);
  return typeof decoded === "string" ? undefined : decoded.text;
}

/** Nothing if the archive is no Word file. Its parts may have any names, which its relationships give. */
export async function wordPartsOf(source: TreeSource): Promise<WordParts | undefined> {
  const { paths } = source;
  const read = async (path: string): Promise<string> => textOf(await readOne(source, path, LARGEST_LIST)) ?? "";
  const usual = paths.filter((it) => USUAL_MAIN.test(it));
  if (usual.length === 0 && !MAIN_TYPE.test(await read("[Content_Types].xml"))) return undefined;
  const { relatedParts } = await import("../detect/word");
  const related = async (part: string, type: RegExp): Promise<string[]> => {
    const [folder, name] = splitPath(part);
    const targets = relatedParts(await read(`${folder}_rels/${name}.rels`), type);
    return targets.map((it) => posix.resolve(`/${folder}`, it).slice(1)).filter((it) => source.follow(it));
  };
  const [main = usual[0] ?? ""] = await related("", /\/officeDocument$/);
  const [styles = paths.find((it) => USUAL_STYLES.test(it))] = await related(main, /\/styles$/);
  const stories = await related(main, /\/(?:header|footer|footnotes|endnotes|comments|styles)$/);
  return { all: [...new Set([main, ...[...stories, ...paths.filter((it) => USUAL_PART.test(it))].sort()])], styles };
}

/**
 * Its paragraphs, one on each line, with what Word does not show marked as HTML would. The parts that it came from
 * leave the source. One that cannot be read stays, and becomes a fault.
 */
export async function takeWordText(
  { source, faults }: OpenedArchive,
  { all, styles }: WordParts,
  limit: number,
): Promise<string | Skip> {
  const { readStory, readStyles, NO_STYLES } = await import("../detect/word");
  const parts = new Map<string, string>();
  let room = 2 * limit;
  for await (const [path, bytes] of source.read(all, limit)) {
    const xml = textOf(bytes);
    if (xml === undefined) continue;
    if ((room -= xml.length) < 0) return { reason: "too large", detail: `its XML is over ${2 * limit} bytes` };
    parts.set(path, xml);
  }
  const attempt = <T>(path: string, read: (xml: string) => T): T | undefined => {
    try {
      const result = read(parts.get(path) ?? "");
      source.delete(path);
      return result;
    } catch (error) {
      // The parser's message may quote the text.
      const place = /^\d+:\d+/.exec(errorMessage(error))?.[0];
      faults.push({ path, reason: "damaged", detail: place ? `its XML breaks at ${place}` : errorMessage(error) });
      return undefined;
    }
  };
  const known = (styles && parts.has(styles) && attempt(styles, readStyles)) || NO_STYLES;
  const lines = all.flatMap((path) => (parts.has(path) && attempt(path, (xml) => readStory(xml, known))) || []);
  return `<p>${lines.join("\n")}\n`;
}

export async function checkWordFile(
  opened: OpenedArchive,
  parts: WordParts,
  context: ContainerContext,
): Promise<Checked> {
  const text = await takeWordText(opened, parts, context.maxFileSize);
  if (typeof text !== "string") return text;
  const checked = context.examine(text, { path: "document.md", fileClass: "prose" });
  if ("reason" in checked) return checked;
  const reword = (sentence: string): string =>
    sentence.replace(HIDINGS.element.where, "in text that Word does not show");
  const threats = checked.threats.map((it) => ({
    ...it,
    message: reword(it.message),
    ...(it.summary && { summary: reword(it.summary) }),
  }));
  return { ...checked, threats };
}
