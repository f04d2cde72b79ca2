// Flags, and the workspace that they describe.
import fs from "node:fs";
import path from "node:path";
import { InvalidArgumentError } from "commander";
import { leavesRoot, relativePath } from "../system/paths";
import { parseSeverity } from "../detect/result";
import type { Severity } from "../detect/types";
import type { CacheSetting } from "../scan/caching/setup";
import { CONFIG_FILE } from "../workspace/shipped";
import { Workspace } from "../scan/workspace";
import { warn } from "./output";
import { findRoot } from "./root";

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
}

export function severityFlag(value: string): Severity {
  const severity = parseSeverity(value);
  if (!severity) throw new InvalidArgumentError("Use LOW, MEDIUM, HIGH or CRITICAL.");
  return severity;
}

export function failOnFlag(value: string): Severity | "never" {
  const level = value.toLowerCase() === "never" ? "never" : parseSeverity(value);
  if (!level) throw new InvalidArgumentError("Use LOW, MEDIUM, HIGH, CRITICAL or never.");
  return level;
}

export function shardFlag(value: string): Shard {
  const [index = 0, count = 0] = /^\d{1,6}\/\d{1,6}$/.test(value) ? value.split("/").map(Number) : [];
  if (index < 1 || index > count) throw new InvalidArgumentError("Use I/N with I from 1 to N, such as 2/4.");
  return { index, count };
}

export function threadsFlag(value: string): number {
  if (!/^\d{1,2}$/.test(value)) throw new InvalidArgumentError("Use a whole number from 0 to 99.");
  return Number(value);
}

export function sizeFlag(value: string): number {
  const [, digits, unit = ""] = /^(\d{1,12}) ?([kmg]?)b?$/i.exec(value) ?? [];
  if (digits === undefined) throw new InvalidArgumentError("Use bytes, or a size such as 500KB or 64MB.");
  return Number(digits) * 1024 ** ["", "k", "m", "g"].indexOf(unit.toLowerCase());
}

/** Opens the workspace, or throws with every mistake in its configuration. */
export async function openWorkspace(flags: Flags): Promise<Workspace> {
  const root = flags.root ?? findRoot(process.cwd());
  if (!fs.existsSync(root) || !fs.statSync(root).isDirectory()) throw new Error(`--root: ${root} is not a folder`);
  const workspace = await Workspace.open({
    root,
    trusted: flags.untrusted !== true,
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

/** Arguments as paths from the root. They count from the current folder or, if nothing is there, from the root. */
export function resolvePaths(root: string, args: string[]): string[] | undefined {
  if (args.length === 0) return undefined;
  return args.map((arg) => {
    const here = path.resolve(arg);
    const elsewhere =
      !fs.existsSync(here) && (leavesRoot(relativePath(root, here)) || fs.existsSync(path.resolve(root, arg)));
    const file = elsewhere ? path.resolve(root, arg) : here;
    const plain = relativePath(root, file);
    try {
      // The root is a real path, and the argument may reach it through a link.
      if (fs.statSync(file).isDirectory()) return relativePath(root, fs.realpathSync.native(file));
      return leavesRoot(plain)
        ? relativePath(root, path.join(fs.realpathSync.native(path.dirname(file)), path.basename(file)))
        : plain;
    } catch {
      return plain;
    }
  });
}
