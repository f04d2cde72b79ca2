import type { FixTarget } from "../detect/fix";
import type { Edit } from "../detect/types";
import type { Identity } from "../workspace/baseline/baseline";
import { withAccepted } from "../workspace/baseline/format";
import { withRuleOff } from "../workspace/config/edit";
import { handedOver, pathOf, type Content } from "./handed-over";
import type { SafeFixes } from "./safe-fixes";
import type { ServiceState } from "./state";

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
