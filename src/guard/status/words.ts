// How the command line and the editor put a status and an entry of the log into words.
import { count } from "../../scan/messages";
import { AGENTS } from "../agents";
import type { LogEntry } from "../log/entry";
import type { AgentStatus } from "./status";

const UNITS = [
  ["day", 24 * 3600],
  ["hour", 3600],
  ["minute", 60],
] as const;

function ago(time: string): string {
  const seconds = (Date.now() - Date.parse(time)) / 1000;
  const [unit, length] = UNITS.find(([, it]) => seconds >= it) ?? [];
  return unit ? `${count(Math.floor(seconds / length), unit)} ago` : "just now";
}

/** A few words, to stand after the agent's name. */
export function headline({ state, scope, strict, byRepository }: AgentStatus): string {
  const words = {
    guarded: `guarded ${scope === "user" ? "in all your workspaces" : "in this workspace"}${strict ? ", strict" : ""}`,
    "not-installed": "not guarded",
    unreadable: "not guarded: its settings do not load",
    outdated: "not fully guarded: out of date",
    changed: "not fully guarded: the hook was changed",
    "no-program": "not guarded: the program is missing",
    "not-running": "not guarded: the hook does not run",
    "switched-off": `not guarded: switched off${byRepository ? " by this repository" : ""}`,
    untrusted: "not guarded until you trust it",
  };
  return words[state];
}

/** Whole sentences: why, what to do, when the hook last ran, and what it cannot stop. */
export function details(status: AgentStatus): string[] {
  const { guarded, installed, scope, reason, remedy, conditions, lastRun, cannotStop, hooks } = status;
  const ran = lastRun
    ? `Its hook last ran ${ago(lastRun)}.`
    : "Its hook has not run yet. Restart the agent if it is running.";
  const other = hooks.find(
    (it) => it.scope !== scope && it.installed && it.state !== "guarded" && it.reason !== reason,
  );
  return [
    reason,
    remedy,
    ...conditions,
    other && `${other.scope === "user" ? "Your own" : "This workspace's"} hook does not work: ${other.reason}`,
    installed && (guarded || lastRun ? ran : "Its hook has not run yet."),
    installed && cannotStop.length > 0 && `It cannot stop: ${cannotStop.join("; ")}.`,
  ].filter((line): line is string => Boolean(line));
}

/** What an install could not mend. @param told What the install has said already. */
export function stillToDo({ agent, guarded, state, reason, remedy, conditions }: AgentStatus, told = ""): string[] {
  if (guarded) return conditions;
  const step = AGENTS.find(({ id }) => id === agent)?.afterInstall;
  if (state === "untrusted" && step && told.includes(step)) return ["Until then it is not guarded."];
  return [`It is not guarded yet. ${reason} ${remedy}`];
}

export const OUTCOME_WORDS: Record<LogEntry["outcome"], string> = {
  reached: "reached the model",
  unchecked: "not checked",
  refused: "refused",
  asked: "put to you",
  cut: "cut",
  noticed: "let through",
};

function localTime(time: string): string {
  const date = new Date(time);
  return new Date(date.getTime() - date.getTimezoneOffset() * 60_000).toISOString().slice(0, 19).replace("T", " ");
}

/** A table with a heading. @param shown Makes a cell safe to show. */
export function logLines(entries: LogEntry[], shown: (text: string) => string): string[] {
  const rows = [
    ["Time", "Agent", "What", "Rule", "Source", "Workspace"],
    ...entries.map(({ time, agent, outcome, rule, workspace, source, why }) =>
      [
        localTime(time),
        AGENTS.find(({ id }) => id === agent)?.name ?? agent,
        OUTCOME_WORDS[outcome],
        rule ?? "-",
        why ? `${source} (${why})` : source,
        workspace,
      ].map(shown),
    ),
  ];
  const widths = rows.reduce<number[]>((all, row) => row.map((cell, i) => Math.max(cell.length, all[i] ?? 0)), []);
  return rows.map((row) =>
    row
      .map((cell, i) => cell.padEnd(widths[i] ?? 0))
      .join("  ")
      .trimEnd(),
  );
}
