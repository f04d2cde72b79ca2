// Flags, and the workspace that they describe.
import fs from "node:fs";
import type { Severity } from "../detect/types";
import type { CacheSetting } from "../scan/caching/setup";
import { CONFIG_FILE } from "../workspace/config/config-files";
import { Workspace } from "../scan/workspace";
import { archiveFormatOf, SIGNATURE_BYTES } from "../encoding/formats";
import { lstatOrNothing, withFile } from "../system/file-io";
import { warn } from "./output";
import { findRoot } from "../workspace/root";

export interface Shard {
  /** From 1. */
  index: number;
  count: number;
}

export interface Flags {
  root?: string;
  json?: boolean;
  format?: "text" | "json" | "sarif" | "github";
  minSeverity?: Severity;
  failOn?: Severity | "never";
  cacheMode?: CacheSetting;
  /** False after `--no-cache`. */
  cache?: boolean;
  /** False after `--no-inline-ignore`. */
  inlineIgnore?: boolean;
  forceFullScan?: boolean;
  untrusted?: boolean;
  shard?: Shard;
  threads?: number;
  write?: boolean;
  unsafe?: boolean;
  maxSize?: number;
  stdinFilename?: string;
  joined?: boolean;
  staged?: boolean;
  since?: string;
  commits?: boolean;
  home?: boolean;
  user?: boolean;
}

/** Throws if the arguments and flags ask for inputs that do not go together. */
export function requireOneInput(args: string[], flags: Flags): void {
  const stdin = args.includes("-");
  const given = Object.entries({
    "standard input (-)": stdin,
    "--staged": flags.staged,
    "--since": flags.since !== undefined,
    "--home": flags.home,
    paths: stdin ? args.length > 1 : flags.home && args.length > 0,
    "--root": flags.home && flags.root !== undefined,
    "--shard": stdin && flags.shard,
  }).flatMap(([name, isGiven]) => (isGiven ? [name] : []));
  if (given.length > 1) throw new Error(`${given[0]} cannot go with ${given[1]}`);
  if (flags.commits && flags.since === undefined) throw new Error("--commits needs --since, to say which commits");
  if (flags.stdinFilename !== undefined && !stdin)
    throw new Error("--stdin-filename names standard input, so it needs the path -");
}

const isFile = (file: string): boolean => lstatOrNothing(file)?.isFile() === true;

function isArchive(file: string): boolean {
  const head = Buffer.alloc(SIGNATURE_BYTES);
  try {
    withFile(file, (fd) => fs.readSync(fd, head));
  } catch {
    // The scan says what is wrong with it.
  }
  return archiveFormatOf(head) !== undefined;
}

/**
 * Opens the workspace, or throws with every mistake in its configuration.
 * @param named What is to be scanned. A stranger's archive or document that is named is opened.
 */
export async function openWorkspace(flags: Flags, named: string[] = []): Promise<Workspace> {
  if (flags.home) return Workspace.openHome({ minSeverity: flags.minSeverity ?? "LOW", warn });
  const root = flags.root ?? findRoot(process.cwd());
  if (!fs.existsSync(root) || !fs.statSync(root).isDirectory()) throw new Error(`--root: ${root} is not a folder`);
  const workspace = await Workspace.open({
    root,
    trusted: flags.untrusted !== true,
    everything: (flags.untrusted && named.every(isFile) && named.some(isArchive)) || undefined,
    cacheMode: flags.cache === false ? "none" : (flags.cacheMode ?? "auto"),
    cacheModeSource: "--cache-mode",
    minSeverity: flags.minSeverity ?? "LOW",
    noInlineIgnore: flags.inlineIgnore === false,
    maxCacheBytes: flags.maxSize,
    warn,
  });
  const problems = workspace.configProblems.map(
    ({ loc, message }) => `${CONFIG_FILE}:${loc.line}:${loc.column}: ${message}`,
  );
  if (problems.length > 0) throw new AggregateError(problems);
  return workspace;
}

/** What is wrong with the baselines, which then accept nothing. */
export function baselineDamage({ baselineProblems }: Workspace): string[] {
  return baselineProblems.map(({ file, loc, message }) => `${file}:${loc.line}:${loc.column}: ${message}`);
}

/** For a command that would do harm if it went on without a baseline. */
export function requireSoundBaseline(workspace: Workspace): void {
  if (workspace.baselineProblems.length > 0) throw new AggregateError(baselineDamage(workspace));
}
