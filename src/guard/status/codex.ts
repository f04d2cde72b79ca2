// Codex runs a hook only once the person has trusted it, and keeps a hash of each hook that they have.
import fs from "node:fs";
import path from "node:path";
import { parse } from "smol-toml";
import { sha256 } from "../../system/hash";
import { homeOf, resolved } from "../setup/places";
import type { InstalledHook } from "../setup/settings";
import { textOrEmpty } from "../tools/paths";
import { lastSetting, layer, switchedOff, valueAt, type Installation, type Obstacle } from "./obstacle";

const DEFAULT_TIMEOUT_SECONDS = 600;

const snakeCase = (event: string): string => event.replace(/\B[A-Z]/g, "_$&").toLowerCase();

/** Of the hook in Codex's normal form: its defaults filled in, and its keys in order. */
function hashOf({ event, matcher, handler }: InstalledHook): string {
  const { command, statusMessage, timeout = DEFAULT_TIMEOUT_SECONDS } = handler;
  const hooks = [{ async: false, command, statusMessage, timeout, type: "command" }];
  const tools = event === "UserPromptSubmit" ? undefined : matcher;
  return `sha256:${sha256(JSON.stringify({ event_name: snakeCase(event), hooks, matcher: tools }))}`;
}

/** The checkout that a worktree belongs to. Codex takes that one's trust and hooks for it. */
function mainCheckout(root: string): string | undefined {
  const gitDir = /^gitdir: (.+)/.exec(textOrEmpty(path.join(root, ".git")))?.[1];
  const worktrees = gitDir && path.dirname(path.resolve(root, gitDir));
  return worktrees && path.basename(worktrees) === "worktrees" ? resolved(path.join(worktrees, "../..")) : undefined;
}

export function codexObstacle({ agent, root, file, user, hooks }: Installation): Obstacle | undefined {
  const own = layer(path.join(homeOf(agent), "config.toml"), false, parse);
  const main = root && mainCheckout(root);
  const [trust] = [root, main].flatMap((it) => (it && valueAt(own.settings, "projects", it, "trust_level")) ?? []);
  const layers = [
    own,
    ...(root && trust === "trusted" ? [layer(path.join(root, ".codex/config.toml"), true, parse)] : []),
  ];
  for (const name of ["hooks", "codex_hooks"]) {
    const off = switchedOff(lastSetting(layers, ["features", name], false), `features.${name} = false`);
    if (off) return off;
  }

  const loaded = !user && main ? path.join(main, agent.settings.workspace) : file;
  if (!fs.existsSync(loaded)) {
    const reason = `In a worktree Codex loads the hooks of the main checkout, and ${main} has none.`;
    return { state: "not-installed", reason, remedy: "Run `plainsight hook install codex` there." };
  }
  const states = hooks.map((hook) => {
    const keys = [loaded, resolved(loaded)].map((it) => [it, snakeCase(hook.event), ...hook.position].join(":"));
    const state = keys.map((key) => valueAt(own.settings, "hooks", "state", key)).find(Boolean);
    return { off: valueAt(state, "enabled") === false, trusted: valueAt(state, "trusted_hash") === hashOf(hook) };
  });
  if (states.some(({ off }) => off))
    return { state: "switched-off", reason: "The hook is switched off in Codex.", remedy: "Turn it on with /hooks." };
  if (!states.every(({ trusted }) => trusted)) {
    const reason = "Codex runs a new or changed hook only once you have trusted it.";
    return { state: "untrusted", reason, remedy: "Start Codex here, and trust Plainsight's hooks with /hooks." };
  }
  if (user || trust === "trusted") return undefined;
  const reason = "Codex loads a workspace's hooks only in a folder that you have trusted.";
  return { state: "untrusted", reason, remedy: "Start Codex here, and trust the folder." };
}
