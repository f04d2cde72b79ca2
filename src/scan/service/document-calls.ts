import { isAgentFile } from "../../detect/file-class";
import type { FilteredThreatsResult } from "../../detect/types";
import { decode } from "../../encoding";
import { pathIn } from "../../system/paths";
import { tooLarge, type Skip } from "../../workspace/skipped";
import { scanDocument } from "./documents";
import type { ServiceState } from "./state";

export type DocumentReport = FilteredThreatsResult | Skip;

/** Scans one text that the editor hands over. */
export class DocumentCalls {
  constructor(private readonly state: ServiceState) {}

  /**
   * @param content The text, or its UTF-16.
   * @param saved It should be what the file holds.
   */
  async scanDocument(relPath: string, content: string | ArrayBuffer, saved: boolean): Promise<DocumentReport> {
    const text = typeof content === "string" ? content : Buffer.from(content).toString("utf16le");
    const workspace = await this.state.workspace;
    const { maxFileSize } = workspace.config;
    if (!workspace.selection.includes(relPath, true)) return { reason: "ignored" };
    if (text.length * 3 > maxFileSize && Buffer.byteLength(text) > maxFileSize) return tooLarge(maxFileSize);
    const file = saved && workspace.onDisk ? pathIn(workspace.root, relPath) : undefined;
    const { result, lookup, stored } = await scanDocument(
      { relPath, fileClass: workspace.classOf(relPath), text, file },
      this.state.memory,
      workspace.cache ?? this.state.memory,
    );
    if (lookup === "hit") this.state.lookups.hits++;
    else this.state.lookups.misses[lookup]++;
    void stored.then(() => workspace.cache?.maintain()).then(() => this.state.report());
    await this.state.report();
    return workspace.policy.apply(relPath, result);
  }

  /** Scans a file of a virtual folder, as a walk would. */
  async scanBytes(relPath: string, bytes: Uint8Array): Promise<DocumentReport> {
    const { selection, config } = await this.state.workspace;
    if (!selection.includes(relPath, false)) return { reason: "ignored" };
    if (bytes.length > config.maxFileSize) return tooLarge(config.maxFileSize);
    const decoded = decode(Buffer.from(bytes), isAgentFile(relPath));
    return typeof decoded === "string" ? { reason: decoded } : this.scanDocument(relPath, decoded.text, false);
  }
}
