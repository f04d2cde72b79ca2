// What a strict guard stops beyond hidden messages: hidden words in any Markdown, comments included. `baseline`
// accepts what this finds, so the two agree.
import type { FileInfo } from "../detect/file-class";
import { formatOf } from "../detect/markup";
import { isHiddenMessage } from "../detect/strip/hidden-message";
import type { FilteredThreatsResult, Threat } from "../detect/types";
import { examineContent, type Content } from "./content";

export function isHiddenWords({ ruleId, severity }: Pick<Threat, "ruleId" | "severity">): boolean {
  return ruleId === "PSS006" && severity !== "LOW";
}

/** An agent file is held to this anyway. */
export function mayHaveMoreHiddenWords(file: FileInfo): boolean {
  return file.fileClass !== "agent" && ["markdown", "mdx"].includes(formatOf(file, ""));
}

/** @param found The file's own result, before policy. It gains what the same content would hide in an agent file. */
export function withHiddenWords(found: FilteredThreatsResult, file: FileInfo, content: Content): FilteredThreatsResult {
  if (!mayHaveMoreHiddenWords(file)) return found;
  const asAgentFile = examineContent(content, { ...file, fileClass: "agent" }, Infinity);
  if ("reason" in asAgentFile) return { ...found, unchecked: asAgentFile.detail ?? asAgentFile.reason };
  const counts = (it: Pick<Threat, "ruleId" | "severity">): boolean => isHiddenWords(it) || isHiddenMessage(it);
  const known = new Set(
    [...found.threats, ...found.ignoredThreats.filter(isHiddenMessage)].filter(counts).map(({ loc }) => loc.index),
  );
  const more = asAgentFile.threats.filter((it) => counts(it) && !known.has(it.loc.index));
  const omitted = [...(found.omitted ?? []), ...(asAgentFile.omitted ?? []).filter(isHiddenWords)];
  return { ...found, threats: [...found.threats, ...more], ...(omitted.length > 0 && { omitted }) };
}
