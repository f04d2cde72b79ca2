import { errorMessage } from "../../system/errors";
import type { CacheManager } from "../../cache/manager";
import type { Reader, ScanRecord } from "../../cache/types";
import type { ReaderOptions, Records } from "../bulk";

/** The disk cache as a scan sees it: a fault is noted once, and never reaches the result. */
export class GuardedCache implements Records {
  /** Why the last write failed, until one succeeds. */
  fault: string | undefined;

  constructor(
    readonly manager: CacheManager,
    private readonly onFault: (fault: string) => void,
  ) {}

  reader(options: ReaderOptions): Promise<Reader> {
    return this.manager.reader(options).catch((): Reader => () => "damaged");
  }

  async store(records: ScanRecord[], options: { bulk: boolean }): Promise<void> {
    try {
      await this.manager.store(records, options);
      this.fault = undefined;
    } catch (error) {
      const first = this.fault === undefined;
      this.fault = errorMessage(error);
      if (first) this.onFault(this.fault);
    }
  }

  /** The daily pruning. If it fails, so do the writes, and they say why. */
  async maintain(): Promise<void> {
    if (this.fault === undefined) await this.manager.pruneIfDue().catch(() => undefined);
  }
}
