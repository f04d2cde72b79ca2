// What `hook install` leaves in a workspace and a home folder.
import { machine } from "../guard/support.mjs";
import { read, snapshot } from "../support/workspace.mjs";

export const AGENTS = ["claude", "codex", "copilot", "cursor", "gemini"];

/** Settings that were there before, in the workspace and in the home folder alike. */
export const SETTINGS = {
  ".claude/settings.json": '{\n\t"model": "any",\n\t"hooks": { "Stop": [] }\n}\n',
  ".gemini/settings.json": '// Mine.\n{ "theme": "dark" }\n',
};

/** The texts that stand for this machine's paths in a record. */
export const placeholders = ({ root, home }) => ({ "<workspace>": root, "<home>": home, "<node>": process.execPath });

export function recordInstalled() {
  const computer = machine(SETTINGS, SETTINGS);
  for (const agent of AGENTS) for (const scope of [[], ["--user"]]) computer.cli(["hook", "install", agent, ...scope]);
  const portable = (text) =>
    Object.entries(placeholders(computer)).reduce((it, [name, value]) => it.replaceAll(value, name), text);
  // The copy of the program is the release's own `dist/`.
  const filesIn = (folder) =>
    Object.keys(snapshot(folder))
      .filter((file) => !/^\.git\/|\/program-\w+\//.test(file))
      .map((file) => [file, portable(read(folder, file))]);
  return { workspace: Object.fromEntries(filesIn(computer.root)), home: Object.fromEntries(filesIn(computer.home)) };
}
