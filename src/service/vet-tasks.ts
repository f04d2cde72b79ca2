// The tasks of vetting. Few windows need them, so each loads its code when it runs.
import type { Threat } from "../detect/types";
import type { ToolText } from "../scan/mcp/tool-text";
import type { ScanOutcome } from "../scan/report";

export async function vetPaths(paths: string[]): Promise<ScanOutcome> {
  return (await import("../scan/vet")).vetPaths(paths);
}

export async function readMemberText(path: string, finding?: Pick<Threat, "loc" | "offendingText">): Promise<string> {
  return (await import("../scan/member-text")).readMemberText(path, finding);
}

export async function examineTools(jsons: string[]): Promise<ToolText[]> {
  return jsons.map((await import("../scan/mcp/tool-text")).examineTool);
}
