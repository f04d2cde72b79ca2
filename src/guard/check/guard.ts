// One workspace's rules, applied to files and results on their way to a model.
import fs from "node:fs";
import path from "node:path";
import { cleanResult } from "../../detect/result";
import type { FilteredThreatsResult } from "../../detect/types";
import { decode, isBinaryHead, SNIFF_BYTES } from "../../encoding";
import { withName } from "../../scan/name-findings";
import { detectWithinHeap } from "../../scan/threads/within-heap";
import type { Workspace } from "../../scan/workspace";
import { withFile } from "../../system/file-io";
import { leavesRoot, pathIn, relativePath } from "../../system/paths";
import { follow } from "../../workspace/links";
import { describeSkip, readError, tooLarge, type Skip } from "../../sources/skipped";
import { isHiddenMessage, omittedTerminalMessages } from "./hidden-message";
import type { Finding, Found, Source, Verdict } from "./verdict";
import { findingNotice, uncheckedNotice } from "./words";

/** The rules get through less than this in a fraction of a second, whatever it holds. */
const NEEDS_A_CLOCK = 256 * 1024;
/** What an agent gets no text from. */
const NOTHING_TO_READ: Skip["reason"][] = ["binary", "missing", "not a regular file", "ignored"];

export interface CheckedFile {
  text: string;
  findings: Finding[];
}

export function isFile(file: string): boolean {
  try {
    return fs.statSync(file).isFile();
  } catch {
    return false;
  }
}

export class Guard {
  constructor(
    readonly workspace: Workspace,
    readonly verdict: Verdict,
    private readonly deadline: number,
    /** The folder from which the person would run a command. */
    private readonly cwd: string,
    private readonly trusted: boolean,
  ) {}

  /** Runs a scan of so much text, and throws when the time is up. No timer can fire while it runs. */
  async inTime<T>(size: number, work: () => T): Promise<T> {
    const timeout = this.deadline - Date.now();
    try {
      if (timeout > 0 && size < NEEDS_A_CLOCK) return work();
      const { runInNewContext } = await import("node:vm");
      if (timeout > 0) return runInNewContext("work()", { work }, { timeout }) as T;
    } catch (error) {
      if (Date.now() < this.deadline - 100) throw error;
    }
    throw new Error("it ran out of time");
  }

  sourceOf(relPath: string): Source {
    const { root } = this.workspace;
    const target = follow(root, relPath)?.target ?? relPath;
    // The other commands follow no link out of the workspace.
    const id = path.resolve(root, leavesRoot(target) ? target : relPath);
    const near = relativePath(this.cwd, id);
    const file = leavesRoot(near) ? id : near;
    return { name: file, id, file, outside: leavesRoot(target) || !this.trusted };
  }

  /**
   * What is left of a result under the workspace's policy, from MEDIUM up.
   * @param directives Whether those in the text count.
   */
  applyPolicy(relPath: string, text: string, result: FilteredThreatsResult, directives: boolean): Found[] {
    const threats = [...result.threats, ...(directives ? [] : result.ignoredThreats)];
    const omitted = result.omitted?.map((it) => ({ ...it, ignored: it.ignored && directives }));
    const all = { ...result, threats, ignoredThreats: directives ? result.ignoredThreats : [], omitted };
    const batches = [all, { ...cleanResult(), threats: omittedTerminalMessages(text, all) }];
    return batches
      .map((batch) => this.workspace.policy.apply(relPath, batch))
      .flatMap((ruled): Found[] => [
        ...ruled.threats,
        ...(ruled.omitted ?? []).filter((it) => !it.ignored && isHiddenMessage(it)),
      ])
      .filter(({ severity }) => severity !== "LOW");
  }

  #excluded(relPath: string): boolean {
    return this.trusted && !this.workspace.selection.includes(relPath, true);
  }

  #read(relPath: string): Buffer | Skip {
    const file = pathIn(this.workspace.root, relPath);
    const limit = this.workspace.config.maxFileSize;
    try {
      if (!fs.statSync(file).isFile()) return { reason: "not a regular file" };
      return withFile(file, (fd, { size }) => {
        const head = Buffer.alloc(SNIFF_BYTES);
        const binary = isBinaryHead(head.subarray(0, fs.readSync(fd, head, 0, SNIFF_BYTES, 0)));
        if (binary && this.workspace.classOf(relPath) !== "agent") return { reason: "binary" };
        return size > limit ? tooLarge(limit) : fs.readFileSync(fd);
      });
    } catch (error) {
      return readError(error);
    }
  }

  /**
   * Scans a file, or the text given for it. Nothing if it was not scanned. It never walks to learn whether an agent
   * file imports this one: the prompt's check has seen those.
   */
  async examine(
    relPath: string,
    { content, directives = true }: { content?: string; directives?: boolean } = {},
  ): Promise<CheckedFile | undefined> {
    const file = { path: relPath, fileClass: this.workspace.classOf(relPath) };
    const limit = this.workspace.config.maxFileSize;
    const bytes = content === undefined ? this.#read(relPath) : Buffer.from(content);
    if (!Buffer.isBuffer(bytes)) return void this.skipped(relPath, bytes);
    if (bytes.length > limit) return void this.skipped(relPath, tooLarge(limit));
    const decoded = decode(bytes, file.fileClass === "agent");
    if (typeof decoded === "string") return void this.skipped(relPath, { reason: decoded });
    const { text } = decoded;
    const found = await this.inTime(text.length, () => {
      const result = withName(
        relPath,
        detectWithinHeap(text, { ...file, bom: decoded.bom && decoded.encoding === "utf8" }),
      );
      if (result.unchecked !== undefined) this.skipped(relPath, { reason: "too complex", detail: result.unchecked });
      // A file outside the workspace may be a download, and is not the team's word.
      return this.applyPolicy(relPath, text, result, directives && !leavesRoot(relPath));
    });
    return { text, findings: this.findingsIn(relPath, found) };
  }

  findingsIn(relPath: string, found: Found[]): Finding[] {
    if (found.length === 0 || this.#excluded(relPath)) return [];
    const source = this.sourceOf(relPath);
    return found.map((it) => ({ source, found: it }));
  }

  skipped(relPath: string, skip: Skip): void {
    if (NOTHING_TO_READ.includes(skip.reason) || this.#excluded(relPath)) return;
    const source = this.sourceOf(relPath);
    this.verdict.notices.push({
      text: uncheckedNotice(source, describeSkip(skip)),
      once: source.id,
      eachSession: true,
    });
  }

  /** Refuses the hidden messages, and has the person told of the rest. */
  report(findings: Finding[]): void {
    for (const finding of findings) {
      const { source, found } = finding;
      const key = [source.id, found.ruleId, found.digest].join("\0");
      if (isHiddenMessage(found)) this.verdict.refuse(`${key}\0${found.loc?.index}`, finding);
      else this.verdict.notices.push({ text: findingNotice(finding), once: key });
    }
  }
}
