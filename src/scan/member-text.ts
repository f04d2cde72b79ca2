// The text that a finding in an archive or a document points into.
import fs from "node:fs";
import type { Threat } from "../detect/types";
import { decode } from "../encoding";
import { archiveFormatOf } from "../encoding/formats";
import { Allowance } from "../sources/archives/archive";
import { openArchive } from "../sources/archives/source";
import { describeSkip } from "../sources/skipped";
import { readOne } from "../sources/source";
import { defaultConfig } from "../workspace/config/config";
import { readWhole } from "./vet";
import { takeWordText, wordPartsOf } from "./word-files";

const SEPARATOR = "!/";

/** Each way to part a path into a file and the rest, since a name may hold the separator too. */
function partings(whole: string): [file: string, rest: string][] {
  const parts = whole.split(SEPARATOR);
  return parts.map((_, i) => [parts.slice(0, i + 1).join(SEPARATOR), parts.slice(i + 1).join(SEPARATOR)]);
}

/** There are several where members share a name. */
async function* textsOf(bytes: Buffer, name: string, inner: string, allowance: Allowance): AsyncGenerator<string> {
  const { maxFileSize } = defaultConfig();
  const format = archiveFormatOf(bytes);
  const opened = format && (await openArchive(bytes, format, name, allowance));
  if (inner === "") {
    const parts = opened && (await wordPartsOf(opened.source));
    const text = parts && (await takeWordText(opened, parts, maxFileSize));
    const decoded = typeof text === "string" ? { text } : decode(bytes, true);
    if (typeof decoded !== "string") yield decoded.text;
    return;
  }
  if (!opened) return;
  for (const [member, rest] of partings(inner)) {
    const copies = [...opened.copies].flatMap(([path, own]) => (own === member ? path : []));
    for (const path of [member, ...copies]) {
      const content = await readOne(opened.source, path, maxFileSize);
      if (!("reason" in content)) yield* textsOf(content, member, rest, allowance);
    }
  }
}

/**
 * Reads a file, or a member such as `a.zip!/docs/b.md`. For a Word file it gives the text that was scanned.
 * @param finding Picks among members of one name.
 */
export async function readMemberText(path: string, finding?: Pick<Threat, "loc" | "offendingText">): Promise<string> {
  const [file = path, inner = ""] =
    partings(path).find(([it]) => fs.statSync(it, { throwIfNoEntry: false })?.isFile()) ?? [];
  const bytes = readWhole(file, defaultConfig().maxFileSize);
  if ("reason" in bytes) throw new Error(`${file} cannot be read: ${describeSkip(bytes)}`);
  let first: string | undefined;
  for await (const text of textsOf(bytes, file, inner, new Allowance())) {
    // The excerpt may end in an ellipsis.
    if (!finding || text.startsWith(finding.offendingText.slice(0, 100), finding.loc.index)) return text;
    first ??= text;
  }
  if (first === undefined) throw new Error(`${file} has no member ${inner} that can be read`);
  return first;
}
