import type { FileInfo } from "../detect/file-class";
import { changedLines, fixText, type FixTarget } from "../detect/fix";
import type { Edit } from "../detect/types";
import type { Identity } from "../workspace/baseline/baseline";
import { withAccepted } from "../workspace/baseline/format";
import { withRuleOff } from "../workspace/config/edit";
import { wantedBy, type FixPolicy } from "../workspace/policy";
import { handedOver, pathOf, type Content } from "./handed-over";
import type { ServiceState } from "./state";

export interface SafeFixes {
  edits: Edit[];
  /** How many findings they mend. */
  count: number;
  /** One of them is a byte-order mark, which no edit can take away. */
  dropsBom: boolean;
  /** How many of them are hidden messages in a string or in code. */
  payloadsInCode: number;
}

export function planSafeFixes(text: string, file: FileInfo, policy: FixPolicy): SafeFixes {
  const { text: fixed, count, bom, payloadsInCode } = fixText(text, file, wantedBy(policy));
  return {
    edits: count > 0 ? changedLines(text, fixed) : [],
    count,
    dropsBom: file.bom === true && !bom,
    payloadsInCode,
  };
}

/** Plans edits, which the editor applies. */
export class FixCalls {
  constructor(private readonly state: ServiceState) {}

  /** Every safe fix for what is reported in a text. */
  async fixAll(relPath: string, content: Content, bom = false): Promise<SafeFixes> {
    const { workspace, path, file, text } = await handedOver(this.state, relPath, content);
    if (!workspace.selection.includes(path, true)) return { edits: [], count: 0, dropsBom: false, payloadsInCode: 0 };
    return this.state.rules.run(text.length, "planSafeFixes", text, { ...file, bom }, workspace.policy.fixPolicy(path));
  }

  async fixOne(relPath: string, content: Content, target: FixTarget): Promise<Edit[]> {
    const { file, text } = await handedOver(this.state, relPath, content);
    return this.state.rules.run(text.length, "planFixAt", text, file, target);
  }

  async withAccepted(baselineText: string, relPath: string, findings: Identity[]): Promise<string> {
    return withAccepted(baselineText, pathOf(await this.state.workspace, relPath), findings);
  }

  async withRuleOff(configText: string, relPath: string, ruleId: string): Promise<string> {
    return withRuleOff(configText, pathOf(await this.state.workspace, relPath), ruleId);
  }
}
