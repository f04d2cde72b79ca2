// One workspace's rules and baselines, applied to the files on their way to a model.
import fs from "node:fs";
import path from "node:path";
import { traitsOf } from "../../detect/catalog";
import { cutHidden } from "../../detect/strip";
import { isHiddenMessage } from "../../detect/strip/hidden-message";
import type { FilteredThreatsResult, Threat } from "../../detect/types";
import { decode, isBinaryHead, SNIFF_BYTES } from "../../encoding";
import { examineContent } from "../../scan/content";
import { isHiddenWords, withHiddenWords } from "../../scan/hidden-words";
import { withName } from "../../scan/name-findings";
import type { Workspace } from "../../scan/workspace";
import { describeSkip, readError, tooLarge, type Skip } from "../../sources/skipped";
import { inTime } from "../../system/deadline";
import { withFile } from "../../system/file-io";
import { leavesRoot, pathIn, realPath, relativePath, workspacePath } from "../../system/paths";
import { lazy } from "../../unicode/lookup";
import { claimsOn } from "../../workspace/baseline/baseline";
import type { GuardSettings } from "../../workspace/config/config";
import { isFile } from "../tools/paths";
import type { Finding, Found, Outcome, Source } from "./outcome";
import { acceptedInOtherWorktrees } from "./worktrees";

/** What an agent gets no text from. */
const NOTHING_TO_READ: Skip["reason"][] = ["binary", "missing", "not a regular file", "ignored"];

/** What is left of a file's findings under the policy, from MEDIUM up. */
export interface Judged {
  messages: Finding[];
  remarks: Finding[];
}

export interface CheckedFile extends Judged {
  text: () => string;
}

export interface ExamineOptions {
  /** Stands for the file's bytes. */
  content?: string;
  /** Whether those in the text count. */
  directives?: boolean;
  /** An agent loads it by itself, whatever its name. */
  loaded?: boolean;
}

function withoutDirectives(result: FilteredThreatsResult): FilteredThreatsResult {
  const omitted = result.omitted?.map((it) => ({ ...it, ignored: false }));
  return { ...result, threats: [...result.threats, ...result.ignoredThreats], ignoredThreats: [], omitted };
}

export class FileChecker {
  constructor(
    readonly workspace: Workspace,
    readonly settings: GuardSettings,
    readonly outcome: Outcome,
    /** The folder from which the person would run a command. */
    readonly cwd: string,
    private readonly trusted: boolean,
  ) {}

  /** Whether a finding stops a prompt or a read. */
  readonly stops = (found: Pick<Threat, "ruleId" | "severity">): boolean =>
    isHiddenMessage(found) || (this.settings.strict && isHiddenWords(found));

  isOnlyStrict({ ruleId, severity }: Found): boolean {
    return severity !== undefined && isHiddenWords({ ruleId, severity });
  }

  pathOf(file: string): string {
    return workspacePath(this.workspace.root, file);
  }

  #sourceOf(relPath: string): Source {
    const { root } = this.workspace;
    const target = relativePath(root, realPath(pathIn(root, relPath)) ?? relPath);
    // The other commands follow no link out of the workspace.
    const id = path.resolve(root, leavesRoot(target) ? target : relPath);
    const near = relativePath(this.cwd, id);
    const file = leavesRoot(near) ? id : near;
    return { name: file, id, file, outside: leavesRoot(target) || !this.trusted };
  }

  #excluded(relPath: string): boolean {
    return this.trusted && !this.workspace.selection.includes(relPath, true);
  }

  #read(relPath: string, always: boolean): Buffer | Skip {
    const file = pathIn(this.workspace.root, relPath);
    const limit = this.workspace.config.maxFileSize;
    try {
      if (!isFile(file)) return { reason: "not a regular file" };
      return withFile(file, (fd, { size }) => {
        const head = Buffer.alloc(SNIFF_BYTES);
        if (!always && isBinaryHead(head.subarray(0, fs.readSync(fd, head, 0, SNIFF_BYTES, 0))))
          return { reason: "binary" };
        return size > limit ? tooLarge(limit) : fs.readFileSync(fd);
      });
    } catch (error) {
      return readError(error);
    }
  }

  /**
   * Scans a file. Nothing if it was not scanned. It never walks to learn whether an agent file imports this one: the
   * prompt's check has seen those.
   */
  examine(relPath: string, { content, directives = true, loaded }: ExamineOptions = {}): CheckedFile | undefined {
    const file = { path: relPath, fileClass: loaded ? "agent" : this.workspace.classSoFar(relPath) };
    const bytes = content === undefined ? this.#read(relPath, file.fileClass === "agent") : Buffer.from(content);
    if (!Buffer.isBuffer(bytes)) return void this.skipped(relPath, bytes);
    const checked = examineContent(bytes, file, this.workspace.config.maxFileSize);
    if ("reason" in checked) return void this.skipped(relPath, checked);
    const own = withName(relPath, this.settings.strict ? withHiddenWords(checked, file, bytes) : checked);
    if (own.unchecked !== undefined) this.skipped(relPath, { reason: "too complex", detail: own.unchecked });
    const text = lazy(() => {
      const decoded = decode(bytes, file.fileClass === "agent");
      return typeof decoded === "string" ? "" : decoded.text;
    });
    // A file outside the workspace may be a download, and is not the team's word.
    return { text, ...this.judge(relPath, directives && !leavesRoot(relPath) ? own : withoutDirectives(own), text) };
  }

  /** For a file that only helps to judge other text. If it cannot be checked in full, it does not help, and nobody is told. */
  examineQuietly(relPath: string, options?: ExamineOptions): CheckedFile | undefined {
    const { unchecked } = this.outcome;
    const known = unchecked.length;
    try {
      const checked = this.examine(relPath, options);
      return unchecked.length > known ? undefined : checked;
    } catch {
      return undefined;
    } finally {
      unchecked.length = known;
    }
  }

  /** @param result Before policy. @param text Is asked for if the result leaves findings out. */
  judge(relPath: string, result: FilteredThreatsResult, text?: () => string): Judged {
    const { policy, root } = this.workspace;
    const weighed = policy.weigh(relPath, result);
    const omitted = (weighed.omitted ?? []).filter((it) => !it.ignored && it.severity !== "LOW");
    const isEmpty = omitted.length === 0 && weighed.threats.every(({ severity }) => severity === "LOW");
    if (isEmpty || this.#excluded(relPath)) return { messages: [], remarks: [] };

    const isAccepted = claimsOn(policy.baseline.acceptedIn(relPath));
    const isAcceptedThere = claimsOn(acceptedInOtherWorktrees(root, relPath, policy.baseline, this.trusted));
    const open = weighed.threats.filter((it) => ![isAccepted(it), isAcceptedThere(it)].includes(true));
    const messages: Found[] = [...open.filter(this.stops), ...omitted.filter(this.stops)];
    const undecided = omitted.filter(({ ruleId }) => !traitsOf(ruleId).hiddenMessage).map(({ ruleId }) => ruleId);
    if (text && messages.length === 0 && undecided.length > 0)
      messages.push(...this.#unlistedMessages(relPath, text(), result, undecided));
    const source = this.#sourceOf(relPath);
    const remarks = open.filter((it) => it.severity !== "LOW" && !this.stops(it));
    const located = (found: Found): Finding => ({ source, found });
    return { messages: messages.map(located), remarks: remarks.map(located) };
  }

  /** A long progress bar fills its rule's whole share of a result. The cuts have no such limit. */
  #unlistedMessages(relPath: string, text: string, { threats }: FilteredThreatsResult, rules: string[]): Found[] {
    const listed = new Set(threats.map(({ loc }) => loc.index));
    const { cuts } = inTime(() =>
      cutHidden(text, { page: false, path: relPath, accepts: ({ start }) => listed.has(start) }),
    );
    return cuts.flatMap(({ ruleId, loc }) => (ruleId && rules.includes(ruleId) ? { ruleId, loc } : [])).slice(0, 100);
  }

  skipped(relPath: string, skip: Skip): void {
    if (NOTHING_TO_READ.includes(skip.reason) || this.#excluded(relPath)) return;
    this.outcome.unchecked.push({ source: this.#sourceOf(relPath), why: describeSkip(skip) });
  }

  report(judged: Judged | undefined): void {
    for (const finding of judged?.messages ?? []) this.outcome.addMessage(finding);
    for (const finding of judged?.remarks ?? []) this.outcome.remarks.push(finding);
  }
}
