// The hook's side of the log. A fault here never changes an answer.
import fs from "node:fs";
import { lstatOrNothing } from "../../system/file-io";
import { safe } from "../answer/words";
import { append, quietly, touch } from "../data-files";
import { OUTCOMES, SAMPLE_SESSION, type LogEntry, type LogEvent } from "./entry";
import { lastRunFile, logFolder, PAGE_SIZE, pageFile, pages, PAGES_KEPT } from "./files";

export type { LogEvent };

export interface HookRun {
  /** Nothing if the caller is not known. */
  agent: string | undefined;
  /** True for a `--user` hook. */
  user: boolean;
  /** The workspace's root, or the folder that the agent works in. */
  workspace: string;
  session?: string;
  /** The kind of the request. */
  request?: string;
}

/** So that one run cannot push the others out of the log. */
const EVENTS_PER_RUN = 20;
const LAST_RUN_DAYS_KEPT = 90;

function add(lines: string): void {
  fs.mkdirSync(logFolder(), { recursive: true, mode: 0o700 });
  const existing = pages();
  let page = existing.at(-1) ?? 1;
  const stats = lstatOrNothing(pageFile(page));
  if (stats && (!stats.isFile() || stats.size >= PAGE_SIZE)) page++;
  // The first line break ends what a full disk may have left.
  append(pageFile(page), `\n${lines}`);
  for (const old of existing.filter((it) => it <= page - PAGES_KEPT)) fs.rmSync(pageFile(old), { force: true });
}

function linesOf({ agent = "unknown", workspace, request }: HookRun, events: readonly LogEvent[]): string {
  const common = { time: new Date().toISOString(), agent, workspace: safe(workspace), request };
  const lines = new Set<string>();
  for (const outcome of OUTCOMES) {
    for (const { source, rule, why, notice } of events.filter((event) => event.outcome === outcome)) {
      if (lines.size === EVENTS_PER_RUN) break;
      const entry: LogEntry = { ...common, outcome, source: safe(source), rule, why: why && safe(why) };
      lines.add(JSON.stringify({ ...entry, notice: notice && safe(notice) }));
    }
  }
  return [...lines].join("\n");
}

/** Notes that a hook ran, and what it did. Call it once in every run, also without events. It never throws. */
export function logRun(run: HookRun, events: readonly LogEvent[] = []): void {
  const { agent, user, workspace, session } = run;
  if (session === SAMPLE_SESSION) return;
  if (events.length > 0) quietly(() => add(linesOf(run, events)));
  if (agent !== undefined) quietly(() => touch(lastRunFile(agent, user ? undefined : workspace), LAST_RUN_DAYS_KEPT));
}
