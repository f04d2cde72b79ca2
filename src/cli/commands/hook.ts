import fs from "node:fs";
import {
  findAgents,
  installHooks,
  linkWarnings,
  purgeProgram,
  uninstallHooks,
  type HookChange,
} from "../../guard/install";
import { readLog } from "../../guard/log/read";
import { AGENT_IDS, type AgentId } from "../../guard/protocol";
import { launcherFile, programFolder } from "../../guard/setup/program";
import { setStrict } from "../../guard/setup/strict";
import { guardStatus } from "../../guard/status/status";
import { details, headline, logLines, stillToDo } from "../../guard/status/words";
import { errorMessage } from "../../system/errors";
import { findRoot } from "../../workspace/root";
import { EXIT, inert, isTerminal, paint, print, toJson, warn } from "../output";

export interface HookFlags {
  root?: string;
  user?: boolean;
  strict?: boolean;
  purge?: boolean;
  json?: boolean;
  format?: string;
}

interface Request extends HookFlags {
  root: string;
  agents: AgentId[] | undefined;
  dist: string;
}

const NO_AGENT = `No coding agent was found. Name one: ${AGENT_IDS.join(", ")}.`;

/** A person at a terminal can still say no. */
async function announceLinks(warnings: string[]): Promise<void> {
  warnings.forEach(warn);
  if (warnings.length === 0 || !isTerminal("stderr") || !process.stdin.isTTY) return;
  const terminal = (await import("node:readline/promises")).createInterface(process.stdin, process.stderr);
  const answer = await terminal.question("Go on? [y/N] ").finally(() => terminal.close());
  if (!/^y/i.test(answer)) throw new Error("Nothing was changed.");
}

function report(changes: HookChange[], lines: string[], more: object, { json }: Request): number {
  const failed = changes.filter(({ outcome }) => outcome === "failed");
  for (const { message } of failed) warn(message);
  if (json) print(toJson({ changes, ...more }));
  else if (lines.length > 0) print(lines.map(inert).join("\n"));
  return failed.length > 0 ? EXIT.trouble : EXIT.passed;
}

async function install(request: Request): Promise<number> {
  const agents = request.agents ?? findAgents(request.user ? {} : request);
  if (agents.length === 0) throw new Error(NO_AGENT);
  await announceLinks(linkWarnings(request, { install: agents, strict: request.strict }));
  const changes = await installHooks({ ...request, agents });
  const done = changes.filter(({ outcome }) => outcome !== "failed");
  let [strict, strictFailed] = [undefined as string | undefined, false];
  if (request.strict && done.length > 0) {
    try {
      strict = await setStrict(request, true);
    } catch (error) {
      warn(errorMessage(error));
      strictFailed = true;
    }
  }
  const status = await guardStatus({ ...request, agents });
  const lines = done.flatMap(({ agent, message }) => {
    const now = status.find((it) => it.agent === agent);
    return [message, ...(now ? stillToDo(now, message) : []).map((line) => `  ${line}`)];
  });
  const code = report(changes, [...lines, ...(strict ? [strict] : [])], { strict, agents: status }, request);
  return strictFailed ? EXIT.trouble : code;
}

async function uninstall(request: Request): Promise<number> {
  await announceLinks(linkWarnings(request, { uninstall: request.agents ?? AGENT_IDS }));
  const changes = await uninstallHooks(request);
  // An uninstall looks at every agent, and most people have one or two.
  const lines = changes
    .filter(({ outcome }) => outcome === "removed" || (outcome === "unchanged" && request.agents))
    .map(({ message }) => message);
  if (changes.every(({ outcome }) => outcome === "unchanged") && !request.agents)
    lines.push(`There is no hook to remove${request.user ? "" : " here. For your own, add --user"}.`);
  const program = request.purge ? await purgeProgram() : undefined;
  if (program) {
    lines.push(
      program.removed ? `Deleted the program in ${program.folder}.` : `There is no program in ${program.folder}.`,
    );
    if (program.orphans.length > 0)
      lines.push("These hooks now check nothing, until you install again:", ...program.orphans.map((it) => `  ${it}`));
  } else if (changes.some(({ outcome }) => outcome === "removed") && fs.existsSync(launcherFile())) {
    lines.push(`The program in ${programFolder()} stays, for other workspaces. To delete it, add --purge.`);
  }
  return report(changes, lines, { program }, request);
}

async function status(request: Request): Promise<number> {
  const agents = await guardStatus(request);
  const guarded = agents.length > 0 && agents.every((it) => it.guarded);
  const paragraphs = agents.map((it) =>
    [
      `${paint("bold", it.name)}: ${paint(it.guarded ? "green" : "red", headline(it))}`,
      ...details(it).map((line) => `  ${inert(line)}`),
    ].join("\n"),
  );
  print(request.json ? toJson({ guarded, root: request.root, agents }) : paragraphs.join("\n\n") || NO_AGENT);
  return guarded ? EXIT.passed : EXIT.findings;
}

function log({ json }: Request): number {
  const entries = readLog();
  if (json) print(toJson({ entries }));
  else
    print(entries.length > 0 ? logLines(entries, inert).join("\n") : "The guard has cut and refused nothing so far.");
  return EXIT.passed;
}

function requestOf(flags: HookFlags, agent: AgentId | undefined): Request {
  const root = flags.root ?? findRoot(process.cwd());
  if (!fs.statSync(root, { throwIfNoEntry: false })?.isDirectory()) throw new Error(`${root} is not a folder`);
  return {
    ...flags,
    json: flags.json === true || flags.format === "json",
    root,
    agents: agent && [agent],
    dist: __dirname,
  };
}

const ACTIONS = { install, uninstall, status, log };

export type HookAction = keyof typeof ACTIONS;

export function hookCommand(
  action: HookAction,
  agent: AgentId | undefined,
  flags: HookFlags,
): number | Promise<number> {
  return ACTIONS[action](requestOf(flags, agent));
}
