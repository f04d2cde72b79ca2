import { cleanResult, rank } from "../../detect/result";
import { SEVERITIES, type Threat } from "../../detect/types";
import type { FileResult } from "../../scan/report";
import type { Workspace } from "../../scan/workspace";
import type { GitBase } from "../../sources/git/base";
import { FETCH_ALL } from "../../sources/git/git";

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
    /** The base's files, in the classes that they had. */
    private readonly before: Workspace,
  ) {
    const { selection } = workspace;
    const names = before.newReport();
    for (const path of base.source.paths) names.add(path, cleanResult());
    for (const it of names.build(true).results) if (selection.includes(it.path, true)) this.#add(it);
  }

  #add({ path, result }: FileResult): void {
    for (const { ruleId, digest, severity } of this.workspace.policy.weigh(path, result).threats) {
      const key = `${ruleId} ${digest} ${severity}`;
      const paths = this.#left.get(key) ?? new Map<string, number>();
      this.#left.set(key, paths.set(path, (paths.get(path) ?? 0) + 1));
    }
  }

  async #load(relPaths: Iterable<string>): Promise<void> {
    const { selection, policy } = this.workspace;
    const isFile = (it: string): boolean => this.base.source.follow(it)?.kind === "file";
    const files = [...new Set(relPaths)].filter(
      (it) => !this.#read.has(it) && isFile(it) && selection.includes(it, true),
    );
    for (const path of files) this.#read.add(path);
    const { results, skipped } = await this.before.scan({ files, skipped: [] }, { raw: true });
    const lacking = skipped.find(({ path, reason }) => reason === "unreadable" && this.#read.has(path));
    if (lacking) throw new Error(`--since: this clone lacks ${lacking.path} as the merge base has it. ${FETCH_ALL}`);
    for (const { path, result } of results) {
      // Those in names are there already.
      this.#add({ path, result: { ...result, threats: result.threats.filter(({ ruleId }) => ruleId !== "PSH004") } });
      this.#layouts.set(path, layoutOf(policy.weigh(path, result).threats));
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
    await this.#load(unclaimed().flatMap(({ path }) => [path, path.split("!/")[0] ?? ""]));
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
