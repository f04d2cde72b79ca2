// The one finding that interrupts: a CRITICAL one in an agent file, the first time that it is seen.
import * as vscode from "vscode";
import { count } from "../../scan/messages";
import type { FileProblems } from "../findings/problems";
import type { Parts } from "../parts";
import { soon } from "../soon";
import { dismissAlert, showAlert } from "./alert";
import { showWorst } from "./tally";

const REMEMBERED_AS = "announcedFindings";
/** How many findings are remembered after they have gone, since switching a branch back brings them again. */
const MOST_PAST = 1000;
/** Lets the results of one pull, or of several folders, arrive together. */
const GATHER_MS = 500;
/** How long the warning about one folder waits for the first scan of the others. */
const PATIENCE_MS = 5000;
const [SHOW, NEVER] = ["Show", "Don't Show Again"];

function notifies(uri: vscode.Uri): boolean {
  return vscode.workspace.getConfiguration("plainsight", uri).get("notify") !== "never";
}

/** A key for each CRITICAL finding. It stays the same when the finding moves within its file. */
function keysOf({ uri, problems }: FileProblems): string[] {
  return problems
    .filter(({ threat }) => threat.severity === "CRITICAL")
    .map(({ threat }) => `${uri.toString()} ${threat.ruleId} ${threat.digest}`);
}

async function announce(folders: Parts["folders"], files: FileProblems[]): Promise<void> {
  const [first] = files;
  if (!first) return;
  const name = folders.nameOf(first.uri);
  const subject =
    files.length === 1 ? `${name} holds` : `${name} and ${count(files.length - 1, "other agent file")} hold`;
  const brief = `${subject} hidden text`;
  const message = `Plainsight: ${brief} that a coding agent would read. Look before you start one.`;
  const answer = await showAlert({ kind: "agentFile", level: "error", brief, message }, SHOW, NEVER);
  if (answer === NEVER) {
    await vscode.workspace.getConfiguration("plainsight").update("notify", "never", vscode.ConfigurationTarget.Global);
  } else if (answer === SHOW) {
    if (files.length > 1) await vscode.commands.executeCommand("plainsight.agentFiles.focus");
    await showWorst(first);
  }
}

export function registerNotification({ context, folders, problems, agentFiles, log }: Parts): vscode.Disposable {
  const memory = context.workspaceState;
  let waitingSince: number | undefined;

  // "Scan My Agent Files" has a message of its own.
  const warnsOf = ({ uri, agentFile, copyOf }: FileProblems): boolean =>
    agentFile === true && !copyOf && !folders.isOwn(uri);

  const look = soon(GATHER_MS, () => {
    const known = memory.get<string[]>(REMEMBERED_AS, []);
    const announced = new Set(known);
    const dirty = new Set(vscode.workspace.textDocuments.filter((it) => it.isDirty).map(({ uri }) => uri.toString()));
    const files = problems
      .all()
      .map((file) => ({ file, keys: keysOf(file), name: file.uri.toString() }))
      .filter(({ file, keys }) => keys.length > 0 && warnsOf(file) && notifies(file.uri))
      // Each keystroke within a hidden passage makes a new finding of it, so those wait for the save.
      .filter(({ name }) => !dirty.has(name) || !known.some((key) => key.startsWith(`${name} `)));
    if (files.length === 0) dismissAlert("agentFile");
    const fresh = files.filter(({ keys }) => keys.some((key) => !announced.has(key)));
    if (fresh.length === 0) return;
    if (agentFiles.state === "looking" && performance.now() - (waitingSince ??= performance.now()) < PATIENCE_MS)
      return look();
    waitingSince = undefined;

    const current = new Set(files.flatMap(({ keys }) => keys));
    const past = known.filter((key) => !current.has(key)).slice(-MOST_PAST);
    log.background("Remembering the findings", memory.update(REMEMBERED_AS, [...past, ...current]));
    log.background(
      "Announcing the findings",
      announce(
        folders,
        fresh.map(({ file }) => file),
      ),
    );
  });

  return vscode.Disposable.from(
    look,
    problems.onDidChange(look),
    agentFiles.onDidChange(look),
    vscode.workspace.onDidSaveTextDocument(look),
  );
}
