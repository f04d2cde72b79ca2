import * as vscode from "vscode";
import type { AgentFile } from "../../service/protocol";
import type { Folder } from "../folders";

export interface ListedAgentFile extends AgentFile {
  /** A scan of the folder has met it. If not, having no problems does not make it clean. */
  checked: boolean;
}

interface List {
  files?: AgentFile[];
  checked: Set<string>;
  /** Counts the refreshes, so that a slow one cannot undo a later one. */
  asked: number;
}

/** Tells whether a path is one of these, or below one. The empty path is the root. */
export function atOrBelow(paths: string[]): (relPath: string) => boolean {
  const given = new Set(paths);
  const test = (relPath: string): boolean =>
    given.has(relPath) || (relPath !== "" && test(relPath.slice(0, Math.max(relPath.lastIndexOf("/"), 0))));
  return test;
}

/** The agent files of each folder, kept up to date by its scans. */
export class AgentFileLists implements vscode.Disposable {
  readonly #lists = new WeakMap<Folder, List>();
  readonly #changed = new vscode.EventEmitter<Folder>();

  readonly onDidChange = this.#changed.event;

  of(folder: Folder): ListedAgentFile[] | undefined {
    const { files, checked } = this.#listOf(folder);
    return files?.map((file) => ({ ...file, checked: checked.has(file.path) }));
  }

  /** Takes note of a scan of some paths, or of the whole folder, that met these agent files. */
  async scanned(folder: Folder, paths: string[] | undefined, met: string[]): Promise<void> {
    const list = this.#listOf(folder);
    const covered = atOrBelow(paths ?? [""]);
    if (paths && met.length === 0 && !list.files?.some(({ path }) => covered(path))) return;
    list.checked = new Set([...[...list.checked].filter((path) => !covered(path)), ...met]);
    await this.refresh(folder);
  }

  async refresh(folder: Folder): Promise<void> {
    const list = this.#listOf(folder);
    const turn = ++list.asked;
    const files =
      folder.uri.scheme === "file"
        ? await folder.call("agentFiles")
        : [...list.checked].sort().map((path) => ({ path, importedBy: [] }));
    if (turn !== list.asked) return;
    list.files = files;
    this.#changed.fire(folder);
  }

  #listOf(folder: Folder): List {
    const list = this.#lists.get(folder) ?? { checked: new Set(), asked: 0 };
    this.#lists.set(folder, list);
    return list;
  }

  dispose(): void {
    this.#changed.dispose();
  }
}
