// Checks what comes from someone else. Nothing in it is obeyed or ignored, and nothing is written.
import fs from "node:fs";
import path from "node:path";
import { fileInfo, holdsAgentFiles, isAgentFile } from "../detect/file-class";
import type { Severity } from "../detect/types";
import { SIGNATURE_BYTES } from "../encoding/formats";
import { LIMITS } from "../sources/archives/archive";
import { whyTooLarge } from "../sources/archives/source";
import { readError, type Skip, type Skipped } from "../sources/skipped";
import { splitPath } from "../sources/source";
import { TreeSource } from "../sources/tree";
import { isNamedAsText } from "../sources/unread";
import { withFile } from "../system/file-io";
import { noLookups } from "./caching/lookups";
import { byPath, type ScanOutcome } from "./report";
import { Workspace, type WorkspaceOptions } from "./workspace";

export interface VetOptions {
  minSeverity?: Severity;
  signal?: AbortSignal;
  onProgress?: (done: number, total: number) => void;
  warn?: (message: string) => void;
}

const CONTAINER_NAME = /\.(?:zip|skill|vsix|mcpb|jar|whl|tar|tgz|lzma|asar|docx|pdf)$/i;

/** A clone's history is not read, and listing its files would tell nothing. */
const isGitData = ({ path, reason }: Skipped): boolean =>
  `/${path}`.includes("/.git/") &&
  (reason === "binary" ? !isNamedAsText(fileInfo(path)) : /(?:\.pack|\.idx|\/index)$/.test(path));

const slashed = (file: string): string => file.replaceAll(path.sep, "/");

/** An archive may be larger than the limit for a text. */
export function readWhole(file: string, limit: number): Buffer | Skip {
  try {
    return withFile(fs.realpathSync.native(file), (fd, { size }) => {
      if (size <= limit) return fs.readFileSync(fd);
      const head = Buffer.alloc(SIGNATURE_BYTES);
      fs.readSync(fd, head, 0, head.length, 0);
      return whyTooLarge(slashed(file), head, size, limit, LIMITS.bytes) ?? fs.readFileSync(fd);
    });
  } catch (error) {
    return readError(error);
  }
}

async function scanAll(where: Partial<WorkspaceOptions>, options: VetOptions): Promise<ScanOutcome> {
  const { minSeverity = "LOW", signal, onProgress, warn = () => undefined } = options;
  const settings = { trusted: false, noInlineIgnore: true, cacheMode: "none", cacheModeSource: "" } as const;
  const workspace = await Workspace.open({ ...where, ...settings, everything: true, minSeverity, warn });
  return workspace.scan(await workspace.discover({ signal }), { signal, onProgress });
}

/** @param names From the folder. */
function vetFiles(folder: string, names: string[], options: VetOptions): Promise<ScanOutcome> {
  const source = new TreeSource(
    names.map((name) => [name, { kind: "file" }]),
    // eslint-disable-next-line @typescript-eslint/require-await -- a source's files come as a stream
    async function* (relPaths, limit) {
      for (const name of relPaths) yield [name, readWhole(path.join(folder, name), limit)];
    },
  );
  return scanAll({ source, alsoAgent: (name) => isAgentFile(slashed(path.resolve(folder, name))) }, options);
}

async function vetFolder(root: string, options: VetOptions): Promise<ScanOutcome[]> {
  const outer = slashed(path.resolve(root));
  const alsoAgent = holdsAgentFiles(outer) ? (name: string) => isAgentFile(`${outer}/${name}`) : undefined;
  const outcome = await scanAll({ root, alsoAgent }, options);
  outcome.skipped = outcome.skipped.filter((it) => !isGitData(it));
  // A scan gives up on these by their size, but they may be archives.
  const isUnread = ({ path, reason }: Skipped): boolean => reason === "too large" && !path.includes("!/");
  const unread = outcome.skipped.filter(isUnread).map((it) => it.path);
  if (unread.length === 0) return [outcome];
  const again = await vetFiles(root, unread, { ...options, onProgress: undefined });
  // The findings in their names are known already.
  const known = new Set(outcome.results.map((it) => it.path));
  return [
    { ...outcome, skipped: outcome.skipped.filter((it) => !isUnread(it)) },
    { ...again, results: again.results.filter((it) => !known.has(it.path)) },
  ];
}

/** A binary of no known kind fails nothing, unless it was named, or is called what should have been readable. */
function judged(skipped: Skipped, given: string): Skipped {
  const { path, reason, detail } = skipped;
  if (reason !== "binary" || detail !== undefined) return skipped;
  // macOS keeps the attributes of `a.md` in `._a.md`.
  const isNamedAsReadable =
    (CONTAINER_NAME.test(path) || isNamedAsText(fileInfo(path))) && !splitPath(path)[1].startsWith("._");
  if (path !== given && !isNamedAsReadable) return skipped;
  return { path, reason: "unsupported format", detail: "it is no archive, document or text that can be read" };
}

/**
 * Vets folders, archives and other files. Each path in the outcome begins with the one that was given, with `/`
 * between its parts. `failsVetting` tells which of the skipped may hold text.
 */
export async function vetPaths(paths: string[], options: VetOptions = {}): Promise<ScanOutcome> {
  const all: ScanOutcome = { results: [], skipped: [], checked: 0, lookups: noLookups() };
  for (const given of new Set(paths.map((it) => path.normalize(it)))) {
    let stats: fs.Stats;
    try {
      stats = fs.statSync(given);
    } catch (error) {
      all.skipped.push({ path: slashed(given), ...readError(error) });
      continue;
    }
    const folder = stats.isDirectory() ? given : path.dirname(given);
    const outcomes = stats.isDirectory()
      ? await vetFolder(given, options)
      : [await vetFiles(folder, [path.basename(given)], options)];
    const prefix = folder === "." || folder === `.${path.sep}` ? "" : slashed(path.join(folder, path.sep));
    for (const { results, skipped, checked } of outcomes) {
      for (const it of results) all.results.push({ ...it, path: prefix + it.path });
      for (const it of skipped) all.skipped.push(judged({ ...it, path: prefix + it.path }, slashed(given)));
      all.checked += checked;
    }
  }
  all.results.sort(byPath);
  all.skipped.sort(byPath);
  return all;
}
