// The person's side of the log.
import { errorMessage, isMissing } from "../../system/errors";
import { identityOf, lstatOrNothing, readSmallFile } from "../../system/file-io";
import { parsed } from "../protocol";
import { OUTCOMES, type LogEntry } from "./entry";
import { lastRunFile, logFolder, PAGE_SIZE, pageFile, pages } from "./files";
import { isObject } from "../../system/objects";

/** Hooks that run at once may each add to a page that was not yet full. */
const SIZE_LIMIT = 64 * PAGE_SIZE;

function isEntry(value: unknown): value is LogEntry {
  if (!isObject(value)) return false;
  const { time, agent, workspace, source, outcome, request = "", rule = "", why = "", notice = "" } = value;
  return (
    [time, agent, workspace, source, request, rule, why, notice].every((it) => typeof it === "string") &&
    !Number.isNaN(Date.parse(time as string)) &&
    OUTCOMES.some((it) => it === outcome)
  );
}

function entriesOn(page: number): LogEntry[] {
  if (!lstatOrNothing(pageFile(page))?.isFile()) return [];
  return readSmallFile(pageFile(page), SIZE_LIMIT).toString().split("\n").map(parsed).filter(isEntry);
}

/** Oldest first, without damaged lines. Throws if there is a log that cannot be read. */
export function readLog(): LogEntry[] {
  try {
    return pages().flatMap(entriesOn);
  } catch (error) {
    if (isMissing(error)) return [];
    throw new Error(`The log in ${logFolder()} cannot be read: ${errorMessage(error)}`, { cause: error });
  }
}

/** Changes whenever an entry is added. It is cheap enough to ask every second. */
export function logVersion(): string {
  try {
    return identityOf(lstatOrNothing(pageFile(pages().at(-1) ?? 1)));
  } catch {
    return "";
  }
}

/** In ISO 8601. @param workspace Nothing for a `--user` hook, whose runs count in every workspace. */
export function lastRun(agent: string, workspace: string | undefined): string | undefined {
  return lstatOrNothing(lastRunFile(agent, workspace))?.mtime.toISOString();
}
