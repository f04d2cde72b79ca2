import * as vscode from "vscode";
import type { Parts } from "../parts";
import { registerFixCommands } from "./commands";
import { registerPolicyCommands } from "./policy-commands";
import { registerQuickFixes } from "./quick-fixes";

export function registerFixes({ problems, folders, documents, log }: Parts): vscode.Disposable {
  return vscode.Disposable.from(
    registerQuickFixes(problems, folders),
    registerFixCommands(problems, folders, documents, log),
    registerPolicyCommands(problems, folders, documents, log),
  );
}
