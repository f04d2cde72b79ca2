// The skills, prompts, instructions, agents and plugins that installed extensions give to the editor's agent.
import path from "node:path";
import * as vscode from "vscode";
import type { NamedFile } from "../agents/agent-files";

/** The contribution points whose entries have a `path`, and whether the agent gets the whole folder with it. */
const POINTS = {
  chatInstructions: "file",
  chatPromptFiles: "file",
  chatAgents: "file",
  chatSkills: "folder",
  chatPlugins: "folder",
} as const;
/** An agent does not read these. */
const NOT_READ = new Set(["node_modules", ".git"]);

async function filesIn(folder: vscode.Uri): Promise<vscode.Uri[]> {
  const files: vscode.Uri[] = [];
  for (const [name, type] of await vscode.workspace.fs.readDirectory(folder)) {
    const uri = vscode.Uri.joinPath(folder, name);
    // A link to a folder may lead in a circle. It is listed, and so reported as not checked.
    if (type !== vscode.FileType.Directory) files.push(uri);
    else if (!NOT_READ.has(name)) files.push(...(await filesIn(uri).catch(() => [uri])));
  }
  return files;
}

async function filesOf({ extensionUri, packageJSON }: vscode.Extension<unknown>): Promise<vscode.Uri[]> {
  const { contributes } = packageJSON as { contributes?: Record<string, unknown> };
  const files: vscode.Uri[] = [];
  for (const [point, reach] of Object.entries(POINTS)) {
    for (const entry of [contributes?.[point] ?? []].flat() as ({ path?: unknown } | null)[]) {
      if (typeof entry?.path !== "string") continue;
      const uri = vscode.Uri.joinPath(extensionUri, entry.path);
      // The editor refuses a path that leaves the extension.
      if (path.posix.relative(extensionUri.path, uri.path).split("/")[0] === "..") continue;
      const isSkillFile = path.posix.basename(uri.path).toLowerCase() === "skill.md";
      const folder = isSkillFile ? vscode.Uri.joinPath(uri, "..") : uri;
      // A skill at the top of an extension would take all of its code along.
      const alone = reach === "file" || (isSkillFile && folder.path === extensionUri.path);
      files.push(...(alone ? [uri] : await filesIn(folder).catch(() => [uri])));
    }
  }
  return [...new Map(files.map((uri) => [uri.toString(), uri])).values()];
}

/** Each is named by its extension's id and its path there. */
export async function extensionAgentFiles(): Promise<NamedFile[]> {
  const onDisk = vscode.extensions.all.filter(({ extensionUri }) => extensionUri.scheme === "file");
  const lists = onDisk.map(async (extension) =>
    (await filesOf(extension)).map((uri) => ({
      uri,
      name: `${extension.id}/${path.posix.relative(extension.extensionUri.path, uri.path)}`,
    })),
  );
  return (await Promise.all(lists)).flat();
}
