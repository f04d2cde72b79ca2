// Which agents are guarded in each folder of this window. It follows what an install or an agent changes on disk.
import * as vscode from "vscode";
import { AGENT_IDS } from "../../guard/protocol";
import { findAgents } from "../../guard/setup/places";
import { ProgramCheck } from "../../guard/status/program-check";
import { guardStatus, type AgentStatus } from "../../guard/status/status";
import { details } from "../../guard/status/words";
import type { Log } from "../log";
import { editorState, isVsCode, runsHooks } from "./this-editor";

/** The files lie in a dozen folders that may not exist, so they are looked at again and not watched. */
const LOOK_AGAIN_MS = 3000;

export interface FolderGuards {
  name: string;
  /** Nothing in a window that has no folder on disk. */
  root: string | undefined;
  /** Those that are found here or have a hook. */
  agents: AgentStatus[];
}

export function foldersOnDisk(): vscode.WorkspaceFolder[] {
  return (vscode.workspace.workspaceFolders ?? []).filter(({ uri }) => uri.scheme === "file");
}

export class Guards implements vscode.Disposable {
  folders: FolderGuards[] = [];
  readonly #program: ProgramCheck;
  readonly #changed = new vscode.EventEmitter<void>();
  readonly #listeners: vscode.Disposable;
  #shown = "";
  #looking: Promise<void> | undefined;

  readonly onDidChange = this.#changed.event;

  /** @param ready The first look waits for it. */
  constructor(
    readonly dist: string,
    log: Log,
    ready: Promise<void>,
  ) {
    this.#program = new ProgramCheck(dist);
    const look = (): void => {
      if (!this.#looking) log.background("Looking at the guards", this.refresh());
    };
    const timer = setInterval(() => vscode.window.state.focused && look(), LOOK_AGAIN_MS);
    this.#listeners = vscode.Disposable.from(
      { dispose: () => clearInterval(timer) },
      vscode.window.onDidChangeWindowState(({ focused }) => focused && look()),
      vscode.workspace.onDidChangeWorkspaceFolders(look),
    );
    this.#looking = ready;
    log.background("Looking at the guards", this.refresh());
  }

  /** Of every agent, found or not. */
  statusIn(root: string | undefined, user = false): Promise<AgentStatus[]> {
    return guardStatus({
      root,
      user,
      agents: AGENT_IDS,
      dist: this.dist,
      editor: editorState(),
      program: this.#program,
    });
  }

  /** @param afresh Run the sample again, as after an install. */
  refresh(afresh = false): Promise<void> {
    if (afresh) this.#program.forget();
    const looking = (this.#looking ?? Promise.resolve()).catch(() => undefined).then(() => this.#look());
    this.#looking = looking;
    return looking.finally(() => this.#looking === looking && (this.#looking = undefined));
  }

  async #look(): Promise<void> {
    const places = foldersOnDisk().map(({ name, uri }) => ({ name, root: uri.fsPath }));
    const folders: FolderGuards[] = [];
    for (const { name, root } of places.length > 0 ? places : [{ name: "", root: undefined }]) {
      const found = findAgents({ root });
      const isHere = ({ agent, installed }: AgentStatus): boolean =>
        installed || (agent === "vscode" && isVsCode() ? runsHooks() : found.includes(agent));
      // A folder may have been deleted while it is open.
      const all = await this.statusIn(root).catch(() => this.statusIn(undefined));
      folders.push({ name, root, agents: all.filter(isHere) });
    }
    const shown = JSON.stringify(
      folders.map((it) => [it.root, it.agents.map((one) => [one.name, one.strict, details(one)])]),
    );
    this.folders = folders;
    if (shown !== this.#shown) this.#changed.fire();
    this.#shown = shown;
  }

  dispose(): void {
    this.#listeners.dispose();
    this.#changed.dispose();
  }
}
