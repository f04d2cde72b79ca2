import { AGENT_PATHS, RECORD_FOLDERS } from "./agent-paths";
import type { Severity } from "./types";

/** The kinds of file that the rules tell apart. The cache stores the position in this list. */
export const FILE_CLASSES = ["code", "prose", "markup", "agent"] as const;
export type FileClass = (typeof FILE_CLASSES)[number];

const anyOf = (globs: string[]): string => globs.join("|").replaceAll(".", "\\.").replaceAll("*", "[^/]*");
const listed = (kind: "files" | "homes" | "folders"): string[] => AGENT_PATHS.flatMap((it) => it[kind] ?? []);

const ENDINGS = listed("files").flatMap((glob) => (glob.startsWith("*") ? [glob.slice(1)] : []));
const NAMES = listed("files").filter((glob) => !glob.startsWith("*"));
/** Such as `.github`, in which only some things are an agent's. */
const SHARED_FOLDERS = [...NAMES, ...listed("folders")].flatMap((glob) => /^[^/]+(?=\/)/.exec(glob) ?? []);

const AGENT_NAME = new RegExp(`(?:(?:^|/)(?:${anyOf(NAMES)})|${anyOf(ENDINGS)})$`, "i");
const AGENT_FOLDER = new RegExp(`(?:^|/)(?:(${anyOf(listed("homes"))})|${anyOf(listed("folders"))})(?=/)`, "gi");
const SHARED_FOLDER = new RegExp(`(?:^|/)(?:${anyOf([...new Set(SHARED_FOLDERS)])})$`, "i");
/** Only at the top of a home, or where hooks write. Further down, `logs` may be the name of a skill. */
const RECORD = new RegExp(`(?:/hooks|/data)?/(?:(?:${anyOf(RECORD_FOLDERS)})/|[^/]*\\.jsonl$)`, "iy");
const LOG = /\.log(?:\.\d+)?$/i;
/** Most paths have no name that starts with a dot, and then only the last name can make an agent file. */
const PLAIN_NAME = new RegExp(
  `(?:${anyOf(NAMES.filter((it) => !it.startsWith(".")))}|[^/]*(?:${anyOf(ENDINGS)}))$`,
  "iy",
);
const PROSE = /\.(?:md|mdx|markdown|txt|text|rst|adoc|org|tex|pot?|srt|vtt|csv|tsv)$/i;
const MARKUP = /\.(?:x?html?|xml|svg|xlf|xliff|resx)$/i;

/** Where the name of the agent folder that a path is in starts, or -1. A worktree has agent folders of its own. */
export function agentFolderAt(path: string): number {
  AGENT_FOLDER.lastIndex = 0;
  for (let match; (match = AGENT_FOLDER.exec(path));) {
    RECORD.lastIndex = AGENT_FOLDER.lastIndex;
    const isRecord = match[1] !== undefined && (RECORD.test(path) || LOG.test(path));
    if (!isRecord) return match.index + Number(path[match.index] === "/");
  }
  return -1;
}

/**
 * By its path alone. A workspace knows more: see `ClassOf`.
 * @param path With `/` between its parts.
 */
export function isAgentFile(path: string): boolean {
  if (path.startsWith(".") || path.includes("/.")) return AGENT_NAME.test(path) || agentFolderAt(path) >= 0;
  PLAIN_NAME.lastIndex = path.lastIndexOf("/") + 1;
  return PLAIN_NAME.test(path);
}

/** True for an agent's folder, anything below one but its records, and the shared folders in which agents have files. */
export function holdsAgentFiles(folder: string): boolean {
  return agentFolderAt(`${folder}/`) >= 0 || SHARED_FOLDER.test(folder);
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

/** The class of a file in a workspace, where imports, links, plugins and the configuration make more agent files. */
export type ClassOf = (relPath: string) => FileClass;

export function fileInfo(path: string, fileClass: FileClass = classifyFile(path)): FileInfo {
  return { path, fileClass };
}

/** Whoever hid text in an agent file could add a directive too, so none silences hidden words or the worst findings there. */
export function maySilence(fileClass: FileClass, severity: Severity, ruleId?: string): boolean {
  return fileClass !== "agent" || (severity !== "CRITICAL" && ruleId !== "PSS006");
}
