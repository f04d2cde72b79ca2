// The view of agent files: each one that an agent would load, with its findings and what imports it.
import * as vscode from "vscode";
import { summaryOf } from "../../detect/result";
import { count } from "../../scan/messages";
import type { FileProblems, Problem } from "../findings/problems";
import type { Parts } from "../parts";
import { soon } from "../soon";
import { describeFile, describeTally, iconOf, tally, titleOf, urgency, worstOf } from "../status-bar/tally";
import type { AgentFile, Group } from "./agent-files";
import { row, type Row } from "./rows";

const VIEW = "plainsight.agentFiles";
const REDRAW_MS = 200;
const MOST_FINDINGS = 100;

function opening(uri: vscode.Uri, at?: vscode.Position): vscode.Command {
  return { title: "Open", command: "vscode.open", arguments: [uri, { selection: at && new vscode.Range(at, at) }] };
}

function findingRow(id: string, uri: vscode.Uri, { threat, range }: Problem): Row {
  const line = `line ${range.start.line + 1}`;
  const spoken = `${threat.severity}: ${titleOf(threat)}, ${line}. ${summaryOf(threat)}`;
  return row(id, titleOf(threat), line, spoken, {
    iconPath: iconOf(threat.severity),
    command: opening(uri, range.start),
  });
}

function childrenOf(id: string, { uri, importedBy }: AgentFile, problems: Problem[]): Row[] {
  const rows = problems.slice(0, MOST_FINDINGS).map((problem, i) => findingRow(`${id} ${i}`, uri, problem));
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

function fileRow(group: Group, file: AgentFile, found: FileProblems | undefined): Row {
  const { uri, name, importedBy, checked } = file;
  const id = `${group.id} ${uri.toString()}`;
  const worst = worstOf(found);
  const clean = checked && !worst && !found?.skip;
  const state = clean ? "clean" : (found && describeFile(found)) || "not checked";
  const spoken = [
    name,
    state,
    worst && `the worst ${worst.threat.severity}`,
    importedBy.length > 0 && `imported by ${importedBy.map((it) => it.name).join(" and ")}`,
  ];
  return row(id, name, state, spoken.filter(Boolean).join(", "), {
    uri,
    contextValue: "file",
    iconPath: clean
      ? new vscode.ThemeIcon("pass", new vscode.ThemeColor("testing.iconPassed"))
      : iconOf(worst?.threat.severity ?? "unchecked"),
    command: opening(uri, worst?.range.start),
    children: worst || importedBy.length > 0 ? () => childrenOf(id, file, found?.problems ?? []) : undefined,
  });
}

export function registerAgentView({ agentFiles, problems, viewRows }: Parts): vscode.Disposable {
  const fileRows = (group: Group): Row[] =>
    group.files
      .map((file) => ({ file, found: problems.get(file.uri) }))
      .map((it) => ({ ...it, urgency: urgency(it.found) || (it.file.checked ? 0 : 0.5) }))
      .sort((a, b) => b.urgency - a.urgency || (a.file.name < b.file.name ? -1 : 1))
      .map(({ file, found }) => fileRow(group, file, found));

  const roots = (): Row[] => {
    const groups = agentFiles.groups.filter(({ files }) => files.length > 0);
    const alone = agentFiles.groups.length === 1 && groups[0]?.note === undefined;
    if (alone) return groups.flatMap(fileRows);
    return groups.map((group) => {
      const about = [count(group.files.length, "file"), group.note].filter(Boolean).join(", ");
      return row(group.id, group.name, about, `${group.name}, ${about}`, { children: () => fileRows(group) });
    });
  };

  const changed = new vscode.EventEmitter<void>();
  const view = vscode.window.createTreeView<Row>(VIEW, {
    treeDataProvider: {
      onDidChangeTreeData: changed.event,
      getTreeItem: (it) => it,
      getChildren: (parent) => (parent ? parent.children?.() : [...roots(), ...viewRows.all()]),
    },
  });
  const redraw = soon(REDRAW_MS, () => {
    const sum = tally(agentFiles.groups.flatMap(({ files }) => files.flatMap(({ uri }) => problems.get(uri) ?? [])));
    const value = sum.findings + sum.unchecked;
    // A badge of 0 is hidden, whereas taking the badge away can leave the old one on show.
    view.badge = { value, tooltip: describeTally(sum) };
    void vscode.commands.executeCommand("setContext", "plainsight.agentFilesState", agentFiles.state);
    changed.fire();
  });
  redraw();

  return vscode.Disposable.from(
    view,
    changed,
    redraw,
    agentFiles.onDidChange(redraw),
    viewRows.onDidChange(redraw),
    problems.onDidChange((uri) => agentFiles.lists(uri) && redraw()),
  );
}
