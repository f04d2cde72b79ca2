// A Word file is a zip of XML. Its text is taken out and scanned as one document; its other parts are members as any.
import { HIDINGS } from "../detect/markup/passage";
import { decode } from "../encoding";
import type { OpenedArchive } from "../sources/archives/source";
import type { Skip } from "../sources/skipped";
import type { TreeSource } from "../sources/tree";
import { errorMessage } from "../system/errors";
import type { ContainerContext } from "./container-context";
import type { Checked } from "./report";

/** An earlier member of the same name stands in a folder of its own. */
const PART = /^(?:\(copy \d+\)\/)?word\/(?:glossary\/)?[^/]+\.xml$/i;
const MAIN_PART = /^word\/document\d*\.xml$/i;

export function isWordFile(source: TreeSource): boolean {
  return source.paths.some((path) => MAIN_PART.test(path));
}

/**
 * Its paragraphs, one on each line, with what Word does not show marked as HTML would. The parts that it came from
 * leave the source. One that cannot be read stays, and becomes a fault.
 */
export async function takeWordText({ source, faults }: OpenedArchive, limit: number): Promise<string | Skip> {
  const { readStory, readStyles, NO_STYLES } = await import("../detect/word");
  const parts = new Map<string, string>();
  let room = 2 * limit;
  for await (const [path, bytes] of source.read(
    source.paths.filter((it) => PART.test(it)),
    limit,
  )) {
    const decoded = "reason" in bytes ? "binary" : decode(bytes, true);
    if (typeof decoded === "string") continue;
    if ((room -= decoded.text.length) < 0) return { reason: "too large", detail: `its XML is over ${2 * limit} bytes` };
    parts.set(path, decoded.text);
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
  const paths = [...parts.keys()].sort(
    (a, b) => Number(MAIN_PART.test(b)) - Number(MAIN_PART.test(a)) || (a < b ? -1 : 1),
  );
  const stylesPath = paths.find((path) => /^word\/styles\d*\.xml$/i.test(path));
  const styles = (stylesPath && attempt(stylesPath, readStyles)) || NO_STYLES;
  const lines = paths.flatMap((path) => attempt(path, (xml) => readStory(xml, styles)) ?? []);
  return `<p>${lines.join("\n")}\n`;
}

export async function checkWordFile(opened: OpenedArchive, context: ContainerContext): Promise<Checked> {
  const text = await takeWordText(opened, context.maxFileSize);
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
