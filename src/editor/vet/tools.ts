// The tools that the editor offers to models, from extensions and MCP servers, in the view of agent files.
import * as vscode from "vscode";
import { plainName } from "../../scan/mcp/plain-name";
import { count } from "../../scan/messages";
import { row, type Row } from "../agents/rows";
import type { FileProblems } from "../findings/problems";
import type { Parts } from "../parts";
import { isEnabled } from "../settings";
import { describeFile, iconOf, showWorst, urgency, worstOf } from "../status-bar/tally";
import { vettedUri, type VettedTexts } from "./vetted-texts";

const OPEN_TOOL = "plainsight.openTool";
/** No event tells of a change to the tools. */
const POLL_MS = 4000;
/** Followed by a tool's name: its text when the person last opened it. */
const LAST_OPENED = "tool:";
/** package.json makes this language wrap its lines, and a description is often one long line. */
const WRAPPING = "plainsight-view";
/** More clean tools than this would bury those that need a look. */
const MOST_UNFOLDED = 10;
const { Collapsed, Expanded } = vscode.TreeItemCollapsibleState;

interface Tool {
  name: string;
  text: string;
  found: FileProblems;
}

/** Before it is shown, since wrapping would move the finding out of view. */
async function wrapLines(uri: vscode.Uri): Promise<void> {
  await vscode.languages.setTextDocumentLanguage(await vscode.workspace.openTextDocument(uri), WRAPPING);
}

export function registerTools(parts: Parts, texts: VettedTexts): vscode.Disposable {
  const { context, folders, log, viewRows, tooltipLines } = parts;
  const changed = new vscode.EventEmitter<void>();
  let tools: Tool[] = [];
  let listed = "";
  let hadNews = false;

  const lastOpened = ({ name }: Tool): string | undefined => context.globalState.get<string>(LAST_OPENED + name);
  const hasChanged = (tool: Tool): boolean => (lastOpened(tool) ?? tool.text) !== tool.text;

  const refresh = async (): Promise<void> => {
    const offered = isEnabled(undefined) ? vscode.lm.tools : [];
    const jsons = offered.map(({ name, description, inputSchema }) =>
      JSON.stringify({ name, description, inputSchema }),
    );
    const now = jsons.join();
    if (now === listed) return;
    listed = now;
    const examined = await folders.active.call("examineTools", jsons).catch((error: unknown) => {
      listed = "";
      throw error;
    });
    if (listed !== now) return;
    const named = examined.map((it, i) => ({ ...it, name: offered[i]?.name ?? "" }));
    const found = texts.replace(
      "tools",
      named.map(({ name, text, result }, i) => ({
        uri: vettedUri(`Tools/${plainName(name)}`, plainName(name) === name ? "" : String(i)),
        read: () => text,
        result,
        skip:
          result.unchecked === undefined
            ? undefined
            : { reason: "too complex", detail: result.unchecked, serious: true },
      })),
    );
    tools = named.map(({ name, text }, i) => ({ name, text, found: found[i] as FileProblems }));
    changed.fire();
  };

  const open = async (name: string): Promise<void> => {
    const tool = tools.find((it) => it.name === name);
    if (!tool) throw new Error("The editor no longer offers that tool.");
    const old = lastOpened(tool);
    await wrapLines(tool.found.uri);
    if (old === undefined || old === tool.text) await showWorst(tool.found);
    else {
      const uri = tool.found.uri.with({ fragment: "last opened" });
      texts.replace(uri.toString(), [{ uri, read: () => old }]);
      await wrapLines(uri);
      const title = `${plainName(name)}: when you last opened it \u2194 now`;
      await vscode.commands.executeCommand("vscode.diff", uri, tool.found.uri, title);
    }
    await context.globalState.update(LAST_OPENED + name, tool.text);
    changed.fire();
  };

  const toolRow = (tool: Tool): Row => {
    const { name, found } = tool;
    const worst = worstOf(found)?.threat.severity;
    const state = [describeFile(found) || "clean", hasChanged(tool) && "changed"].filter(Boolean).join(", ");
    const spoken = `${name}, ${state}${hasChanged(tool) ? " since you last opened it" : ""}${worst ? `, the worst ${worst}` : ""}`;
    const calm = hasChanged(tool)
      ? new vscode.ThemeIcon("diff-modified", new vscode.ThemeColor("problemsWarningIcon.foreground"))
      : new vscode.ThemeIcon("pass", new vscode.ThemeColor("testing.iconPassed"));
    return row(`tool ${found.uri.toString()}`, name, state, spoken, {
      iconPath: (worst ?? found.skip) ? iconOf(worst ?? "unchecked") : calm,
      command: { title: "Open", command: OPEN_TOOL, arguments: [name] },
    });
  };

  /** What needs a look, such as "1 with findings". */
  const news = (): string[] =>
    Object.entries({
      "with findings": tools.filter(({ found }) => (worstOf(found)?.threat.severity ?? "LOW") !== "LOW"),
      "not checked": tools.filter(({ found }) => found.skip),
      changed: tools.filter(hasChanged),
    }).flatMap(([what, { length }]) => (length > 0 ? `${length} ${what}` : []));

  const rows = (): Row[] => {
    // The editor's own plumbing is not worth a row, which would take the place of the view's welcome.
    if (news().length === 0 && tools.every(({ name }) => /^vscode_\w+_internal$/.test(name))) return [];
    const about = [count(tools.length, "tool"), ...news()].join(", ");
    const weight = (tool: Tool): number => Math.max(urgency(tool.found), hasChanged(tool) ? 1.5 : 0);
    const children = (): Row[] => {
      const sorted = tools.toSorted((a, b) => weight(b) - weight(a) || (a.name < b.name ? -1 : 1));
      const clean = sorted.filter((tool) => weight(tool) === 0);
      if (!hadNews || clean.length <= MOST_UNFOLDED) return sorted.map(toolRow);
      const label = count(clean.length, "clean tool");
      const folded = { children: () => clean.map(toolRow), collapsibleState: Collapsed };
      return [...sorted.filter((tool) => weight(tool) > 0).map(toolRow), row("clean tools", label, "", label, folded)];
    };
    // The editor keeps a row folded by its id, so the first news give it another.
    hadNews ||= news().length > 0;
    const [id, collapsibleState] = hadNews ? ["tools with news", Expanded] : ["tools", Collapsed];
    return [row(id, "Tools", about, `Tools that models are offered, ${about}`, { children, collapsibleState })];
  };

  const poll = (): void => log.background("Checking the tools", refresh());
  const timer = setInterval(poll, POLL_MS);
  return vscode.Disposable.from(
    changed,
    { dispose: () => clearInterval(timer) },
    folders.onDidConfigure(poll),
    log.command(OPEN_TOOL, open),
    viewRows.add(rows, changed.event),
    tooltipLines.add(
      () => (news().length > 0 ? [`Tools that models are offered: ${news().join(", ")}.`] : []),
      changed.event,
    ),
  );
}
