// What the next commit changes, as git's index has it.
import { holdsAgentFiles, isAgentFile } from "../../detect/file-class";
import { lstatOrNothing } from "../../system/file-io";
import { pathIn } from "../../system/paths";
import type { Checked } from "../../scan/content";
import type { Workspace } from "../../scan/workspace";
import { changedPaths, GitTree, placeInRepository, readBlobs } from "../../sources/git/tree";
import type { Skipped } from "../../sources/skipped";
import type { Flags } from "../options";
import type { Report } from "../reports/report";
import { inShard } from "../shard";
import { reportOn } from "./contents";
import { resolvePath, within } from "./paths";

type Source = { id: string } | Omit<Skipped, "path">;

/** A chain of linked agent folders is followed this far. */
const DEEPEST_LINKED_FOLDER = 4;

/**
 * What is to be scanned, by its path from the repository's top. A link to a file is scanned under its own name, and
 * changes with its target. So do the files that an agent reaches through a linked folder.
 */
function stagedSources(index: GitTree, changed: ReadonlySet<string>): Map<string, Source> {
  const sources = new Map<string, Source>();
  const addLink = (name: string, depth: number): void => {
    const { target, links } = index.follow(name);
    const relinked = links.some((link) => changed.has(link));
    const skip = (detail: string): void => {
      const hidesAgentFiles = (isAgentFile(name) || isAgentFile(`${name}/file`)) && target === undefined;
      if (relinked) sources.set(name, { reason: "symlink", detail, hidesAgentFiles });
    };
    if (target === undefined) return skip("its target is outside the repository");
    const file = index.fileAt(name);
    if (file) return void ((relinked || changed.has(target)) && sources.set(name, file));
    if (!holdsAgentFiles(name) && !relinked) return;
    const prefix = target && `${target}/`;
    const inside = [...index.entries].filter(([inner]) => inner.startsWith(prefix));
    if (inside.length === 0) return skip("its target is not in the index");
    if (!holdsAgentFiles(name) || depth === DEEPEST_LINKED_FOLDER) return skip("linked folders are not followed");
    for (const [inner, entry] of inside) {
      if (entry.kind === "file" && relinked) sources.set(inner, entry);
      else if (entry.kind === "link" && !links.includes(inner)) addLink(inner, depth + 1);
    }
  };
  for (const [name, entry] of index.entries) {
    if (entry.kind === "link") addLink(name, 0);
    else if (!changed.has(name)) continue;
    else if (entry.kind === "file") sources.set(name, entry);
    else if (entry.kind === "conflict")
      sources.set(name, { reason: "unreadable", detail: "it has a merge conflict, or a name that is not UTF-8" });
    else sources.set(name, { reason: "not a regular file", detail: "a submodule", hidesAgentFiles: false });
  }
  return sources;
}

export async function scanStaged(workspace: Workspace, args: string[], { shard }: Flags): Promise<Report> {
  const { root, selection, config } = workspace;
  const { top, prefix } = placeInRepository(root, "--staged");
  const [index, changed] = await Promise.all([GitTree.ofIndex(top), changedPaths(top, "--cached")]);
  const paths = args.map((arg) => resolvePath(root, arg));
  const named = within(paths);
  const examined = new Map<string, Checked>();
  const blobs: { path: string; id: string }[] = [];
  for (const [name, source] of stagedSources(index, changed)) {
    const path = name.slice(prefix.length);
    if (!name.startsWith(prefix) || !named(path) || !inShard(path, shard) || !selection.includes(path, true)) continue;
    if ("id" in source) blobs.push({ path, id: source.id });
    else examined.set(path, source);
  }
  for (const path of paths.filter((it) => !lstatOrNothing(pathIn(root, it)))) {
    if (![...index.entries.keys(), ...changed].some(within([prefix + path]))) examined.set(path, { reason: "missing" });
  }
  for await (const [{ path }, bytes] of readBlobs(top, blobs, config.maxFileSize)) {
    // Whether an unread file fails the run depends on its class.
    if (!Buffer.isBuffer(bytes)) await workspace.knowClasses();
    examined.set(path, Buffer.isBuffer(bytes) ? await workspace.examineBytes(path, bytes) : bytes);
  }
  return reportOn(workspace, examined);
}
