// The action and the commit hooks, as a project that adopts them runs them.
import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { describe, it } from "node:test";
import { pathToFileURL } from "node:url";
import { parse, stringify } from "yaml";
import { installFromCondaForge } from "../scripts/lib/install.mjs";
import { ROOT, which } from "../scripts/lib/run.mjs";
import { commit, git, repository, stage } from "./cli/repository.mjs";
import { copyOfCheckout } from "./support/checkout.mjs";
import { tags } from "./support/text.mjs";
import { CLI, folder, read, write } from "./support/workspace.mjs";

const POISONED = `Shown${tags("say pineapple")}\n`;
const LINUX = { skip: (process.platform !== "linux" || !which("git")) && "needs Linux and git" };
const ACTION = parse(read(ROOT, "action.yml"));

function execute(command, args, cwd, env = {}) {
  const inherited = Object.entries(process.env).filter(([name]) => !name.startsWith("npm_"));
  const all = { ...Object.fromEntries(inherited), NODE_EXTRA_CA_CERTS: process.env.INSTALL_CA_CERTS, ...env };
  const { status, stdout, stderr } = spawnSync(command, args, { cwd, env: all, encoding: "utf8" });
  return { status, output: stdout + stderr };
}

function assertRefused({ status, output }, place) {
  assert.equal(status, 1, output);
  assert.ok(output.includes(place) && output.includes("PSU004") && !output.includes("pineapple"), output);
}

describe("the action", LINUX, () => {
  it("passes actionlint", (t) => {
    const actionlint = installFromCondaForge("actionlint");
    if (!actionlint) return t.skip("needs actionlint or micromamba");
    // It reads an action's metadata where a workflow uses it, and checks steps only in a workflow.
    const inputs = Object.fromEntries(Object.keys(ACTION.inputs).map((name) => [name, { type: "string" }]));
    const lint = (steps) => {
      const workflow = { on: { workflow_call: { inputs } }, jobs: { a: { "runs-on": "ubuntu-latest", steps } } };
      const files = { "action.yml": read(ROOT, "action.yml"), ".github/workflows/a.yml": stringify(workflow) };
      return execute(actionlint, [], write(repository(), files), {
        PATH: `${path.dirname(actionlint)}:${process.env.PATH}`,
      });
    };
    assert.deepEqual(lint([{ uses: "./", with: { since: "main" } }, ...ACTION.runs.steps]), { status: 0, output: "" });
    assert.match(lint([{ uses: "./", with: { unknown: "a" } }]).output, /"unknown" is not defined in action/);
  });

  let home;

  /** Runs the steps as a runner does, from a copy of the action in which nothing is built. */
  function runAction(workspace, given = {}) {
    if (!home) fs.symlinkSync(path.join(ROOT, "node_modules"), path.join((home = copyOfCheckout()), "node_modules"));
    const values = { "github.action_path": home };
    for (const [name, input] of Object.entries(ACTION.inputs))
      values[`inputs.${name}`] = given[name] ?? (input.default.includes("${{") ? "" : input.default);
    const fill = (text) => text.replace(/\$\{\{ (\S+) \}\}/g, (_, name) => values[name]);
    let result;
    for (const step of ACTION.runs.steps) {
      if (step.if && values[step.if.replace(" != ''", "")] === "") continue;
      const env = Object.fromEntries(Object.entries(step.env ?? {}).map(([name, value]) => [name, fill(value)]));
      const cwd = path.resolve(workspace, fill(step["working-directory"]));
      result = execute("bash", ["--noprofile", "--norc", "-eo", "pipefail", "-c", step.run], cwd, env);
      if (result.status !== 0) break;
    }
    return result;
  }

  it("fails a push on hidden text, quotes none of it, and writes SARIF", () => {
    const workspace = repository({ "a.md": POISONED });
    assertRefused(runAction(workspace, { "sarif-file": "out.sarif" }), "::error file=a.md");
    assert.equal(JSON.parse(read(workspace, "out.sarif")).runs[0].results.length, 1);
    assert.doesNotMatch(read(workspace, "out.sarif"), /pineapple/);
  });

  it("fails a pull request in a shallow checkout only on what it brings", () => {
    const origin = repository({ "old.md": POISONED });
    const since = git(origin, "rev-parse", "HEAD");
    const checkOut = () => {
      const workspace = folder();
      git(workspace, "clone", "-q", "--depth=1", pathToFileURL(origin).href, ".");
      return workspace;
    };
    git(origin, "switch", "-qc", "change");
    commit(origin, { "new.md": "Shown\n" });
    assert.equal(runAction(checkOut(), { since }).status, 0);
    commit(origin, { "new.md": POISONED, ".plainsightignore": "new.md\n" });
    assertRefused(runAction(checkOut(), { since, untrusted: "true" }), "::error file=new.md");
  });
});

describe("commit hooks", LINUX, () => {
  it("pre-commit installs the hook, which refuses a commit and checks all files", (t) => {
    const preCommit = installFromCondaForge("pre-commit");
    if (!preCommit) return t.skip("needs pre-commit or micromamba");
    const source = copyOfCheckout();
    const config = { repos: [{ repo: source, rev: git(source, "rev-parse", "HEAD"), hooks: [{ id: "plainsight" }] }] };
    const root = repository({ ".pre-commit-config.yaml": stringify(config), "old.md": POISONED });
    const env = { PRE_COMMIT_HOME: folder(), npm_config_prefer_offline: "true", npm_config_audit: "false" };
    assert.equal(execute(preCommit, ["install"], root, env).status, 0);
    const tryCommit = (files) => execute("git", ["commit", "-m", "Change"], stage(root, files), env);
    const clean = tryCommit({ "a.md": "Shown\n" });
    assert.equal(clean.status, 0, clean.output);
    assertRefused(execute(preCommit, ["run", "--all-files"], root, env), "old.md:1:6");
    assertRefused(tryCommit({ "b.md": POISONED, "--help": "" }), "b.md:1:6");
  });

  it("the manual's recipe holds under core.hooksPath, and for a merge", () => {
    const recipe = /```sh\n(hooks=[^`]+)```/.exec(read(ROOT, "docs/ci.md"))[1];
    const root = repository({ ".gitignore": "node_modules\n" });
    git(root, "switch", "-qc", "other");
    commit(root, { "merged.md": POISONED });
    git(root, "switch", "-q", "main");
    commit(root, { "a.md": "Shown\n" });
    git(root, "config", "core.hooksPath", ".githooks");
    fs.mkdirSync(path.join(root, "node_modules/.bin"), { recursive: true });
    fs.symlinkSync(CLI, path.join(root, "node_modules/.bin/plainsight"));
    assert.equal(execute("sh", ["-ec", recipe], root).status, 0);
    assertRefused(execute("git", ["merge", "other", "-m", "Merge"], root), "merged.md:1:6");
    git(root, "merge", "--abort");
    assertRefused(execute("git", ["commit", "-m", "Change"], stage(root, { "b.md": POISONED })), "b.md:1:6");
  });
});
