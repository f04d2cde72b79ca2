import type { ServiceOptions } from "./protocol";
import type { ServiceState } from "./state";

/** Opens, reconfigures and closes a service. */
export class Lifecycle {
  constructor(private readonly state: ServiceState) {}

  /** Takes new settings and reads the configuration again. Calls that come after it see the result. */
  async configure(options: ServiceOptions): Promise<void> {
    const opening = this.state.openCache(await this.state.open(options));
    // With a state file the cache is open at once. Without one the folder is counted first, and saves use memory meanwhile.
    await this.state.report();
    await opening;
    await this.state.report();
  }

  /** Sends the status as it is now. */
  refresh(): Promise<void> {
    return this.state.report();
  }

  cancel(job: number): void {
    this.state.jobs.get(job)?.abort.abort(new Error("The scan was cancelled"));
  }

  /** Ends the scans that are running, and resolves when their work and all else is on disk. */
  async close(): Promise<void> {
    this.state.watch.close();
    this.state.root?.close();
    const jobs = [...this.state.jobs.values()];
    for (const { abort } of jobs) abort.abort(new Error("The folder has been closed"));
    await Promise.all(jobs.map(({ ended }) => ended));
    await (await this.state.workspace).cache?.manager.flush();
  }
}
