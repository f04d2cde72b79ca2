import type { Threat } from "../detect/types";
import type { ToolText } from "../scan/mcp/tool-text";
import type { ScanOutcome } from "../scan/report";
import type { ServiceState } from "./state";

/** An archive's size says nothing of the work that it makes, so it always gets a thread that can be ended. */
const UNKNOWN_SIZE = Infinity;

/** Checks what comes from someone else. No folder's settings have a say. */
export class VetCalls {
  constructor(private readonly state: ServiceState) {}

  /** @param paths Absolute. */
  vet(paths: string[], job: number): Promise<ScanOutcome> {
    const { state } = this;
    return state.runJob(job, (signal) =>
      state.rules.run({ size: UNKNOWN_SIZE, background: true, signal }, "vetPaths", paths),
    );
  }

  /** The text that a finding of `vet` points into. */
  vettedText(path: string, finding?: Pick<Threat, "loc" | "offendingText">): Promise<string> {
    return this.state.rules.run(UNKNOWN_SIZE, "readMemberText", path, finding);
  }

  /** @param jsons The name, description and schema of each tool. */
  examineTools(jsons: string[]): Promise<ToolText[]> {
    return this.state.rules.run({ size: jsons.join().length, background: true }, "examineTools", jsons);
  }
}
