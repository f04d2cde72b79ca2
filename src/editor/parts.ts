import type * as vscode from "vscode";
import type { Scheduler } from "../service/scheduling/scheduler";
import type { AgentFiles } from "./agents/agent-files";
import type { Row } from "./agents/rows";
import type { Contributions } from "./contributions";
import type { Problems } from "./findings/problems";
import type { RevealSwitch } from "./findings/reveal-switch";
import type { Folders } from "./folders";
import type { Log } from "./log";
import type { DocumentScans } from "./scanning/document-scans";

/** What the features of the extension are built on. */
export interface Parts {
  context: vscode.ExtensionContext;
  log: Log;
  folders: Folders;
  scheduler: Scheduler;
  problems: Problems;
  documents: DocumentScans;
  agentFiles: AgentFiles;
  reveal: RevealSwitch;
  /** Rows below the files in the view of agent files. */
  viewRows: Contributions<Row>;
  /** Lines of plain text in the shield's tooltip, after the verdict. */
  tooltipLines: Contributions<string>;
}
