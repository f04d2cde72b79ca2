// The editor cannot open a member of an archive, so what is found in one is told of the archive itself.
import { cleanResult } from "../detect/result";
import type { Members } from "../scan/report";
import { describeSkip, failsRun } from "../sources/skipped";
import type { DocumentResult } from "./protocol";

const TOP = { line: 1, column: 1, index: 0 };

/** The outcome of a scan of these files, with no paths but theirs and their folders'. */
export function withoutMembers(files: string[], { results, skipped }: Members): Pick<Members, "results" | "skipped"> {
  if (![...results, ...skipped].some(({ path }) => path.includes("!/"))) return { results, skipped };
  const given = new Set(files);
  const archiveOf = (path: string): string | undefined =>
    Array.from(path.matchAll(/!\//g), ({ index }) => path.slice(0, index)).find((it) => given.has(it));
  const merged = new Map<string, DocumentResult>();
  for (const { path, result } of results) {
    const archive = archiveOf(path);
    const part = archive && path.slice(archive.length + 2);
    const threats = result.threats.map(({ fixable, unsafeFix, escapable, ...it }) => ({
      ...it,
      loc: TOP,
      end: TOP,
      part,
    }));
    const whole = merged.get(archive ?? path) ?? (archive ? cleanResult() : { ...result, threats: [] });
    merged.set(archive ?? path, { ...whole, threats: [...whole.threats, ...(archive ? threats : result.threats)] });
  }
  return {
    results: [...merged].map(([path, result]) => ({ path, result })),
    skipped: skipped.flatMap((skip) => {
      const archive = archiveOf(skip.path);
      if (!archive) return skip;
      const detail = `a file in it was not checked: ${describeSkip(skip)}`;
      return failsRun(skip) ? { path: archive, reason: "too complex", detail } : [];
    }),
  };
}
