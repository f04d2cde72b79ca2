import type { FileInfo } from "../detect/file-class";
import type { Mark } from "../detect/reveal/marks";
import type { Sides } from "../detect/reveal/sides";
import { describeSkip, tooLarge } from "../sources/skipped";
import type { Identity } from "../workspace/baseline/baseline";
import { asText, handedOver, type Content } from "./handed-over";
import type { ServiceState } from "./state";

/** Spells out what a text hides, for a person to read. */
export class RevealCalls {
  constructor(private readonly state: ServiceState) {}

  async sides(relPath: string, content: Content): Promise<Sides> {
    const { workspace, file, text } = await handedOver(this.state, relPath, content);
    const { maxFileSize } = workspace.config;
    if (text.length > maxFileSize) throw new Error(`The file is ${describeSkip(tooLarge(maxFileSize))}.`);
    return this.state.rules.run(text.length, "sidesOf", text, file);
  }

  marks(content: Content, file: FileInfo): Promise<Mark[]> {
    const text = asText(content);
    return this.state.rules.run(text.length, "marksOf", text, file);
  }

  /** What the baselines accept in a file. */
  async acceptedIn(relPath: string): Promise<Identity[]> {
    const { workspace, path } = await handedOver(this.state, relPath, "");
    return workspace.policy.baseline.acceptedIn(path);
  }

  async payloadAt(
    relPath: string,
    content: Content,
    target: { ruleId: string; start: number },
  ): Promise<string | undefined> {
    const { file, text } = await handedOver(this.state, relPath, content);
    return this.state.rules.run(text.length, "payloadAt", text, file, target);
  }
}
