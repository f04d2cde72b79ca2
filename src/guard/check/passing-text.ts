// Checks text that exists only on its way to the model: a prompt, or a tool's output. No directive in it counts.
import { fileInfo, type FileInfo } from "../../detect/file-class";
import { isClean } from "../../detect/result";
import { detectWithinHeap } from "../../scan/threads/within-heap";
import { size } from "../../scan/messages";
import { isObject, parsed } from "../protocol";
import type { CheckedFile, Guard } from "./guard";
import { isHiddenMessage, isTerminalNoise } from "./hidden-message";
import type { Found, Source } from "./verdict";
import { uncheckedNotice } from "./words";

export interface Passing {
  source: Source;
  /** The files that the text may have been read from. Asked only if there is a finding. */
  origins: () => Promise<CheckedFile[]>;
  /** It comes from this machine, so it may hold what the person has accepted in some file. */
  local: boolean;
}

const MEDIA = /^(?:image|audio|video|application\/pdf|pdf)\b/;
/** Shorter encoded data is cheap to check, and too short for a picture. */
const SMALLEST_MEDIA = 4096;
/** What `cat -n`, `grep -n`, a diff or an agent's viewer puts before a line. */
const LINE_PREFIX = /^\s*(?:(?:[^\s:]+[:-])?\d+[.:|\t\u2192-]|[+-])/;
const HTML_PAGE = /^\s*<[a-z!?]|^(?:\w+: )?[ \t]*<(?:!doctype html|html|body)\b/im;

/** Every string in a value, keys too, but not the Base64 of a picture or a sound. */
function* stringsIn(value: unknown): Generator<string> {
  for (const pending = [value]; pending.length > 0;) {
    const next = pending.pop();
    if (typeof next === "string") yield next;
    else if (Array.isArray(next)) for (const item of next.toReversed()) pending.push(item);
    else if (isObject(next)) {
      const media = [next.type, next.mimeType, next.media_type].some((it) => typeof it === "string" && MEDIA.test(it));
      for (const [key, item] of Object.entries(next).reverse()) {
        const data = media && typeof item === "string" && item.length >= SMALLEST_MEDIA && !/[^\w+/=-]/.test(item);
        pending.push(data ? null : item, key);
      }
    }
  }
}

/** Markdown would take a page's indented lines for code, and a page has no code fences. */
function kindOf(text: string): FileInfo {
  const page = HTML_PAGE.exec(text);
  const fence = page ? text.search(/^ {0,3}(?:```|~~~)/m) : -1;
  const whole = page && /<(?:!doctype html|html|body)\b/i.test(text.slice(page.index, page.index + 200));
  if (page && (whole ? fence < 0 || fence > page.index : fence < 0 && page.index === 0)) return fileInfo("text.html");
  return fileInfo("text.md");
}

/** JSON in a string is checked as it stands, and so is each string in it, as a model would read that. */
function* readingsOf(text: string): Generator<[text: string, kind: FileInfo]> {
  for (const pending = [text]; pending.length > 0;) {
    const next = pending.pop() as string;
    const inner = parsed(next);
    yield [next, inner ? fileInfo("text.json") : kindOf(next)];
    if (inner) for (const item of new Set(stringsIn(inner))) pending.push(item);
  }
}

/** True if the file has every line of the finding. */
function holds(file: CheckedFile, text: string, { loc, end }: Found): boolean {
  if (!loc || !end) return false;
  const lines = text.slice(loc.index, end.index).split(/[\r\n]+/);
  return lines.every((line) => [line, line.replace(LINE_PREFIX, "")].some((it) => file.text.includes(it.trim())));
}

export async function checkPassingText(
  guard: Guard,
  value: unknown,
  { source, origins, local }: Passing,
): Promise<void> {
  const { verdict, workspace } = guard;
  const limit = workspace.config.maxFileSize;
  const unchecked = (why: string): void => void verdict.notices.push({ text: uncheckedNotice(source, why) });
  let files: CheckedFile[] | undefined;

  /** True if the finding stops the text. A part of a file is judged as the whole file is, with its baseline. */
  const judge = (text: string, found: Found): boolean => {
    if (local && found.digest && workspace.policy.baseline.acceptsAnywhere(found)) return false;
    const message = isHiddenMessage(found);
    const file = files?.find((it) => holds(it, text, found));
    const findings = file ? file.findings.filter((it) => isHiddenMessage(it.found) === message) : [{ source, found }];
    guard.report(findings);
    return message && findings.length > 0;
  };

  for (const whole of new Set(stringsIn(value))) {
    if (whole.length > limit) unchecked(`only its first ${size(limit)} were checked`);
    for (const [text, kind] of readingsOf(whole.slice(0, limit).replace(/^\ufeff/, ""))) {
      const found = await guard.inTime(text.length, () => {
        const result = detectWithinHeap(text, kind);
        if (result.unchecked !== undefined) unchecked(result.unchecked);
        return isClean(result) ? [] : guard.applyPolicy("", text, result, false).filter((it) => !isTerminalNoise(it));
      });
      if (found.length === 0) continue;
      files ??= await origins();
      const work = files.reduce((sum, file) => sum + file.text.length * found.length, 0);
      await guard.inTime(work, () => {
        for (const it of found) if (judge(text, it)) verdict.withheld.add(whole);
      });
    }
  }
}
