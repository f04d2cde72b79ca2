// Where the guard's log is kept: in a folder of the person's own, beside their baseline.
import fs from "node:fs";
import path from "node:path";
import { sha256 } from "../../system/hash";
import { findRoot } from "../../workspace/root";
import { dataFile } from "../data-files";

/**
 * Hooks append to the newest page, and whichever finds it full starts the next. Nothing is renamed or rewritten,
 * so hooks that run at once need no lock and lose no entry.
 */
export const PAGE_SIZE = 256 * 1024;
export const PAGES_KEPT = 2;

export function logFolder(): string {
  return dataFile("guard-log");
}

export function pageFile(page: number): string {
  return path.join(logFolder(), `${page}.jsonl`);
}

/** The numbers of the pages that exist, oldest first. */
export function pages(): number[] {
  return fs
    .readdirSync(logFolder())
    .flatMap((name) => (/^[1-9]\d{0,11}\.jsonl$/.test(name) ? [parseInt(name, 10)] : []))
    .sort((a, b) => a - b);
}

/** An empty file whose time is that of a hook's last run. @param workspace Nothing for a `--user` hook. */
export function lastRunFile(agent: string, workspace: string | undefined): string {
  const scope = workspace === undefined ? "user" : sha256(findRoot(workspace)).slice(0, 16);
  return path.join(logFolder(), "last-run", `${agent}-${scope}`);
}
