// The hook's side of the log. A fault here never changes an answer.
import fs from "node:fs";
import path from "node:path";
import { isMissing } from "../../system/errors";
import { lstatOrNothing } from "../../system/file-io";
import { replaceHidden } from "../../unicode/character-names";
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
const LONGEST = 300;
const LAST_RUNS_KEPT_MS = 90 * 24 * 3600 * 1000;

/** A pipe or a link in the file's place fails the call, and neither hangs it nor leads elsewhere. */
const { O_NONBLOCK = 0, O_NOFOLLOW = 0 } = fs.constants as Partial<typeof fs.constants>;
const APPEND = fs.constants.O_WRONLY | fs.constants.O_APPEND | fs.constants.O_CREAT | O_NONBLOCK | O_NOFOLLOW;

/** An agent may read the log, and can decode spelled characters, so they are left out. */
function visible(text: string): string {
  const shown = replaceHidden(text.slice(0, LONGEST), () => "\ufffd").replace(/\ufffd+/g, "?");
  return text.length > LONGEST ? `${shown}...` : shown;
}

function withAppending(file: string, use: (fd: number) => void): void {
  const fd = fs.openSync(file, APPEND, 0o600);
  try {
    if (fs.fstatSync(fd).isFile()) use(fd);
  } finally {
    fs.closeSync(fd);
  }
}

function markRun(file: string): void {
  const now = new Date();
  try {
    return fs.lutimesSync(file, now, now);
  } catch (error) {
    if (!isMissing(error)) throw error;
  }
  const folder = path.dirname(file);
  fs.mkdirSync(folder, { recursive: true, mode: 0o700 });
  withAppending(file, () => undefined);
  for (const other of fs.readdirSync(folder).map((name) => path.join(folder, name))) {
    if ((lstatOrNothing(other)?.mtimeMs ?? Infinity) < now.getTime() - LAST_RUNS_KEPT_MS) fs.rmSync(other);
  }
}

function append(lines: string): void {
  fs.mkdirSync(logFolder(), { recursive: true, mode: 0o700 });
  const existing = pages();
  let page = existing.at(-1) ?? 1;
  const stats = lstatOrNothing(pageFile(page));
  if (stats && (!stats.isFile() || stats.size >= PAGE_SIZE)) page++;
  // One write, which the system keeps whole. The first line break ends what a full disk may have left.
  withAppending(pageFile(page), (fd) => fs.writeSync(fd, `\n${lines}`));
  for (const old of existing.filter((it) => it <= page - PAGES_KEPT)) fs.rmSync(pageFile(old), { force: true });
}

function linesOf({ agent = "unknown", workspace, request }: HookRun, events: readonly LogEvent[]): string {
  const common = { time: new Date().toISOString(), agent, workspace: visible(workspace), request };
  const lines = new Set<string>();
  for (const outcome of OUTCOMES) {
    for (const { source, rule, why, notice } of events.filter((event) => event.outcome === outcome)) {
      if (lines.size === EVENTS_PER_RUN) break;
      const entry: LogEntry = { ...common, outcome, source: visible(source), rule, why: why && visible(why) };
      lines.add(JSON.stringify({ ...entry, notice: notice && visible(notice) }));
    }
  }
  return [...lines].join("\n");
}

function quietly(action: () => void): void {
  try {
    action();
  } catch {
    // The answer matters more than its record.
  }
}

/** Notes that a hook ran, and what it did. Call it once in every run, also without events. It never throws. */
export function logRun(run: HookRun, events: readonly LogEvent[] = []): void {
  const { agent, user, workspace, session } = run;
  if (session === SAMPLE_SESSION) return;
  if (events.length > 0) quietly(() => append(linesOf(run, events)));
  if (agent !== undefined) quietly(() => markRun(lastRunFile(agent, user ? undefined : workspace)));
}
