import { changedLines, type HeldBack } from "../../detect/fix";
import { truncate } from "../../detect/text";
import type { Threat } from "../../detect/types";
import { fixFile, type FileFix } from "../../scan/fix-file";
import { payloadNotice } from "../../scan/fix-messages";
import { count, number } from "../../scan/messages";
import { lstatOrNothing } from "../../system/file-io";
import { pathIn } from "../../system/paths";
import { openWorkspace, type Flags } from "../options";
import { EXIT, inert, paint, print, toJson, warn } from "../output";
import { runScan, warnOfFailures } from "./scan";

const LINES_SHOWN = 20;
const LEAD = 40;
const WIDTH = 120;
const PASSAGE_WIDTH = 400;

interface Change {
  line: number;
  before: string;
  after: string;
  /** It is a piece of a hidden passage, and not a whole line. */
  passage?: true;
}

function preview(fix: FileFix): Change[] {
  const passages = fix.passages.map(({ line, text }): Change => {
    const before = truncate(text, PASSAGE_WIDTH) + (text.length > PASSAGE_WIDTH ? "..." : "");
    return { line, before, after: "", passage: true };
  });
  return [...changedLinesOf(fix), ...passages].sort((a, b) => a.line - b.line);
}

/** The changed lines of a file, each cut to the part around its first change. */
function changedLinesOf(fix: FileFix): Change[] {
  const { after } = fix;
  const before = fix.dropsBom ? `\ufeff${fix.before}` : fix.before;
  return changedLines(before, after).map(({ line, start, end, text }) => {
    const old = before.slice(start, end);
    let same = 0;
    while (same < old.length && old[same] === text[same]) same++;
    const from = truncate(old, Math.max(0, same - LEAD)).length;
    const cut = (whole: string): string =>
      `${from > 0 ? "..." : ""}${truncate(whole.slice(from), WIDTH)}${whole.length > from + WIDTH ? "..." : ""}`;
    return { line, before: cut(old), after: cut(text) };
  });
}

function printHeldBack(reasons: { reason: string; fixes: number }[]): void {
  const total = reasons.reduce((sum, { fixes }) => sum + fixes, 0);
  if (total === 0) return;
  print(`Held back ${count(total, "fix", "fixes")} that may change a working program:`);
  for (const { reason, fixes } of reasons) print(`  ${number(fixes)} because ${reason}`);
  print(`"plainsight fix --unsafe" shows ${total === 1 ? "it" : "them"}.`);
}

export async function fixCommand(args: string[], flags: Flags & { passages?: boolean }): Promise<number> {
  const workspace = await openWorkspace(flags);
  const write = flags.write === true;
  if (write && flags.untrusted)
    throw new Error("--untrusted writes nothing in the workspace, so it cannot go with --write");
  const report = await runScan(workspace, args, flags);
  if (!report) return EXIT.interrupted;

  const files = [];
  const unsafe = flags.unsafe === true;
  const heldBack: HeldBack = new Map();
  const passages = flags.passages === true;
  const isMended = ({ fixable, unsafeFix, deletable }: Threat): boolean =>
    fixable === true || (unsafe && unsafeFix !== undefined) || (passages && deletable === true);
  let manual = 0;
  let deletable = 0;
  for (const { path, result } of report.results) {
    const left = result.threats.filter((it) => !isMended(it));
    // No file of that name exists: it is in an archive.
    if (path.includes("!/") && !lstatOrNothing(pathIn(workspace.root, path))) {
      manual += result.threats.length;
      continue;
    }
    manual += left.length;
    deletable += left.filter((it) => it.deletable).length;
    if (!result.omitted && !result.threats.some((it) => isMended(it) || it.unsafeFix)) continue;
    const fix = await fixFile(path, {
      root: workspace.root,
      maxFileSize: workspace.config.maxFileSize,
      wanted: () => workspace.policy.fixes(path),
      fileClass: workspace.classSoFar(path),
      unsafe,
      passages,
      write,
    });
    for (const [reason, held] of fix.heldBack) heldBack.set(reason, (heldBack.get(reason) ?? 0) + held);
    if (fix.refusal) warn(`${path} is left as it is: ${fix.refusal}`);
    if (fix.count > 0 || fix.refusal)
      files.push({
        path,
        fixes: fix.count,
        refusal: fix.refusal,
        changes: preview(fix),
        payloadsInCode: fix.payloadsInCode || undefined,
      });
  }

  const fixed = files.filter(({ refusal }) => !refusal);
  const fixes = fixed.reduce((sum, file) => sum + file.fixes, 0);
  const reasons = [...heldBack].map(([reason, fixes]) => ({ reason, fixes })).sort((a, b) => b.fixes - a.fixes);
  if (flags.json) {
    print(toJson({ files, summary: { files: fixed.length, fixes, written: write, manual }, heldBack: reasons }));
  } else {
    for (const { path, changes } of fixed) {
      for (const { line, before, after, passage } of changes.slice(0, LINES_SHOWN)) {
        print(paint("bold", `${inert(path)}:${line}`) + (passage ? " hidden passage" : ""));
        for (const part of passage ? before.trim().split(/\r\n?|\n/) : [before])
          print(paint("red", `- ${inert(part)}`));
        if (!passage) print(paint("green", `+ ${inert(after)}`));
      }
      if (changes.length > LINES_SHOWN)
        print(`${inert(path)}: and ${count(changes.length - LINES_SHOWN, "more line")}`);
    }
    const total = `${count(fixes, "finding")} in ${count(fixed.length, "file")}`;
    const kind = unsafe || passages ? "fix" : "safe fix";
    if (fixes === 0) print(files.length === 0 ? `Nothing has a ${kind}.` : "Nothing could be fixed.");
    else print(write ? `Fixed ${total}.` : `Would fix ${total}. Add --write to do so.`);
    for (const { path, payloadsInCode } of fixed)
      if (payloadsInCode) print(payloadNotice(inert(path), payloadsInCode, { done: write }));
    if (manual > 0) print(`${count(manual, "finding")} without a ${kind}: "plainsight scan" shows where.`);
    if (deletable > 0)
      print(`"plainsight fix --passages" shows ${count(deletable, "hidden passage")} that it can delete.`);
    printHeldBack(reasons);
  }
  return warnOfFailures(report.skipped) || fixed.length < files.length ? EXIT.trouble : EXIT.passed;
}
