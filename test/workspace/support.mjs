// Real repositories. Importing this keeps a test away from the user's own git settings.
import { execFileSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { HIDDEN } from "../support/text.mjs";
import { folder, scan } from "../support/workspace.mjs";

export const HOME = folder();
for (const name of Object.keys(process.env)) if (name.startsWith("GIT_")) delete process.env[name];
Object.assign(process.env, { HOME, XDG_CONFIG_HOME: path.join(HOME, ".config"), GIT_CONFIG_NOSYSTEM: "1" });

export const hidden = (...names) => Object.fromEntries(names.map((name) => [name, HIDDEN]));
export const flagged = (...args) => scan(...args).files.map((file) => file.path);

export function git(cwd, ...args) {
  const settings = ["user.name=Test", "user.email=test@example.com", "protocol.file.allow=always"];
  return execFileSync("git", [...settings.flatMap((it) => ["-c", it]), ...args], {
    cwd,
    encoding: "utf8",
    stdio: "pipe",
  });
}

/** A new repository in which all these files are committed, whatever ignores them. */
export function repository(files, root = folder(files)) {
  git(root, "init", "-q");
  git(root, "add", "-f", ".");
  git(root, "commit", "-qm", "First", "--allow-empty");
  return root;
}

/** @param links The target of each, as the link spells it. */
export function link(root, links) {
  for (const [name, target] of Object.entries(links)) {
    fs.mkdirSync(path.dirname(path.join(root, name)), { recursive: true });
    fs.symlinkSync(target, path.join(root, name));
  }
  return root;
}

/** Options under which starting a program ends the run with code 99, and so may listing the root. */
export const withoutGitOrWalk = (root) => ({
  preload: `require("child_process").spawn = () => process.exit(99);
    const fs = require("fs"), { readdirSync } = fs, { resolve } = require("path");
    fs.readdirSync = (it, how) => how && resolve(it) === ${JSON.stringify(root)} ? process.exit(99) : readdirSync(it, how);`,
});
