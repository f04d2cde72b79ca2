// The values of YAML and JSON that are scripts, and the language of each.
import { Spans } from "../characters/spans";
import type { Scan } from "../rule";
import type { Region } from "../syntax";
import { lineBefore, matchesIn } from "../text";

/** The keys whose values are run, in workflows, Compose files and the like. */
const SCRIPT_KEY = /^( *(?:- +)?)(run|script|command|cmd|entrypoint): +(?:[|>][-+]?)?$/;
const SCRIPT_LIST =
  /(?:script|commands):[ \t]*(?:\r?\n[ \t]*- .*){1,200}|"scripts"\s*:\s*\{(?:\s*"[^"]*"\s*:\s*"(?:[^"\\]|\\.){0,2000}",?){1,500}/g;
const ENTRY = /^( *)(- +)?([\w-]+): *["']?([^\s"']*)/;
/** How much of a line, and of the text on either side of a script, is looked at for the rest of its step. */
const [LINE_REACH, STEP_REACH] = [160, 3000];
const SHELL = "run.sh";
const UNKNOWN = "run";

/** For `scan.ask`: the lists of commands in YAML, and the scripts of a package. */
function scriptLists({ text }: Scan): Spans {
  const spans = new Spans();
  for (const { 0: list, index } of matchesIn(text, SCRIPT_LIST)) spans.add(index, index + list.length);
  return spans;
}

/** The lines of a text from its last to its first, or from its second to its last. */
function* linesOf(text: string, direction: "up" | "down"): Generator<string> {
  if (direction === "up")
    for (let end = text.length, at; end > 0; end = at)
      yield text.slice((at = text.lastIndexOf("\n", end - 1)) + 1, end);
  else
    for (let at = text.indexOf("\n"), end; at >= 0; at = end)
      yield text.slice(at + 1, (end = text.indexOf("\n", at + 1)) < 0 ? undefined : end);
}

/** The entries that stand at a column in the text above or below one of them, and the key that holds them. */
function entriesAt(text: string, column: number, direction: "up" | "down"): Map<string, string> {
  const entries = new Map<string, string>();
  for (const line of linesOf(text, direction)) {
    const [, indent = "", dash = "", key, value = ""] = ENTRY.exec(line) ?? [];
    if (key === undefined || indent.length + dash.length > column) continue;
    const isSibling = indent.length + dash.length === column;
    // A mapping has each key once.
    if (isSibling && entries.has(key)) break;
    if (isSibling && (direction === "up" || !dash)) entries.set(key, value);
    if (!isSibling && direction === "up") entries.set(`in ${key}`, String(indent.length + dash.length));
    if (!isSibling || dash) break;
  }
  return entries;
}

/** For `scan.ask`: what a workflow names under `defaults`. Jobs that name different shells leave it unknown. */
function defaultShell({ text }: Scan): string | undefined {
  const defaults = /\bdefaults:\r?\n +run:\r?\n(?: +working-directory:.{0,200}\r?\n)? +shell: ["']?(\w+)/g;
  const shells = new Set([...matchesIn(text, defaults)].map((match) => match[1]));
  return shells.size > 1 ? "" : [...shells][0];
}

/** If a region is a script, a file name that gives its language. */
export function scriptIn(scan: Scan, { language, place, form, start, end }: Region): string | undefined {
  if (place !== "string") return undefined;
  const isYaml = language.name === "yaml" && (form === "plain" || form === "block");
  if (!isYaml && language.name !== "json") return undefined;
  const { text } = scan;
  const line = lineBefore(text, start, LINE_REACH);
  const [, lead, key] = (isYaml && SCRIPT_KEY.exec(line)) || [];
  if (lead === undefined) return scan.ask(scriptLists).has(start) ? SHELL : undefined;

  const above = text.slice(Math.max(0, start - STEP_REACH), start);
  const below = text.slice(end, end + STEP_REACH);
  const around = (column: number): Map<string, string> =>
    new Map([...entriesAt(above, column, "up"), ...entriesAt(below, column, "down")]);
  const step = around(lead.length);
  const inputs = step.get("in with");
  // What an action does with its input is its own affair.
  if (inputs !== undefined)
    return key === "script" && around(Number(inputs)).get("uses")?.startsWith("actions/github-script@")
      ? "run.js"
      : UNKNOWN;
  const shell = key === "run" ? (step.get("shell") ?? scan.ask(defaultShell)) : undefined;
  return shell === undefined
    ? SHELL
    : `run.${/([a-z]{1,20})[\d.]{0,9}$/.exec(shell.slice(-40).toLowerCase())?.[1] ?? ""}`;
}
