import type { Severity } from "./types";

/** The kinds of file that the rules tell apart. The cache stores the position in this list. */
export const FILE_CLASSES = ["code", "prose", "markup", "agent"] as const;
export type FileClass = (typeof FILE_CLASSES)[number];

const AGENT_FOLDER = String.raw`\.(?:claude|cursor|codex|gemini|agents|windsurf|cline|clinerules)|\.github/(?:instructions|prompts|agents|hooks|skills)`;
const AGENT_NAME = String.raw`agents?\.md|agents\.[^/]+\.md|claude(?:\.local)?\.md|gemini\.md|skill\.md|\.(?:cursor|windsurf|cline)rules|\.mcp\.json|\.vscode/mcp\.json|\.github/copilot-instructions\.md`;

const AGENT_FILE = new RegExp(
  String.raw`(?:^|/)(?:(?:${AGENT_FOLDER})/|(?:${AGENT_NAME})$)|\.(?:mdc|(?:prompt|instructions|agent)\.md)$`,
  "i",
);
const HOLDS_AGENT_FILES = new RegExp(String.raw`(?:^|/)(?:(?:${AGENT_FOLDER})(?:/|$)|\.(?:github|vscode)$)`, "i");
const PROSE = /\.(?:md|mdx|markdown|txt|text|rst|adoc|org|tex|pot?|srt|vtt|csv|tsv)$/i;
const MARKUP = /\.(?:x?html?|xml|svg|xlf|xliff|resx)$/i;

/** @param path With `/` between its parts. */
export function isAgentFile(path: string): boolean {
  return AGENT_FILE.test(path);
}

/** True for an agent's own folder, anything below one, and the two shared folders in which agents have files. */
export function holdsAgentFiles(folder: string): boolean {
  return HOLDS_AGENT_FILES.test(folder);
}

/** @param path With `/` between its parts. */
export function classifyFile(path: string): FileClass {
  if (isAgentFile(path)) return "agent";
  return PROSE.test(path) ? "prose" : MARKUP.test(path) ? "markup" : "code";
}

/** What the rules know about a file besides its text. */
export interface FileInfo {
  /** With `/` between its parts. */
  path: string;
  /** The path's own class, unless the workspace makes an agent file of it. */
  fileClass: FileClass;
  /** The file begins with the byte-order mark of UTF-8, which is no part of its text. */
  bom?: boolean;
}

export type ClassOf = (relPath: string) => FileClass;

export function fileInfo(path: string, fileClass: FileClass = classifyFile(path)): FileInfo {
  return { path, fileClass };
}

/** Whoever hid text in an agent file could add a directive too, so none silences hidden words or the worst findings there. */
export function maySilence(fileClass: FileClass, severity: Severity, ruleId?: string): boolean {
  return fileClass !== "agent" || (severity !== "CRITICAL" && ruleId !== "PSS006");
}
