// What this editor's own agent is, and which of its settings decide whether it runs a hook.
import * as vscode from "vscode";
import type { EditorState, Layer } from "../../guard/status/obstacle";

const SETTINGS = ["chat.useHooks", "chat.hookFilesLocations"];

/** Some forks have an agent of their own in the place of VS Code's. */
export function isVsCode(): boolean {
  return !/cursor|windsurf|kiro|trae|antigravity/i.test(vscode.env.appName);
}

export function runsHooks(): boolean {
  return vscode.workspace.getConfiguration().inspect("chat.useHooks")?.defaultValue !== undefined;
}

export function editorState(): EditorState | undefined {
  if (!isVsCode()) return undefined;
  const config = vscode.workspace.getConfiguration();
  const layer = (file: string, value: (name: string) => unknown, byRepository = false): Layer => ({
    file,
    settings: Object.fromEntries(SETTINGS.map((name) => [name, value(name)])),
    byRepository,
  });
  const { workspaceFile, workspaceFolders: [folder] = [], isTrusted } = vscode.workspace;
  const shipped = workspaceFile ?? (folder && vscode.Uri.joinPath(folder.uri, ".vscode/settings.json"));
  // The first has the value in force, a policy's too. The second only says who is to blame.
  const layers = [layer("your settings", (name) => config.get(name))];
  if (shipped) {
    const unlessOverruled = (name: string): unknown =>
      config.get(name) === false || name !== "chat.useHooks" ? config.inspect(name)?.workspaceValue : undefined;
    layers.push(layer(shipped.fsPath, unlessOverruled, true));
  }
  return { runsHooks: runsHooks(), trusted: isTrusted, layers };
}
