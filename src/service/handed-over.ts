import type { FileInfo } from "../detect/file-class";
import { workspacePath } from "../system/paths";
import type { Workspace } from "../scan/workspace";
import type { Content } from "./protocol";
import type { ServiceState } from "./state";

export type { Content };

export function asText(content: Content): string {
  return typeof content === "string" ? content : Buffer.from(content).toString("utf16le");
}

export function pathOf(workspace: Workspace, relPath: string): string {
  return workspace.onDisk ? workspacePath(workspace.root, relPath) : relPath;
}

/** A document as the rules take it, under the path and class that its scan had. */
export async function handedOver(
  state: ServiceState,
  relPath: string,
  content: Content,
): Promise<{ workspace: Workspace; path: string; file: FileInfo; text: string }> {
  const workspace = await state.workspace;
  const path = pathOf(workspace, relPath);
  await workspace.knowClasses();
  return { workspace, path, file: { path, fileClass: workspace.classOf(path) }, text: asText(content) };
}
