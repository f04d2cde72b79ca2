import { fileInfo } from "../../detect/file-class";
import { changedLines, fixText, planFixAt, type FixTarget } from "../../detect/fix";
import type { Edit } from "../../detect/types";
import { withRuleOff } from "../../workspace/config-edit";
import type { ServiceState } from "./state";

/** Plans edits, which the editor applies. */
export class FixCalls {
  constructor(private readonly state: ServiceState) {}

  /** The edits of every safe fix for what is reported in a text. */
  async fixAll(relPath: string, text: string): Promise<{ edits: Edit[]; count: number }> {
    const { policy, selection, classOf } = await this.state.workspace;
    const fixed = selection.includes(relPath, true)
      ? fixText(text, { path: relPath, fileClass: classOf(relPath) }, policy.fixes(relPath))
      : { text, count: 0 };
    return { edits: fixed.count > 0 ? changedLines(text, fixed.text) : [], count: fixed.count };
  }

  fixOne(relPath: string, text: string, target: FixTarget): Edit[] {
    return planFixAt(text, fileInfo(relPath), target);
  }

  withRuleOff(configText: string, relPath: string, ruleId: string): Promise<string> {
    return withRuleOff(configText, relPath, ruleId);
  }
}
