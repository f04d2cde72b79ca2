import type { ClassOf } from "../../detect/file-class";
import { isClean, rank } from "../../detect/result";
import { SEVERITIES, type Threat } from "../../detect/types";
import type { FileResult } from "../../scan/bulk";
import { examineContent } from "../../scan/content";
import { withNames } from "../../scan/name-findings";
import type { Workspace } from "../../scan/workspace";
import type { GitBase } from "../../sources/git/base";

function layoutOf(threats: Threat[]): string {
  return threats.map(({ loc }) => `${loc.line}:${loc.column}`).join();
}

/** The findings of the base. Each excuses one finding of the work tree, which must be no worse. */
export class OldFindings {
  /** For each finding, how many each path has left. */
  readonly #left = new Map<string, Map<string, number>>();
  readonly #read = new Set<string>();
  readonly #layouts = new Map<string, string>();

  constructor(
    private readonly workspace: Workspace,
    private readonly base: GitBase,
    private readonly classOf: ClassOf,
  ) {
    const { selection } = workspace;
    const names = withNames([], [...base.paths]).filter(({ result }) => !isClean(result));
    for (const it of names) if (selection.includes(it.path, true)) this.#add(it);
  }

  #add({ path, result }: FileResult): void {
    for (const { ruleId, digest, severity } of this.workspace.policy.weigh(path, result).threats) {
      const key = `${ruleId} ${digest} ${severity}`;
      const paths = this.#left.get(key) ?? new Map<string, number>();
      this.#left.set(key, paths.set(path, (paths.get(path) ?? 0) + 1));
    }
  }

  async #load(relPaths: Iterable<string>): Promise<void> {
    const { config, selection } = this.workspace;
    const unread = [...relPaths].filter((it) => !this.#read.has(it) && selection.includes(it, true));
    for (const path of unread) this.#read.add(path);
    for await (const [path, bytes] of this.base.read(unread, config.maxFileSize)) {
      const result = examineContent(bytes, { path, fileClass: this.classOf(path) }, config.maxFileSize);
      if ("reason" in result) continue;
      this.#add({ path, result });
      this.#layouts.set(path, layoutOf(this.workspace.policy.weigh(path, result).threats));
    }
  }

  /**
   * Those of today's findings that the base has too: in the same file, or else in a changed one.
   * @param mayMove Says whether a finding that is gone from one path is the same when it turns up in another.
   */
  async among(results: FileResult[], mayMove: (from: string, to: string) => boolean): Promise<Set<Threat>> {
    const old = new Set<Threat>();
    const unclaimed = (): FileResult[] => results.filter(({ result }) => result.threats.some((it) => !old.has(it)));
    const claimAll = (test: typeof mayMove): void => {
      for (const { path, result } of unclaimed()) {
        for (const threat of result.threats)
          if (!old.has(threat) && this.#claim(threat, (from) => test(from, path))) old.add(threat);
      }
    };
    await this.#load(unclaimed().map(({ path }) => path));
    claimAll((from, to) => from === to);
    if (unclaimed().length > 0) await this.#load(this.base.changed);
    // A renamed file comes before a new one that has a copy of its text.
    const layouts = new Map(unclaimed().map(({ path, result }) => [path, layoutOf(result.threats)]));
    claimAll((from, to) => this.#layouts.get(from) === layouts.get(to) && mayMove(from, to));
    claimAll(mayMove);
    return old;
  }

  /** Uses up a finding of the base that stood in one of the paths that pass the test. */
  #claim({ ruleId, digest, severity }: Threat, from: (relPath: string) => boolean): boolean {
    for (const level of SEVERITIES.slice(rank(severity))) {
      const paths = this.#left.get(`${ruleId} ${digest} ${level}`);
      for (const [path, count] of paths ?? []) {
        if (!from(path)) continue;
        if (count > 1) paths?.set(path, count - 1);
        else paths?.delete(path);
        return true;
      }
    }
    return false;
  }
}
