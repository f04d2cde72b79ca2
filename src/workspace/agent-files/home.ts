// The user's own agent files. They are the user's links too, so these are followed wherever they lead.
import fs from "node:fs";
import path from "node:path";
import type { ClassOf } from "../../detect/file-class";
import { Pace } from "../../system/pace";
import { pathIn, relativePath } from "../../system/paths";
import type { Files } from "../files";
import { follow, trueKind } from "../links";
import { readError } from "../../sources/skipped";
import { walk, type Discovered, type WalkContext, type WalkOptions } from "../walk";
import { homePlaces, NOT_LOADED } from "./home-paths";
import { holdsInstructions } from "./imports";
import { loadedFrom, type AgentFiles } from "./loaded";

export class HomeFiles implements Files {
  readonly classOf: ClassOf = () => "agent";
  readonly classesKnown = true;

  constructor(
    private readonly context: WalkContext,
    private readonly maxFileSize: number,
  ) {}

  knowClasses(): Promise<void> {
    return Promise.resolve();
  }

  /** All the agent files, or those that are given. */
  discover({ paths, signal }: WalkOptions = {}): Promise<Discovered> {
    return !paths || paths.includes("") ? this.agentFiles(signal) : walk(this.context, { paths, named: true, signal });
  }

  async agentFiles(signal?: AbortSignal): Promise<AgentFiles> {
    const { root } = this.context;
    const lister = new Lister(root, signal);
    for (const { folder, parts } of homePlaces(root, process.env, process.platform)) {
      const relPath = relativePath(root, path.resolve(folder));
      if (!fs.existsSync(pathIn(root, relPath))) continue;
      for (const part of parts) await lister.matching(relPath, part.split("/"));
    }
    const { files, skipped, nameOf } = lister;
    const leads = { files: new Set(files.filter(holdsInstructions)), linkedFolders: new Set<string>() };
    const loaded = await loadedFrom(this.context, leads, { globs: [], maxFileSize: this.maxFileSize, anywhere: true });
    return {
      files: [...files, ...[...loaded.files].filter((it) => !nameOf.has(it))].sort(),
      skipped,
      importedBy: new Map([...loaded.importedBy].map(([target, by]) => [nameOf.get(target) ?? target, by])),
    };
  }
}

const joined = (folder: string, name: string): string => (folder === "" ? name : `${folder}/${name}`);

class Lister {
  readonly files: string[] = [];
  readonly skipped: Discovered["skipped"] = [];
  /** By its real path, the first name under which a thing was met. A skill is often linked into every agent's folder. */
  readonly nameOf = new Map<string, string>();
  readonly #pace = new Pace();

  constructor(
    private readonly root: string,
    private readonly signal: AbortSignal | undefined,
  ) {}

  #entries(folder: string): fs.Dirent[] {
    try {
      return fs.readdirSync(pathIn(this.root, folder), { withFileTypes: true });
    } catch (error) {
      const skip = readError(error);
      if (skip.reason !== "missing" && !this.skipped.some((it) => it.path === folder))
        this.skipped.push({ path: folder, ...skip });
      return [];
    }
  }

  async matching(folder: string, [glob, ...below]: string[]): Promise<void> {
    if (glob === undefined) return this.#follow(folder);
    const [start = "", end] = glob.split("*");
    if (end === undefined) return this.matching(joined(folder, glob), below);
    for (const { name } of this.#entries(folder))
      if (name.startsWith(start) && name.endsWith(end)) await this.matching(joined(folder, name), below);
  }

  async #follow(relPath: string): Promise<void> {
    const end = follow(this.root, relPath);
    if (!end) return;
    // A plugin could otherwise have the whole disk read.
    if (/^(?:\.\.(?:\/|$))*$/.test(end.target))
      this.skipped.push({
        path: relPath,
        reason: "symlink",
        detail: "it leads to the whole home folder",
        hidesAgentFiles: true,
      });
    else await this.#take(relPath, end.target, end.stats);
  }

  async #take(relPath: string, target: string, kind: Pick<fs.Stats, "isFile" | "isDirectory">): Promise<void> {
    if (this.nameOf.has(target) || this.signal?.aborted) return;
    this.nameOf.set(target, relPath);
    if (kind.isFile()) this.files.push(relPath);
    if (!kind.isDirectory()) return;
    for (const entry of this.#entries(relPath)) {
      if (this.#pace.due()) await this.#pace.rest();
      const inner = `${relPath}/${entry.name}`;
      if (NOT_LOADED.test(inner)) continue;
      const innerKind = trueKind(pathIn(this.root, inner), entry);
      await (innerKind.isSymbolicLink()
        ? this.#follow(inner)
        : this.#take(inner, `${target}/${entry.name}`, innerKind));
    }
  }
}
