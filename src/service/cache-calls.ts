import type { CacheStats } from "../cache/manager";
import type { CacheMode } from "../cache/mode";
import { verifyCache, type Verification } from "../scan/caching/verify";
import type { ServiceState } from "./state";

/** The commands about the cache. */
export class CacheCalls {
  constructor(private readonly state: ServiceState) {}

  /** Returns how many entries the cache has afterwards, or nothing if it was in that mode already. */
  async migrate(mode: CacheMode): Promise<number | undefined> {
    const workspace = await this.state.workspace;
    const migrated = await workspace.migrate(mode);
    await this.state.report();
    return migrated ? (await this.stats())?.entries : undefined;
  }

  /** Returns how many entries were on disk. */
  async clear(): Promise<number> {
    const cache = await (await this.state.workspace).openCache();
    const entries = (await this.stats())?.entries ?? 0;
    await cache?.manager.clear();
    this.state.memory.clear();
    return entries;
  }

  async verify(): Promise<Verification> {
    const workspace = await this.state.workspace;
    const cache = await workspace.requireCache();
    await cache.flush();
    const verification = await verifyCache(cache, workspace);
    // Memory may have taken a wrong result over from disk.
    if (verification.mismatches.length > 0) this.state.memory.clear();
    return verification;
  }

  async stats(): Promise<CacheStats | undefined> {
    const cache = await (await this.state.workspace).openCache();
    await cache?.manager.flush();
    return cache?.manager.stats();
  }
}
