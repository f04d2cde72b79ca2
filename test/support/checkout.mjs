import fs from "node:fs";
import path from "node:path";
import { ROOT, run } from "../../scripts/lib/run.mjs";
import { exists, folder } from "./workspace.mjs";

/** The files of this checkout, committed or not, as a repository of their own with nothing built. */
export function copyOfCheckout() {
  const listed = run("git", ["ls-files", "-zco", "--exclude-standard"], { stdio: "pipe" }).split("\0");
  const copy = folder(
    listed.filter((name) => name && exists(ROOT, name)).map((name) => [name, fs.readFileSync(path.join(ROOT, name))]),
  );
  const git = (...args) =>
    run("git", ["-c", "user.name=test", "-c", "user.email=", "-c", "commit.gpgsign=false", ...args], {
      cwd: copy,
      stdio: "pipe",
    });
  git("init", "-q");
  git("add", ".");
  git("commit", "-qm", "Copy");
  return copy;
}
