// For an agent that lets no hook replace a command's output: the same command line, with what it fetches sent
// through `plainsight strip`.
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { shellQuoted } from "../setup/launcher";
import { isLoopback, type Fetched } from "./addresses";
import { isReader, type CommandLine } from "./command-line";
import { fetchOf } from "./fetchers";
import { formOf, pipelineFrom } from "./pipeline";
import type { Command } from "./shell";

const LAUNCHER = ".plainsight/plainsight.cmd";
const OPENING = "(set -o pipefail; ";
/** They print and end. Others may ask questions, or run for long. */
const VIEWING = /^(?:api|search|status|\S+ (?:view|list|status|diff))(?: |$)/;
/** With these, output may be bound for a file or a program although its own pipeline does not say so. */
const REDIRECTS_OTHERS = /<<|\bexec\b|\bfunction\b|\(\) ?\{|(?:\}|\bdone|\bfi|\besac)[ \t]{0,8}(?:\d?>|&>|\|)/;
const NEEDS_BYTES = /^(?:tee|diff|iconv|file|wc|\w{1,6}sum)$/;

function filter(): string {
  if (fs.existsSync(path.join(os.homedir(), LAUNCHER))) return `~/${LAUNCHER} strip`;
  return `${shellQuoted(process.execPath)} ${shellQuoted(process.argv[1] ?? "")} strip`;
}

/** The hook is not told which shell runs the command, and only these two have `pipefail` and that syntax. */
function hasPipefail(): boolean {
  return process.platform !== "win32" && /(?:^|\/)(?:ba|z)sh$/.test(process.env.SHELL ?? "");
}

function printsAndEnds({ program, args }: Command): boolean {
  if (program !== "gh" && program !== "glab") return /^(?:curl|wget)$/.test(program);
  return VIEWING.test(args.join(" ")) && !args.includes("--web");
}

export function isFiltered(text: string): boolean {
  return text.includes(OPENING) && / strip\b/.test(text);
}

/**
 * Only the pipelines that fetch go into a subshell, so the terminal keeps its folder and its variables, and each
 * keeps its exit code. Nothing if there is none, or if that is not sure to hold.
 */
export function filtered(
  text: string,
  { commands }: CommandLine,
  isPage: (it: Fetched) => boolean,
): string | undefined {
  if (!hasPipefail() || isFiltered(text) || REDIRECTS_OTHERS.test(text)) return undefined;
  const piped = new Set(commands.map(({ next }) => next));
  let result = text;
  for (const first of commands.filter((it) => !piped.has(it)).reverse()) {
    const fetch = fetchOf(first);
    const remote = fetch?.fetched.filter(({ host }) => !isLoopback(host)) ?? [];
    if (remote.length === 0 || !printsAndEnds(first) || (fetch?.savedTo ?? first.savedTo) !== undefined) continue;
    const rest = pipelineFrom(first).slice(1);
    const last = rest.at(-1) ?? first;
    if (last.next || !rest.every(isReader) || !first.span || !last.span) continue;
    const [start, end] = [first.span.start, last.span.end];
    if (/^(?:if|elif|while|until|time|!)\s/.test(text.slice(start, start + 6))) continue;
    // The page is cut while it has all its markup, unless a later program saves, compares or counts its bytes.
    const isWhole = remote.some(isPage) && !rest.some(({ program }) => NEEDS_BYTES.test(program));
    const at = isWhole ? first.span.end : end;
    const { name, seams, page = true } = formOf(isWhole ? { ...first, next: undefined } : first, false);
    const kind = page && remote.some(isPage) ? name : "output.diff";
    const flags = `${kind ? ` --stdin-filename ${kind}` : ""}${seams?.joined === "surely" ? " --joined" : ""}`;
    const wrapped = `${OPENING}${text.slice(start, at)} | { ${filter()}${flags} || true; }${text.slice(at, end)})`;
    result = result.slice(0, start) + wrapped + result.slice(end);
  }
  return result === text ? undefined : result;
}
