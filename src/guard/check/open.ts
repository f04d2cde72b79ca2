// Opens the workspace that an agent works in, with the settings that this hook obeys.
import { Workspace } from "../../scan/workspace";
import type { GuardSettings } from "../../workspace/config/config";
import { CONFIG_FILE } from "../../workspace/config/config-files";
import { loadUserConfig, userConfigFile } from "../../workspace/config/user-config";
import { FileChecker } from "./files";
import { rootOf } from "./folders";
import type { Outcome } from "./outcome";

export interface Context {
  /** Given on the command line. */
  root: string | undefined;
  cache: boolean;
  outcome: Outcome;
}

function noteProblems({ configProblems, baselineProblems }: Workspace, { problems }: Outcome): void {
  for (const { loc, message } of configProblems) problems.add(`${CONFIG_FILE}:${loc.line}: ${message}`);
  for (const { file, loc, message } of baselineProblems) problems.add(`${file}:${loc.line}: ${message}`);
}

async function ownSettings(outcome: Outcome): Promise<GuardSettings> {
  const { config, problems } = await loadUserConfig();
  for (const { loc, message } of problems) outcome.problems.add(`${userConfigFile()}:${loc.line}: ${message}`);
  return config.guard;
}

/** What is wrong with the configuration or the baseline is told, and the rest of them still holds. */
export async function openChecker(cwd: string, { root, cache, outcome }: Context): Promise<FileChecker> {
  const { trusted } = outcome;
  const workspace = await Workspace.open({
    root: root ?? rootOf(cwd),
    trusted,
    cacheMode: cache ? "auto" : "none",
    cacheModeSource: "--no-cache",
    minSeverity: "LOW",
    noInlineIgnore: false,
    warn: (message) => void outcome.problems.add(message),
  });
  noteProblems(workspace, outcome);
  const settings = trusted ? workspace.config.guard : await ownSettings(outcome);
  outcome.strict ||= settings.strict;
  return new FileChecker(workspace, settings, outcome, cwd, trusted);
}

/** The person's own agent files, under the settings of the workspace's hook. */
export async function openHome({ settings, cwd }: FileChecker, { outcome }: Context): Promise<FileChecker> {
  const workspace = await Workspace.openHome({ minSeverity: "LOW", warn: (it) => void outcome.problems.add(it) });
  noteProblems(workspace, outcome);
  return new FileChecker(workspace, settings, outcome, cwd, false);
}
