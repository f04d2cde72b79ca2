// The view of agent files: each one that an agent would load, with its findings and what imports it.
import { setTimeout as sleep } from "node:timers/promises";
import * as vscode from "vscode";
import { summaryOf } from "../../detect/result";
import { count } from "../../scan/messages";
import { EXCLUDED } from "../../service/scheduling/scheduler";
import type { FileProblems, Problem } from "../findings/problems";
import type { Parts } from "../parts";
import { SHOW_AGENT_VIEW } from "../reading/diff";
import { notebookOf } from "../scanning/notebooks";
import { shortPath } from "../short-path";
import { soon } from "../soon";
import { describeFile, describeTally, iconOf, opening, tally, titleOf, urgency, worstOf } from "../status-bar/tally";
import type { AgentFile, Group } from "./agent-files";
import { outlineOf, row, type Row } from "./rows";

const VIEW = "plainsight.agentFiles";
const SHOW_ROW = "plainsight.showAgentViewOfRow";
const REDRAW_MS = 200;
/**
 * VS Code asks for the children of all open rows at once, with a timer for each. If one answer leads to further
 * questions before the other timers have run, the other rows stay empty.
 */
const NESTED_MS = 50;
const MOST_FINDINGS = 100;
/** So many characters of a path leave room for the verdict in a side bar of the default width. */
const MOST_OF_PATH = 24;
const WITHOUT_FILES = {
  looking: "Looking for the files that coding agents load...",
  off: "Scanning is off, so no agent file has been checked.",
  known: "No agent files here. Those that coding agents load, such as AGENTS.md, are listed as they appear.",
};

/** A cell is counted from 1, as its notebook's own messages do. */
function whereIs({ uri, range, part }: Problem): string {
  const cell = notebookOf(uri)
    ?.getCells()
    .find(({ document }) => document.uri.toString() === uri.toString());
  return part ?? `${cell ? `cell ${cell.index + 1}, ` : ""}line ${range.start.line + 1}`;
}

function findingRow(id: string, problem: Problem): Row {
  const { threat, uri } = problem;
  const where = whereIs(problem);
  const spoken = `${threat.severity}: ${titleOf(threat)}, ${where}. ${summaryOf(threat)}`;
  return row(id, titleOf(threat), where, spoken, { iconPath: iconOf(threat.severity), command: opening(uri, problem) });
}

function childrenOf(id: string, { importedBy }: AgentFile, problems: Problem[]): Row[] {
  const rows = problems.slice(0, MOST_FINDINGS).map((problem, i) => findingRow(`${id} ${i}`, problem));
  if (problems.length > MOST_FINDINGS) {
    const label = `${count(problems.length - MOST_FINDINGS, "more finding")} in Problems`;
    const command = { title: "Show Problems", command: "workbench.actions.view.problems" };
    rows.push(row(`${id} more`, label, "", label, { iconPath: new vscode.ThemeIcon("ellipsis"), command }));
  }
  for (const importer of importedBy) {
    const label = `Imported by ${importer.name}`;
    const more = { iconPath: new vscode.ThemeIcon("references"), command: opening(importer.uri) };
    rows.push(row(`${id} by ${importer.name}`, label, "", label, more));
  }
  return rows;
}

interface Judged {
  file: AgentFile;
  found: FileProblems | undefined;
  /** Why it is not clean, besides its findings. */
  doubt: string | undefined;
}

function judge({ scheduler, problems }: Parts, file: AgentFile): Judged {
  const found = problems.ofFile(file.uri);
  const why = scheduler.whyNotChecked(file);
  const { untilSaved = 0 } = scheduler.verdicts.get(file.uri) ?? {};
  if (why !== undefined) return { file, found, doubt: `${why === EXCLUDED ? "excluded, " : ""}not checked: ${why}` };
  return { file, found, doubt: untilSaved > 0 ? `${count(untilSaved, "finding")} until it is saved` : undefined };
}

function fileRow(group: Group, { file, found, doubt }: Judged): Row {
  const { uri, name, importedBy } = file;
  const id = `${group.id} ${uri.toString()}`;
  const worst = worstOf(found);
  const clean = !worst && doubt === undefined;
  const state = found && worst ? describeFile(found) : (doubt ?? "clean");
  const spoken = [
    name,
    state,
    worst && `the worst ${worst.threat.severity}`,
    importedBy.length > 0 && `imported by ${importedBy.map((it) => it.name).join(" and ")}`,
  ];
  const label = shortPath(name, MOST_OF_PATH);
  return row(id, label, label === name ? state : `${state} \u00b7 ${name}`, spoken.filter(Boolean).join(", "), {
    uri,
    contextValue: "file",
    iconPath: clean
      ? new vscode.ThemeIcon("pass", new vscode.ThemeColor("testing.iconPassed"))
      : iconOf(worst?.threat.severity ?? "unchecked"),
    command: opening(uri, worst),
    children: worst || importedBy.length > 0 ? () => childrenOf(id, file, found?.problems ?? []) : undefined,
  });
}

export function registerAgentView(parts: Parts): vscode.Disposable {
  const { agentFiles, log, problems, scheduler, viewRows } = parts;
  const fileRows = (group: Group): Row[] =>
    group.files
      .map((file) => judge(parts, file))
      .map((it) => ({ ...it, urgency: urgency(it.found) || (it.doubt === undefined ? 0 : 0.5) }))
      .sort((a, b) => b.urgency - a.urgency || (a.file.name < b.file.name ? -1 : 1))
      .map((it) => fileRow(group, it));

  /** Why a folder could not be read at all. */
  const faultOf = ({ uri }: Group): string | undefined => {
    const found = uri && problems.get(uri);
    return found?.skip && describeFile(found);
  };

  const roots = (): Row[] => {
    const groups = agentFiles.groups.filter((group) => group.files.length > 0 || faultOf(group));
    const alone = agentFiles.groups.length === 1 && groups.every((it) => it.note === undefined && !faultOf(it));
    if (alone) return groups.flatMap(fileRows);
    return groups.map((group) => {
      const fault = faultOf(group);
      const about = fault ?? [count(group.files.length, "file"), group.note].filter(Boolean).join(", ");
      const more = fault ? { iconPath: iconOf("unchecked") } : { children: () => fileRows(group) };
      return row(group.id, group.name, about, `${group.name}, ${about}`, more);
    });
  };

  const topRows = (): Row[] => [...roots(), ...viewRows.all()];
  /** The outline of the rows that the editor has. */
  let drawn: string | undefined;
  const changed = new vscode.EventEmitter<void>();
  const view = vscode.window.createTreeView<Row>(VIEW, {
    treeDataProvider: {
      onDidChangeTreeData: changed.event,
      getTreeItem: (it) => it,
      async getChildren(parent) {
        if (!parent) {
          const rows = topRows();
          drawn = outlineOf(rows);
          return rows;
        }
        const rows = parent.children?.();
        if (rows?.some(({ children }) => children)) await sleep(NESTED_MS);
        return rows;
      },
    },
  });
  const redraw = soon(REDRAW_MS, () => {
    const sum = tally(problems.all().filter(({ uri }) => agentFiles.lists(uri)));
    const value = sum.findings + sum.unchecked;
    // A badge of 0 is hidden, whereas taking the badge away can leave the old one on show.
    view.badge = { value, tooltip: describeTally(sum) };
    void vscode.commands.executeCommand("setContext", "plainsight.agentFilesState", agentFiles.state);
    // The editor shows its welcome only in a view that has no rows at all.
    const empty = agentFiles.groups.every((it) => it.files.length === 0 && !faultOf(it));
    view.message = empty && viewRows.all().length > 0 ? WITHOUT_FILES[agentFiles.state] : "";
    // A click is lost while the view is being redrawn.
    if (!view.visible || outlineOf(topRows()) !== drawn) changed.fire();
  });
  const redrawFile = (uri: vscode.Uri): unknown => agentFiles.lists(notebookOf(uri)?.uri ?? uri) && redraw();
  redraw();

  return vscode.Disposable.from(
    view,
    changed,
    redraw,
    log.command(SHOW_ROW, (clicked?: Row) => {
      if (!clicked?.uri) throw new Error("The list changed just as you clicked. Try again.");
      return vscode.commands.executeCommand(SHOW_AGENT_VIEW, clicked.uri);
    }),
    agentFiles.onDidChange(redraw),
    viewRows.onDidChange(redraw),
    problems.onDidChange(redrawFile),
    scheduler.verdicts.onDidChange(redrawFile),
    scheduler.verdicts.onDidOutdate(redrawFile),
  );
}
