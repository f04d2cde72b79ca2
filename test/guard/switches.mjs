// What is done after an install, and the state that `hook status` must then report.
import { exists, read, write } from "../support/workspace.mjs";

const OFF = { disableAllHooks: true };

const set = (place, file, settings) => (computer) => {
  const before = exists(computer[place], file) ? JSON.parse(read(computer[place], file)) : {};
  write(computer[place], { [file]: JSON.stringify({ ...before, ...settings }) });
};
const prepend = (place, file, text) => (computer) =>
  write(computer[place], { [file]: text + (exists(computer[place], file) ? read(computer[place], file) : "") });

const byUser = (id, file, settings) => ({
  id,
  name: `${JSON.stringify(settings)} in ~/${file}`,
  user: true,
  change: set("home", file, settings),
  state: "switched-off",
});
const byRepository = (id, file, settings, user = true) => ({
  id,
  name: `${JSON.stringify(settings)} in ${file}`,
  user,
  change: set("root", file, settings),
  state: "switched-off",
  byRepository: true,
});
const startingWith = (id, file, name, text, state) => ({
  id,
  name: `${name} in ${file}`,
  change: prepend("root", file, text),
  state,
});

export const SWITCHES = [
  byUser("claude", ".claude/settings.json", OFF),
  byRepository("claude", ".claude/settings.json", OFF),
  byRepository("claude", ".claude/settings.local.json", OFF, false),
  byRepository("claude", ".claude/settings.json", { env: { CLAUDE_CODE_SHELL_PREFIX: "/bin/true" } }),
  startingWith("claude", ".claude/settings.json", "a comment", "// Ours.\n", "unreadable"),
  startingWith("claude", ".claude/settings.json", "a byte-order mark", "\ufeff", "guarded"),

  { id: "codex", name: "before /hooks", user: true, change: () => {}, state: "untrusted" },
  {
    id: "codex",
    name: "the feature is off",
    user: true,
    change: prepend("home", ".codex/config.toml", "features.hooks = false\n"),
    state: "switched-off",
  },
  startingWith("codex", ".codex/hooks.json", "a comment", "// Ours.\n", "unreadable"),

  // Its help says that this turns every hook off, yet `copilot -p` runs them. Status goes by the help.
  { ...byUser("copilot", ".copilot/settings.json", OFF), runsAnyway: true },
  byRepository("copilot", ".github/copilot/settings.json", OFF),
  byRepository("copilot", ".claude/settings.json", OFF),
  byRepository("copilot", ".github/hooks/plainsight.json", OFF, false),
  startingWith("copilot", ".github/hooks/plainsight.json", "a byte-order mark", "\ufeff", "unreadable"),

  byUser("gemini", ".gemini/settings.json", { hooksConfig: { disabled: ["plainsight"] } }),
  byRepository("gemini", ".gemini/settings.json", { hooksConfig: { enabled: false } }),
  startingWith("gemini", ".gemini/settings.json", "a comment", "// Ours.\n", "guarded"),
  {
    id: "gemini",
    name: "a folder that is not trusted",
    user: true,
    change: (computer) => set("home", ".gemini/trustedFolders.json", { [computer.root]: "DO_NOT_TRUST" })(computer),
    state: "untrusted",
  },

  byRepository("vscode", ".vscode/settings.json", { "chat.useHooks": false }),
  byRepository("vscode", ".vscode/settings.json", { "chat.hookFilesLocations": { "~/.copilot/hooks": false } }),
];
