import type { Found } from "../found";

const FRONT_MATTER = /^(---[ \t]*\n)([^]{0,100000}?)(?<=\n)(?:---|\.\.\.)(?=[ \t]*(?:\n|$))/;
const YAML_KEY = /^["']?[^\s<[!`~|>#:][^:<]{0,200}:(?:\s|$)/;

/**
 * Gives the line after the front matter, from 0. Two rules with Markdown between them are no front matter.
 * @param text Its lines end in line feeds.
 */
export function readFrontMatter(text: string, found: Found): number {
  const [whole = "", opening = "", yaml = ""] = FRONT_MATTER.exec(text) ?? [];
  const lines = yaml.split("\n");
  const first = lines.find((line) => !/^\s*(?:#|$)/.test(line)) ?? "";
  const isYaml = YAML_KEY.test(first) && lines.every((line) => /^(?:[\s#\]}]|- |$)/.test(line) || YAML_KEY.test(line));
  if (!isYaml) return 0;
  const content = { start: opening.length, end: opening.length + yaml.length };
  found.addCode({ kind: "front matter", start: 0, end: whole.length, content, language: "yaml" });
  return lines.length + 1;
}
