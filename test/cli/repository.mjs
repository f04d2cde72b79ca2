// Real repositories, which no configuration of the user's reaches.
import { execFileSync } from "node:child_process";
import path from "node:path";
import { folder, write } from "../support/workspace.mjs";

Object.assign(process.env, {
  GIT_CONFIG_GLOBAL: path.join(
    folder({ config: "[user]\nname = Test\nemail = test@example.com\n[init]\ndefaultBranch = main\n" }),
    "config",
  ),
  GIT_CONFIG_NOSYSTEM: "1",
});

export const git = (root, ...args) =>
  execFileSync("git", args, { cwd: root, encoding: "utf8", stdio: "pipe" }).trimEnd();

export function stage(root, files = {}) {
  git(write(root, files), "add", "-A");
  return root;
}

export function commit(root, files = {}) {
  git(stage(root, files), "commit", "--allow-empty", "-qm", "Change");
  return root;
}

/** With one commit of these files, or with none. */
export function repository(files) {
  const root = folder();
  git(root, "init", "-q");
  return files ? commit(root, files) : root;
}
