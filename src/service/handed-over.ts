import type { FileInfo } from "../detect/file-class";
import type { Workspace } from "../scan/workspace";
import { workspacePath } from "../system/paths";
import { cellFile, notebookText } from "./documents/notebook";
import type { CellContent, Content, NotebookContent } from "./protocol";
import type { ServiceState } from "./state";

export type { Content };

export function isNotebook(content: Content): content is NotebookContent {
  return typeof content !== "string" && "cells" in content;
}

function isCell(content: Content): content is CellContent {
  return typeof content !== "string" && "cell" in content;
}

export function asText(content: Content): string {
  if (isNotebook(content)) return notebookText(content);
  if (isCell(content)) return content.cell;
  return typeof content === "string" ? content : Buffer.from(content).toString("utf16le");
}

export function pathOf(workspace: Workspace, relPath: string): string {
  return workspace.onDisk ? workspacePath(workspace.root, relPath) : relPath;
}

/** A document as the rules take it, in the class that its scan had. The policy goes by `path`, which for a cell is its notebook's. */
export async function handedOver(
  state: ServiceState,
  relPath: string,
  content: Content,
): Promise<{ workspace: Workspace; path: string; file: FileInfo; text: string }> {
  const workspace = await state.workspace;
  const path = pathOf(workspace, relPath);
  const file = { path, fileClass: (await workspace.classes())(path) };
  return { workspace, path, file: isCell(content) ? cellFile(file, content.ending) : file, text: asText(content) };
}
