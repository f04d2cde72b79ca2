// Before a search of folders, for an agent that lets no hook cut the results: would it find a line with a hidden
// message? The cache answers for most files.
import { inTime } from "../../system/deadline";
import { leavesRoot } from "../../system/paths";
import { globMatcher } from "../../workspace/ignore/glob";
import { openCache } from "./agent-files";
import type { FileChecker } from "./files";

export interface FolderSearch {
  folders: string[];
  /** Nothing if any line may be printed. */
  patterns: string[] | undefined;
  /** Of the files that are searched. */
  glob?: string;
}

/** An agent searches all the time. The cache keeps what was done, so a large workspace is covered after a few. */
const PATIENCE_MS = 3000;

/** The dialect is not known, so a pattern counts as plain text, as a regular expression, and as one of basic `grep`. */
function matcher(patterns: string[]): (line: string) => boolean {
  const expressions = patterns
    .flatMap((it) => [it, it.replace(/\\([|(){}+?])/g, "$1")])
    .flatMap((source) => {
      try {
        return [new RegExp(source, "i")];
      } catch {
        return [];
      }
    });
  return (line) =>
    patterns.some((it) => line.toLowerCase().includes(it.toLowerCase())) || expressions.some((it) => it.test(line));
}

/** The pattern is the agent's, and may never end here although it does in the agent's own search. */
function mayMatch(lines: string[], matches: (line: string) => boolean): boolean {
  try {
    return inTime(() => lines.some(matches));
  } catch {
    return true;
  }
}

export async function checkSearch(
  checker: FileChecker,
  { folders, patterns, glob }: FolderSearch,
  cache: boolean,
): Promise<void> {
  const { workspace, outcome } = checker;
  const paths = folders.map((it) => checker.pathOf(it)).filter((it) => !leavesRoot(it));
  if (paths.length === 0) return;
  const signal = AbortSignal.timeout(PATIENCE_MS);
  const isSearched = glob ? globMatcher([glob.replace(`${workspace.root}/`, ""), `**/${glob}`]) : () => true;
  const files = (await workspace.discover({ paths, named: true, signal })).files.filter(isSearched);
  const fallback = await openCache(workspace, files.length, cache);
  const { results } = await workspace.scan({ files, skipped: [] }, { fallback, signal, raw: true });
  if (signal.aborted) {
    const source = { name: "all the files of this search", id: workspace.root, file: "." };
    outcome.unchecked.push({ source, why: "there are too many" });
  }
  const matches = patterns ? matcher(patterns) : () => true;
  for (const { path: relPath, result } of results) {
    if (checker.judge(relPath, result).messages.length === 0) continue;
    const checked = checker.examineQuietly(relPath);
    const lines = checked?.text().split(/\r\n?|\n/) ?? [];
    for (const finding of checked?.messages ?? []) {
      const { loc, end = loc } = finding.found;
      const own = loc ? lines.slice(loc.line - 1, end?.line) : lines;
      if (!checker.isOnlyStrict(finding.found) && mayMatch(own, matches)) outcome.addMessage(finding);
    }
  }
}
