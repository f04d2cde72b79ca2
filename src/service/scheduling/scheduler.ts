import { describeSkip } from "../../sources/skipped";
import { errorMessage } from "../../system/errors";
import { AgentLists, type ListedFile } from "./agent-lists";
import { followChanges, type Changes } from "./changes";
import type { Clients, Folder } from "./clients";
import type { Editor } from "./editor";
import { FolderScans } from "./folder-scans";
import { OpenFileScans } from "./open-file-scans";
import { OwnFiles } from "./own-files";
import { Verdicts } from "./verdicts";

export const EXCLUDED = "an ignore file or plainsight.json excludes it";

export interface WorkspaceScan {
  checked: number;
  skipped: number;
  cancelled: boolean;
  /** Why some folders could not be scanned at all. */
  failures: string[];
}

/** One window's scans, and the verdicts that they leave. */
export class Scheduler {
  readonly verdicts = new Verdicts();
  readonly open: OpenFileScans;
  readonly lists: AgentLists;
  readonly own: OwnFiles;
  readonly changes: Changes;
  readonly #scans: FolderScans;

  constructor(
    private readonly editor: Editor,
    private readonly clients: Clients,
  ) {
    const { verdicts } = this;
    const open = (this.open = new OpenFileScans(editor, clients, verdicts));
    const lists = (this.lists = new AgentLists(editor, clients));
    const scans = (this.#scans = new FolderScans(editor, clients, verdicts, open, lists));
    const own = (this.own = new OwnFiles(editor, clients, verdicts, open, scans));
    this.changes = followChanges(editor, clients, verdicts, { open, scans, lists, own });
  }

  /** Why an agent file is not clean even if it has no findings. Nothing may call it clean unless this gives nothing. */
  whyNotChecked({ uri, excluded }: Omit<ListedFile, "importedBy">): string | undefined {
    const { skip } = this.verdicts.get(uri) ?? {};
    if (skip) return skip.reason === "ignored" ? EXCLUDED : describeSkip(skip);
    if (this.verdicts.isChecked(uri)) return undefined;
    const folder = this.clients.locate(uri).place.uri;
    if (folder && !this.editor.isEnabled(folder)) return "plainsight.enable is off";
    if (folder && excluded) return EXCLUDED;
    if (this.verdicts.get(uri)?.agentFile) return "it has changed, and no scan has finished since";
    return folder && this.editor.startupScope(folder) === "off"
      ? "plainsight.scanOnStartup is off"
      : "no scan has finished yet";
  }

  /** Scans every folder in which scanning is on. One that fails does not stop the others. */
  async scanWorkspace(
    signal?: AbortSignal,
    onProgress?: (folder: Folder, done: number, total: number) => void,
  ): Promise<WorkspaceScan> {
    const sum: WorkspaceScan = { checked: 0, skipped: 0, cancelled: false, failures: [] };
    // Outer folders go first, since they make agent files of files in the inner ones.
    const folders = this.clients.all.toSorted((a, b) => a.uri.path.length - b.uri.path.length);
    for (const folder of folders.filter(({ uri }) => this.editor.isEnabled(uri))) {
      if (signal?.aborted) break;
      try {
        const report = await this.#scans.scanWhole(folder, { signal, onProgress: onProgress?.bind(undefined, folder) });
        const missing = report.skipped.find(({ path }) => path === "");
        if (missing) sum.failures.push(`"${folder.name}" was not checked: ${describeSkip(missing)}.`);
        sum.checked += report.checked;
        sum.skipped += report.skipped.length - Number(missing !== undefined);
        const holdsOthers = folders.some((it) => it !== folder && this.clients.foldersAround(it.uri).includes(folder));
        if (holdsOthers && !report.cancelled) await this.lists.refresh(folder);
      } catch (error) {
        sum.failures.push(`"${folder.name}" was not checked: ${errorMessage(error)}.`);
      }
    }
    await this.open.followFiles();
    return { ...sum, cancelled: signal?.aborted === true };
  }
}
