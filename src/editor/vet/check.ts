// Check Before Installing: `plainsight vet` for what is picked in the Explorer or in a dialog.
import path from "node:path";
import * as vscode from "vscode";
import { count } from "../../scan/messages";
import type { ScanOutcome } from "../../scan/report";
import { describeSkip, failsVetting } from "../../sources/skipped";
import type { FileProblems } from "../findings/problems";
import { masked, plain, tell } from "../log";
import type { Parts } from "../parts";
import { describeTally, showWorst, tally, urgency } from "../status-bar/tally";
import { vettedUri, type VettedText, type VettedTexts } from "./vetted-texts";

const SHOW_ALL = "Show Problems";

/** The Explorer gives what was clicked, and all that is selected. */
async function targetsOf(given: unknown, selected: unknown): Promise<vscode.Uri[]> {
  const all = Array.isArray(selected) && selected.length > 0 ? (selected as unknown[]) : [given];
  const uris = all.filter((it) => it instanceof vscode.Uri);
  if (uris.length > 0) return uris;
  // On Windows and Linux, one dialog cannot offer both.
  const kinds = [
    {
      label: "$(file-zip) An archive or a document...",
      description: ".zip, .skill, .vsix, .mcpb, .tgz, .docx",
      folder: false,
    },
    { label: "$(folder) A folder...", folder: true },
  ];
  const kind = await vscode.window.showQuickPick(kinds, { placeHolder: "What do you want to check?" });
  const options = { canSelectFiles: !kind?.folder, canSelectFolders: kind?.folder, title: "Check Before Installing" };
  return (kind && (await vscode.window.showOpenDialog({ ...options, openLabel: "Check" }))) ?? [];
}

export function registerCheck({ folders, log }: Parts, texts: VettedTexts): vscode.Disposable {
  /** Below zero, where no scan of a folder has its number. */
  let lastJob = 0;
  let lastText = 0;

  const vet = (paths: string[], name: string): Thenable<ScanOutcome | undefined> =>
    vscode.window.withProgress(
      {
        location: vscode.ProgressLocation.Notification,
        title: `Plainsight: checking ${plain(name)}`,
        cancellable: true,
      },
      (_progress, token) => {
        const [{ call }, job] = [folders.active, --lastJob];
        token.onCancellationRequested(() => log.background("Cancelling", call("cancel", job)));
        return call("vet", paths, job).catch((error: unknown) => {
          if (token.isCancellationRequested) return undefined;
          throw error;
        });
      },
    );

  /** Everything opens read-only, so that no settings or extensions of a stranger's folder come into play. */
  const textsOf = ({ results, skipped }: ScanOutcome, base: string): VettedText[] => {
    // Two members may have one name.
    const uriOf = (whole: string): vscode.Uri =>
      vettedUri(masked(whole.startsWith(base) ? whole.slice(base.length) : whole), String(++lastText));
    return [
      ...results.map(({ path: whole, result }) => {
        const read = (): Promise<string> => folders.active.call("vettedText", whole, result.threats[0]);
        return { uri: uriOf(whole), read, result };
      }),
      ...skipped.filter(failsVetting).map((skip) => ({
        uri: uriOf(skip.path),
        read: () => `Plainsight could not check this: ${describeSkip(skip)}.`,
        skip: { ...skip, serious: true },
      })),
    ];
  };

  const check = async (given: unknown, selected: unknown): Promise<void> => {
    const targets = await targetsOf(given, selected);
    const [first] = targets;
    if (!first) return;
    if (targets.some(({ scheme }) => scheme !== "file")) throw new Error("Only what is on disk can be checked.");
    const name = targets.length > 1 ? count(targets.length, "item") : path.basename(first.fsPath);
    const outcome = await vet(
      targets.map(({ fsPath }) => fsPath),
      name,
    );
    if (!outcome) return;

    const base = path.join(path.dirname(first.fsPath), path.sep).replaceAll(path.sep, "/");
    const all: FileProblems[] = texts.replace("checked", textsOf(outcome, base));
    const sum = tally(all);
    const passedBy = outcome.skipped.length - sum.unchecked;
    const others =
      passedBy > 0
        ? ` ${count(passedBy, "picture, font or the like", "pictures, fonts or the like")} had no text to check.`
        : "";
    const checked = `Checked ${count(outcome.checked, "file")} in ${name}.`;
    if (sum.findings + sum.low + sum.unchecked === 0) return tell(`${checked} No findings.${others}`);
    const worst = all.reduce((a, b) => (urgency(b) > urgency(a) ? b : a));
    // A finding may be in the name of a folder, which cannot be opened.
    if (sum.findings > 0) log.background("Opening the worst finding", showWorst(worst));
    const message = `Plainsight: ${plain(`${checked} ${describeTally(sum)}`)}`;
    const answer =
      sum.findings + sum.unchecked > 0
        ? vscode.window.showWarningMessage(message, SHOW_ALL)
        : vscode.window.showInformationMessage(message, SHOW_ALL);
    void answer.then((it) => it && vscode.commands.executeCommand("workbench.actions.view.problems"));
  };

  return log.command("plainsight.vet", check);
}
