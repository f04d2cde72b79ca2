// After a tool has run: cuts hidden passages out of a page, and hidden messages out of anything.
import { CUT_MARKER, type CutOptions } from "../../detect/strip";
import { globMatcher } from "../../workspace/ignore/glob";
import { parsed, type OutputRequest, type ToolCall } from "../protocol";
import { isLoopback, type Fetched } from "../tools/addresses";
import { isFiltered } from "../tools/filtered";
import { seamsOf } from "../tools/pipeline";
import { commandOf, type ToolUse } from "../tools/tool-use";
import { cutText, type CutText } from "./cut";
import type { FileChecker } from "./files";
import { Origins } from "./origins";
import { checkPrintedFiles } from "./printed-files";
import type { Source } from "./outcome";
import { cutSpilled } from "./spilled";
import { framed, mapStrings, WITHHELD } from "./strings";

const WHOLE_PAGE = /^\s{0,80}<(?:!doctype html|html)\b/i;
/** Shorter strings are checked together, since each pass under the clock has its price. */
const SHORT = 4096;

/** Tells whether the person wants a page from there to keep its markup. */
export function isUncut({ settings }: FileChecker, { tool }: ToolCall): (fetched: Fetched) => boolean {
  const matches = globMatcher(settings.uncut.map((glob) => glob.toLowerCase()));
  return ({ host }) => matches(tool.toLowerCase()) || (host !== "" && matches(host));
}

/** Of a command, the log names only the program. */
function sourceOf({ tool }: ToolCall, { line }: ToolUse, remote: boolean): Source {
  const program = line?.commands.find((it) => /^[\w.+-]{1,40}$/.test(it.program) && it.program !== "cd")?.program;
  return { name: `the output of ${tool}`, id: tool, label: program ? `${tool}: ${program}` : tool, remote };
}

const memberOf = (field: string, text: string): object => ({ [/^\w{1,40}$/.test(field) ? field : ""]: text });

/** A field is cut as a member of JSON is, which its name says something about. */
function cutString(text: string, field: string | undefined, cut: (text: string, json?: true) => CutText): CutText {
  if (field === undefined) {
    const [head, body, tail] = framed(text);
    const { checkedPart, ...result } = cut(body);
    return { ...result, text: head + result.text + tail, checkedPart: checkedPart && head + checkedPart + tail };
  }
  const result = cut(JSON.stringify(memberOf(field, text)), true);
  const rest: unknown = result.cuts.length > 0 ? Object.values(parsed(result.text) ?? {})[0] : text;
  return result.unchecked === undefined && typeof rest === "string" ? { ...result, text: rest } : cut(text);
}

type Strings = Map<string | undefined, Map<string, CutText | undefined>>;

/** Short strings come first, so that a long one cannot use up their time. */
function cutAll(strings: Strings, cut: (text: string, json?: true) => CutText): void {
  const all = [...strings].flatMap(([field, texts]) => [...texts.keys()].map((text) => ({ field, text, texts })));
  all.sort((a, b) => a.text.length - b.text.length);
  const fields = all.filter(({ field, text }) => field !== undefined && text.length < SHORT);
  for (let at = 0; at < fields.length; at += 200) {
    const batch = fields.slice(at, at + 200);
    const members = batch.map(({ field = "", text }) => memberOf(field, text));
    const { cuts, unchecked } = cut(JSON.stringify(members), true);
    if (cuts.length === 0 && unchecked === undefined)
      for (const { text, texts } of batch) texts.set(text, { text, cuts });
  }
  for (const { field, text, texts } of all) if (!texts.get(text)) texts.set(text, cutString(text, field, cut));
}

export function checkOutput(request: OutputRequest, use: ToolUse, files: FileChecker): void {
  const { outcome, workspace } = files;
  const remote = use.fetched.some(({ host }) => !isLoopback(host));
  const source = sourceOf(request, use, remote);
  const origins = new Origins(files, { remote, named: use.named, directives: use.reads.length > 0 });
  const uncut = isUncut(files, request);
  const wanted = use.fetched.filter((it) => !uncut(it));
  const names = new Set(use.fetched.map(({ name }) => name));
  const seams = seamsOf(wanted);
  const optionsFor = (text: string, json = false): CutOptions => ({
    page: wanted.some(({ page, byEnding }) => page || (byEnding && WHOLE_PAGE.test(text))),
    path: json || names.size !== 1 ? undefined : [...names][0],
    seams,
    accepts: origins.accepts,
  });

  const strings: Strings = new Map();
  mapStrings(request.output, (text, field) => {
    strings.set(field, (strings.get(field) ?? new Map<string, CutText | undefined>()).set(text, undefined));
    return text;
  });
  const cut = (text: string, json?: true): CutText =>
    cutText(text, optionsFor(text, json), json ? Infinity : workspace.config.maxFileSize);
  cutAll(strings, cut);
  const { spilledTo } = request;
  const spilled = spilledTo === undefined ? undefined : cutSpilled(spilledTo, cut);

  const results = [...strings.values()].flatMap((texts) => [...texts.values()]) as CutText[];
  if (spilled) results.push(spilled);
  const cuts = results.flatMap((it) => it.cuts);
  const blamedRules = new Set([...origins.blamed].map(({ found }) => found.ruleId));
  for (const finding of origins.blamed) outcome.addMessage(finding);
  for (const { ruleId, loc } of cuts) {
    if (ruleId === undefined) outcome.passages.add(source);
    else if (!blamedRules.has(ruleId)) outcome.addMessage({ source, found: { ruleId, loc } });
  }
  const reasons = new Set(results.flatMap(({ unchecked }) => unchecked ?? []));
  for (const why of reasons) outcome.unchecked.push({ source, why });
  const holds = (words: string): boolean => results.some(({ text }) => text.includes(words));
  if (isFiltered(commandOf(request.args) ?? "") && holds(CUT_MARKER)) outcome.wasFiltered = source;
  outcome.mayCutExamples = seams?.joined === "surely" && holds("```");
  const loose = checkPrintedFiles(files, use, holds);
  const hasMessage = loose.length > 0 || cuts.some(({ kind }) => kind === "message");
  outcome.isRead ||= hasMessage && use.reads.length > 0;
  if (!hasMessage && cuts.length === 0 && !(outcome.strict && reasons.size > 0)) return;

  outcome.output = mapStrings(request.output, (original, field) => {
    const { text, unchecked, checkedPart } = strings.get(field)?.get(original) as CutText;
    if (unchecked !== undefined && outcome.strict) return WITHHELD;
    // Beside a hidden message, what nothing has looked at is not to be trusted.
    const kept = unchecked !== undefined && hasMessage ? (checkedPart ?? WITHHELD) : text;
    const rest = loose.reduce((before, line) => before.replaceAll(line, CUT_MARKER), kept);
    if (!spilled || !spilledTo) return rest;
    return rest.replaceAll(spilledTo, () =>
      outcome.strict && spilled.unchecked !== undefined ? WITHHELD : spilled.text,
    );
  });
}
