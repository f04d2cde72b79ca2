// The two files that hold baselines: the workspace's, and the user's own, which no workspace can write.
import fs from "node:fs";
import path from "node:path";
import envPaths from "env-paths";
import { errorMessage } from "../../system/errors";
import type { Location } from "../../detect/types";
import { Baseline, BASELINE_FILE, type BaselineEntry, type BaselineSource } from "./baseline";
import { DamagedBaseline, parseBaseline } from "./format";
import { readFromDisk, shippedText, type ReadShipped } from "../config/config-files";

export interface BaselineProblem {
  /** From the root, or absolute for the user's baseline. */
  file: string;
  loc: Location;
  message: string;
}

export interface LoadedBaseline {
  baseline: Baseline;
  /** A file with a problem accepts nothing. */
  problems: BaselineProblem[];
}

export function userBaselineFile(): string {
  return path.join(envPaths("plainsight", { suffix: "" }).data, "baseline.json");
}

/** The user's baseline knows a file by its real path, so that every workspace and link agrees on it. */
export function userBaselinePath(root: string, relPath: string): string {
  let file = path.resolve(root, relPath);
  try {
    file = fs.realpathSync.native(file);
  } catch {
    // Staged bytes and standard input need no file on disk.
  }
  return file.replaceAll(path.sep, "/");
}

/** A baseline's text and entries. One that does not exist has neither. */
export function readBaseline(
  read: ReadShipped,
  name: string,
): { text?: string; entries: BaselineEntry[]; damage?: Omit<BaselineProblem, "file"> } {
  let text: string | undefined;
  try {
    text = shippedText(read, name);
  } catch (error) {
    const loc = { line: 1, column: 1, index: 0 };
    return { entries: [], damage: { loc, message: `cannot be read: ${errorMessage(error)}` } };
  }
  if (text === undefined) return { entries: [] };
  try {
    return { text, entries: parseBaseline(text) };
  } catch (error) {
    if (!(error instanceof DamagedBaseline)) throw error;
    return { text, entries: [], damage: { loc: error.loc, message: error.message } };
  }
}

/**
 * @param read Gives what the workspace ships. Nothing if it is not trusted.
 * @param root Its real path. Nothing if it is not on disk, and then the user's baseline does not apply.
 */
export function loadBaseline(read: ReadShipped | undefined, root: string | undefined): LoadedBaseline {
  const sources: BaselineSource[] = [];
  const problems: BaselineProblem[] = [];
  const load = (file: string, from: ReadShipped, pathOf?: BaselineSource["pathOf"]): void => {
    const { entries, damage } = readBaseline(from, path.basename(file));
    if (damage) problems.push({ file, ...damage });
    if (entries.length > 0) sources.push({ entries, pathOf });
  };
  if (read) load(BASELINE_FILE, read);
  const own = userBaselineFile();
  if (root !== undefined && fs.existsSync(own))
    load(own, readFromDisk(path.dirname(own)), (relPath) => userBaselinePath(root, relPath));
  return { baseline: new Baseline(sources), problems };
}
