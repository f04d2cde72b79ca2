import type { Severity } from "../detect/types";
import type { HomeFile } from "./protocol";
import { Workspace } from "../scan/workspace";
import type { ServiceState } from "./state";

/** The user's own agent files, which belong to no folder. */
export class HomeCalls {
  constructor(private readonly state: ServiceState) {}

  async scanHome(minSeverity: Severity): Promise<{ root: string; files: HomeFile[] }> {
    const home = await Workspace.openHome({ minSeverity, warn: (message) => this.state.events.log(message) });
    const found = await home.agentFiles();
    const { results, skipped } = await home.scan(found);
    const files = new Map<string, HomeFile>();
    const entry = (path: string): HomeFile => {
      const file = files.get(path) ?? { path, importedBy: found.importedBy.get(path) ?? [] };
      files.set(path, file);
      return file;
    };
    found.files.forEach(entry);
    for (const { path, result } of results) entry(path).result = JSON.stringify(result);
    for (const { path, reason, detail } of skipped) {
      if (reason === "missing") files.delete(path);
      else entry(path).skip = { reason, detail };
    }
    return { root: home.root, files: [...files.values()] };
  }
}
