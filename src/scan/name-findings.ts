// Adds the findings in names to those in contents. They follow from the path, so they are not cached.
import { nameThreats } from "../detect/file-names";
import { cleanResult } from "../detect/result";
import type { FilteredThreatsResult } from "../detect/types";
import type { FileResult } from "./bulk";

const NOT_PLAIN = /[^ -~]/;

/** With the finding in the file's own name, once: a program may have cached a result of `scanText`, which has it. */
export function withName(relPath: string, found: FilteredThreatsResult): FilteredThreatsResult {
  const threats = [...nameThreats(relPath), ...found.threats.filter(({ ruleId }) => ruleId !== "PSH004")];
  return { ...found, threats };
}

/** One result for each folder above these paths whose name has a finding, under the folder's own path. */
export function folderNames(relPaths: string[]): FileResult[] {
  const folders = new Set<string>();
  for (const relPath of relPaths.filter((it) => NOT_PLAIN.test(it))) {
    for (let end = relPath.indexOf("/"); end >= 0; end = relPath.indexOf("/", end + 1))
      folders.add(relPath.slice(0, end));
  }
  return [...folders].flatMap((path) => {
    const threats = nameThreats(path, "folder");
    return threats.length > 0 ? [{ path, result: { ...cleanResult(), threats } }] : [];
  });
}

/** The results of a scan, with those for the names of all that it met, read or not. */
export function withNames(results: FileResult[], met: string[]): FileResult[] {
  const unusual = met.filter((it) => NOT_PLAIN.test(it));
  const byPath = new Map(unusual.map((path) => [path, cleanResult()]));
  for (const { path, result } of results) byPath.set(path, result);
  const folders = folderNames(unusual).filter(({ path }) => !byPath.has(path));
  return [...[...byPath].map(([path, result]) => ({ path, result: withName(path, result) })), ...folders];
}
