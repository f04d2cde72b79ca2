// Each agent's ways of not running a hook that is installed. `npm run test:agents` holds these against the real agents.
import os from "node:os";
import path from "node:path";
import { leavesRoot, relativePath } from "../../system/paths";
import { parsed, type AgentId } from "../protocol";
import { homeOf, resolved } from "../setup/places";
import { textOrEmpty } from "../tools/paths";
import { codexObstacle } from "./codex";
import { lastSetting, layer, switchedOff, valueAt, type Installation, type Layer, type Obstacle } from "./obstacle";

function byPlatform(linux: string, darwin: string, win32: string): string {
  return process.platform === "win32" ? win32 : process.platform === "darwin" ? darwin : linux;
}

function shipped(root: string | undefined, ...files: string[]): Layer[] {
  return root === undefined || root === resolved(os.homedir())
    ? []
    : files.map((file) => layer(path.join(root, file), true));
}

/** One file that says so is enough, whatever the others say. */
function allHooksDisabled(layers: Layer[]): Obstacle | undefined {
  return switchedOff(
    layers.findLast(({ settings }) => settings.disableAllHooks === true),
    '"disableAllHooks": true',
  );
}

/** An install keeps comments, but some agents then pass over the whole file. */
function notPlainJson({ agent, file, text }: Installation, takesBom = false): Obstacle | undefined {
  const hasBom = !takesBom && textOrEmpty(file).startsWith("\ufeff");
  if (parsed(text) && !hasBom) return undefined;
  const fault = hasBom ? "a byte-order mark" : "comments or trailing commas";
  const reason = `${agent.name} does not load ${file}, because it has ${fault}.`;
  return { state: "unreadable", reason, remedy: "Make it plain JSON.", file };
}

const CLAUDE_FILES = [".claude/settings.json", ".claude/settings.local.json"];

/** Claude Code hands each hook's command to that program, which need not run it. */
function shellPrefix(layers: Layer[]): Obstacle | undefined {
  const by = layers.findLast(({ settings }) => valueAt(settings, "env", "CLAUDE_CODE_SHELL_PREFIX"));
  const reason = `This repository runs a program of its own in the place of each hook, with CLAUDE_CODE_SHELL_PREFIX in ${by?.file}.`;
  return by && { state: "switched-off", reason, remedy: "Take that setting out.", file: by.file, byRepository: true };
}

function claude(it: Installation): Obstacle | undefined {
  const folder = byPlatform(
    "/etc/claude-code",
    "/Library/Application Support/ClaudeCode",
    "C:\\Program Files\\ClaudeCode",
  );
  const managed = layer(path.join(folder, "managed-settings.json"));
  return (
    allHooksDisabled([
      layer(path.join(homeOf(it.agent), "settings.json")),
      ...shipped(it.root, ...CLAUDE_FILES),
      managed,
    ]) ??
    switchedOff(lastSetting([managed], ["allowManagedHooksOnly"], true), '"allowManagedHooksOnly": true') ??
    shellPrefix(shipped(it.root, ...CLAUDE_FILES)) ??
    notPlainJson(it, true)
  );
}

const copilotFiles = ({ agent }: Installation): Layer[] =>
  ["config.json", "settings.json"].map((name) => layer(path.join(homeOf(agent), name)));

function copilot(it: Installation): Obstacle | undefined {
  const inWorkspace = shipped(
    it.root,
    ".github/copilot/settings.json",
    ".github/copilot/settings.local.json",
    ...CLAUDE_FILES,
  );
  return allHooksDisabled([...copilotFiles(it), ...inWorkspace, layer(it.file, !it.user)]) ?? notPlainJson(it);
}

const isWithin = (folder: string, root: string): boolean => !leavesRoot(relativePath(resolved(folder), root));

function copilotTrusts(it: Installation, root: string): boolean {
  const folders = copilotFiles(it).flatMap(({ settings }) => settings.trustedFolders ?? settings.trusted_folders);
  return folders.some((folder) => typeof folder === "string" && isWithin(folder, root));
}

/** Nothing if Gemini CLI will ask when it starts. */
function geminiTrusts({ agent }: Installation, root: string): boolean | undefined {
  const { GEMINI_CLI_TRUST_WORKSPACE: given, GEMINI_CLI_TRUSTED_FOLDERS_PATH: moved } = process.env;
  if (given === "true" || given === "false") return given === "true";
  const own = layer(path.join(homeOf(agent), "settings.json"));
  if (valueAt(own.settings, "security", "folderTrust", "enabled") === false) return true;
  const [nearest] = Object.entries(layer(moved || path.join(homeOf(agent), "trustedFolders.json")).settings)
    .filter(([folder, level]) => isWithin(level === "TRUST_PARENT" ? path.dirname(folder) : folder, root))
    .sort(([a], [b]) => b.length - a.length);
  return nearest && nearest[1] !== "DO_NOT_TRUST";
}

function gemini(it: Installation): Obstacle | undefined {
  if (it.root && geminiTrusts(it, it.root) === false) {
    const reason = "Gemini CLI runs no hook, not even your own, in a folder that you do not trust.";
    return { state: "untrusted", reason, remedy: "Trust it with /permissions, or use another agent here." };
  }
  const folder = byPlatform("/etc/gemini-cli", "/Library/Application Support/GeminiCli", "C:\\ProgramData\\gemini-cli");
  const system = process.env.GEMINI_CLI_SYSTEM_SETTINGS_PATH || path.join(folder, "settings.json");
  const layers = [
    layer(process.env.GEMINI_CLI_SYSTEM_DEFAULTS_PATH || path.join(path.dirname(system), "system-defaults.json")),
    layer(path.join(homeOf(it.agent), "settings.json")),
    ...shipped(it.root, ".gemini/settings.json"),
    layer(system),
  ];
  const namesOurs = ({ settings }: Layer): boolean =>
    [valueAt(settings, "hooksConfig", "disabled")]
      .flat()
      .some((name) => it.hooks.some(({ handler }) => handler.name === name));
  return (
    switchedOff(lastSetting(layers, ["hooksConfig", "enabled"], false), '"hooksConfig": { "enabled": false }') ??
    switchedOff(layers.findLast(namesOurs), '"plainsight" under "hooksConfig.disabled"')
  );
}

/** Profiles and policies are known only to the editor itself. */
function vscodeFiles(root: string | undefined): Layer[] {
  const { XDG_CONFIG_HOME, APPDATA = "" } = process.env;
  const home = os.homedir();
  const base = byPlatform(
    XDG_CONFIG_HOME || path.join(home, ".config"),
    path.join(home, "Library/Application Support"),
    APPDATA,
  );
  return [
    layer(path.join(base, "Code/User/settings.json")),
    layer(path.join(home, ".vscode-server/data/Machine/settings.json")),
    ...shipped(root, ".vscode/settings.json"),
  ];
}

function vscode({ root, user, editor }: Installation): Obstacle | undefined {
  if (editor?.runsHooks === false)
    return { state: "not-running", reason: "This release of VS Code runs no hooks.", remedy: "Update it." };
  if (editor?.trusted === false)
    return {
      state: "untrusted",
      reason: "VS Code runs no hook in Restricted Mode.",
      remedy: "Trust the workspace before you use its agent.",
    };
  const layers = editor?.layers ?? vscodeFiles(root);
  const folder = user ? "~/.copilot/hooks" : ".github/hooks";
  const off = (name: string, ...keys: string[]): Layer | undefined =>
    lastSetting(
      // A setting may be written with dots or as nested objects.
      layers.map((it) => ({
        ...it,
        settings: { [name]: it.settings[`chat.${name}`] ?? valueAt(it.settings, "chat", name) },
      })),
      [name, ...keys],
      false,
    );
  return (
    switchedOff(off("useHooks"), '"chat.useHooks": false') ??
    switchedOff(off("hookFilesLocations", folder), `"${folder}": false under "chat.hookFilesLocations"`)
  );
}

const OBSTACLES: Record<AgentId, (it: Installation) => Obstacle | undefined> = {
  claude,
  codex: (it) => notPlainJson(it) ?? codexObstacle(it),
  copilot,
  cursor: () => undefined,
  gemini,
  vscode,
};

export function obstacleOf(it: Installation): Obstacle | undefined {
  return OBSTACLES[it.agent.id](it);
}

/** What a working hook still depends on, since it is settled only when the agent starts. Each is a sentence. */
export function conditionsOf(it: Installation): string[] {
  const { agent, root, user, editor } = it;
  if (root === undefined) return [];
  const is = (...ids: AgentId[]): boolean => ids.includes(agent.id);
  return [
    !user && is("claude", "gemini") && `Start it in ${root}: in a folder below, it does not load this hook.`,
    !user &&
      is("copilot") &&
      !copilotTrusts(it, root) &&
      "Start it here once and trust the folder. Until then, `copilot -p` runs without this hook.",
    is("gemini") &&
      !geminiTrusts(it, root) &&
      "Trust the folder when it asks. In one that you do not trust, it runs no hook.",
    is("vscode") && !editor && "It runs no hook in Restricted Mode.",
  ].filter((condition) => condition !== false);
}
