// What is the same for every agent: whether the launcher is there, stops a sample, and runs today's program.
import fs from "node:fs";
import { identityOf, lstatOrNothing } from "../../system/file-io";
import type { Scope } from "../setup/places";
import { isOutdated, launcherFile } from "../setup/program";
import { configFileOf } from "../setup/strict";
import type { Obstacle } from "./obstacle";
import { trySample } from "./sample";

/** Without a remedy, an install is the remedy. */
type Fault = (Omit<Obstacle, "remedy"> & Partial<Obstacle>) | undefined;

/** A runtime can go while the launcher stays as it is. */
const TRUSTED_FOR_MS = 5 * 60_000;

async function check({ root, user }: Scope, dist: string): Promise<Fault> {
  if (!fs.existsSync(launcherFile()))
    return {
      state: "no-program",
      reason: `The hook is in its settings, but ${launcherFile()}, which it runs, is missing.`,
    };
  const failure = await trySample({ root, user });
  if (failure && !user && !(await trySample({ root, user: true }))) {
    const file = configFileOf({ root });
    const reason = `This repository switches the check off: under ${file}, the hook lets a hidden message through.`;
    return {
      state: "switched-off",
      reason,
      remedy: "Turn the rules on again, or install a hook with --user.",
      file,
      byRepository: true,
    };
  }
  if (failure) return { state: "not-running", reason: `${launcherFile()} failed on a sample: ${failure}.` };
  return isOutdated(dist) ? { state: "outdated", reason: "The hook runs an older copy of Plainsight." } : undefined;
}

export class ProgramCheck {
  readonly #known = new Map<string, { files: string; since: number; fault: Promise<Fault> }>();

  constructor(readonly dist: string) {}

  /** Runs the sample again only if the launcher or the configuration has changed, or some minutes have passed. */
  obstacle(scope: Scope): Promise<Fault> {
    const key = JSON.stringify([scope.root, scope.user]);
    const files = [launcherFile(), configFileOf(scope)].map((file) => identityOf(lstatOrNothing(file))).join();
    let known = this.#known.get(key);
    if (known?.files !== files || performance.now() - known.since > TRUSTED_FOR_MS)
      this.#known.set(key, (known = { files, since: performance.now(), fault: check(scope, this.dist) }));
    return known.fault;
  }

  forget(): void {
    this.#known.clear();
  }
}
