// On Linux, VS Code's watcher hears of a new folder but not of the folders that are already in it, as after a pull,
// `mkdir -p` or `mv`. What happens in those later would go unseen, so they get watchers of their own.
import fs from "node:fs";
import { posix } from "node:path";
import { lstatOrNothing } from "../../system/file-io";
import { Pace } from "../../system/pace";
import { pathIn } from "../../system/paths";
import { splitPath } from "../../sources/source";
import type { Scope } from "../../workspace/ignore/selection";
import type { Workspace } from "../../scan/workspace";
import type { ServiceEvents } from "../protocol";

/** Each takes one of the user's inotify watches, of which there are at least 8,192. */
const MOST_WATCHED = 4000;
/** Changes are passed on in lots, to spare the editor's thread. */
const GATHER_MS = 50;
const LOT = 1000;

export class FolderWatch {
  readonly #watchers = new Map<string, { inode: number; watcher: fs.FSWatcher }>();
  readonly #changed = new Set<string>();
  #timer: NodeJS.Timeout | undefined;
  #ended = process.platform !== "linux";
  #full = false;

  constructor(private readonly events: ServiceEvents) {}

  /** Watches the folders at and below these paths. Call it before they are listed, so that no change falls between. */
  async addBelow({ root, selection }: Workspace, paths: string[]): Promise<void> {
    const scopes = new Map<string, Scope | undefined>();
    const scopeOf = (prefix: string): Scope | undefined => {
      if (!scopes.has(prefix)) {
        const [above, name] = splitPath(prefix.slice(0, -1));
        const outer = prefix === "" ? undefined : scopeOf(above);
        const scope = prefix === "" ? selection.start("") : outer && selection.enter(outer, name);
        scopes.set(prefix, scope && scope.takes !== "nothing" ? selection.withOwnRules(scope) : undefined);
      }
      return scopes.get(prefix);
    };
    const pace = new Pace();
    for (let left = [...paths], folder; !this.#ended && (folder = left.pop()) !== undefined;) {
      if (pace.due()) await pace.rest();
      const stats = lstatOrNothing(pathIn(root, folder));
      if (!stats) this.#drop(folder, true);
      if (!stats?.isDirectory() || !scopeOf(folder && `${folder}/`)) continue;
      this.add(root, folder);
      for (const entry of list(pathIn(root, folder)))
        if (entry.isDirectory()) left.push(posix.join(folder, entry.name));
    }
  }

  add(root: string, folder: string): void {
    const directory = pathIn(root, folder);
    const inode = lstatOrNothing(directory)?.ino;
    if (this.#ended || inode === undefined || this.#watchers.get(folder)?.inode === inode) return;
    try {
      if (this.#watchers.size >= MOST_WATCHED) throw new Error(`${MOST_WATCHED} are watched already`);
      const watcher = fs.watch(directory, (kind, name) => {
        this.#note(name === null ? folder : posix.join(folder, name));
        // This is how the end of the folder itself is told. A new one of that name may have the same inode.
        if (kind !== "rename" || name !== folder.slice(folder.lastIndexOf("/") + 1)) return;
        this.#drop(folder, true);
        this.#note(folder);
      });
      this.#drop(folder, false);
      this.#watchers.set(folder, { inode, watcher: watcher.on("error", () => this.#drop(folder, false)) });
    } catch (error) {
      if (this.#full || !lstatOrNothing(directory)) return;
      this.#full = true;
      this.events.log(`Changes in new folders may go unseen until the window is reloaded: ${String(error)}`);
    }
  }

  #drop(folder: string, below: boolean): void {
    if (!this.#watchers.has(folder)) return;
    const gone = below ? [...this.#watchers.keys()].filter((it) => it.startsWith(`${folder}/`)) : [];
    for (const it of [folder, ...gone]) {
      this.#watchers.get(it)?.watcher.close();
      this.#watchers.delete(it);
    }
  }

  #note(relPath: string): void {
    this.#changed.add(relPath);
    this.#timer ??= setTimeout(() => this.#pass(), GATHER_MS);
  }

  #pass(): void {
    const lot = [...this.#changed].slice(0, LOT);
    for (const relPath of lot) this.#changed.delete(relPath);
    this.#timer = this.#changed.size > 0 ? setTimeout(() => this.#pass(), GATHER_MS) : undefined;
    this.events.changed(lot);
  }

  dropAll(): void {
    for (const folder of this.#watchers.keys()) this.#drop(folder, false);
  }

  close(): void {
    this.#ended = true;
    clearTimeout(this.#timer);
    this.dropAll();
  }
}

function list(directory: string): fs.Dirent[] {
  try {
    return fs.readdirSync(directory, { withFileTypes: true });
  } catch {
    return [];
  }
}
