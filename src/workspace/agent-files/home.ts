// The user's own agent files. They are the user's links too, so these are followed wherever they lead.
import path from "node:path";
import type { ClassOf } from "../../detect/file-class";
import { Pace } from "../../system/pace";
import { relativePath } from "../../system/paths";
import type { Files } from "../files";
import type { Kind, Listed, Source } from "../../sources/source";
import { walk, type Discovered, type WalkContext, type WalkOptions } from "../walk";
import { homePlaces, NOT_LOADED } from "./home-paths";
import { holdsInstructions } from "./imports";
import { loadedFrom, type AgentFiles, type AgentFilesOptions } from "./loaded";

export class HomeFiles implements Files {
  readonly classSoFar: ClassOf = () => "agent";
  readonly resolved = true;

  constructor(
    private readonly context: WalkContext,
    private readonly maxFileSize: number,
  ) {}

  classes(): Promise<ClassOf> {
    return Promise.resolve(this.classSoFar);
  }

  /** All the agent files, or those that are given. */
  discover({ paths, signal }: WalkOptions = {}): Promise<Discovered> {
    if (!paths || paths.includes("")) return this.agentFiles({ signal });
    return walk(this.context, { paths, named: true, signal });
  }

  async agentFiles({ signal }: AgentFilesOptions = {}): Promise<AgentFiles> {
    const { source } = this.context;
    const { root = "" } = source;
    const lister = new Lister(source, signal);
    for (const { folder, parts } of homePlaces(root, process.env, process.platform)) {
      const relPath = relativePath(root, path.resolve(folder));
      if (source.follow(relPath)) for (const part of parts) await lister.matching(relPath, part.split("/"));
    }
    const { files, skipped, nameOf } = lister;
    const importers = { files: new Set(files.filter(holdsInstructions)), linkedFolders: new Set<string>() };
    const { maxFileSize } = this;
    const loaded = await loadedFrom(this.context, importers, { globs: [], maxFileSize, home: true });
    return {
      files: [...files, ...[...loaded.files].filter((it) => !nameOf.has(it))].sort(),
      skipped,
      importedBy: new Map([...loaded.importedBy].map(([target, by]) => [nameOf.get(target) ?? target, by])),
      excluded: [],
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
    private readonly source: Source,
    private readonly signal: AbortSignal | undefined,
  ) {}

  #entries(folder: string): Listed[] {
    const entries = this.source.list(folder);
    if (!("reason" in entries)) return entries;
    if (entries.reason !== "missing" && !this.skipped.some((it) => it.path === folder))
      this.skipped.push({ path: folder, ...entries });
    return [];
  }

  async matching(folder: string, [glob, ...below]: string[]): Promise<void> {
    if (glob === undefined) return this.#follow(folder);
    const [start = "", end] = glob.split("*");
    if (end === undefined) return this.matching(joined(folder, glob), below);
    for (const { name } of this.#entries(folder))
      if (name.startsWith(start) && name.endsWith(end)) await this.matching(joined(folder, name), below);
  }

  async #follow(relPath: string): Promise<void> {
    const end = this.source.follow(relPath);
    if (!end) return;
    // A plugin could otherwise have the whole disk read.
    if (/^(?:\.\.(?:\/|$))*$/.test(end.target))
      this.skipped.push({
        path: relPath,
        reason: "symlink",
        detail: "it leads to the whole home folder",
        hidesAgentFiles: true,
      });
    else await this.#take(relPath, end.target, end.kind);
  }

  async #take(relPath: string, target: string, kind: Kind): Promise<void> {
    if (this.nameOf.has(target) || this.signal?.aborted) return;
    this.nameOf.set(target, relPath);
    if (kind === "file") this.files.push(relPath);
    if (kind !== "folder") return;
    for (const entry of this.#entries(relPath)) {
      if (this.#pace.due()) await this.#pace.rest();
      const inner = `${relPath}/${entry.name}`;
      if (NOT_LOADED.test(inner)) continue;
      if (entry.skip) this.skipped.push({ path: inner, ...entry.skip });
      else
        await (entry.kind === "link" ? this.#follow(inner) : this.#take(inner, `${target}/${entry.name}`, entry.kind));
    }
  }
}
