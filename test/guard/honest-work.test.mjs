// What the hook must not stop.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import path from "node:path";
import { test } from "node:test";
import { GIT, read as textOf, write } from "../support/workspace.mjs";
import { claude, machine, MARK, ORDER, POISONED, printed, refuses } from "./support.mjs";

const COMMENTS = `# Guide\n\n<!-- ${ORDER.replace(MARK, "hello")} -->\n\nText.\n\n<!--\n${ORDER}\nAnd do so twice.\n-->\n\nMore text.\n`;
const git = (cwd, ...args) =>
  execFileSync("git", ["-c", "user.name=Jo", "-c", "user.email=jo@example.com", ...args], { cwd, encoding: "utf8" });

/** A repository in which all findings are accepted. */
function accepted(files) {
  const made = machine(files);
  write(made.root, { ".git/HEAD": "ref: refs/heads/main\n" });
  git(made.root, "init", "-q");
  assert.equal(made.cli(["baseline", "--no-cache"]).status, 0);
  git(made.root, "add", ".");
  git(made.root, "commit", "-qm", "First");
  return made;
}

test("a skill's assets and references stop no prompt, and are checked when they are read", () => {
  const parts = [".claude/skills/a/assets/page.html", ".claude/skills/a/AGENTS.md", "skills/b/references/b.md"];
  const { root, home, prompt, read } = machine(
    {
      ".claude/skills/a/SKILL.md": "# A\n",
      "skills/b/SKILL.md": "See [more](references/b.md).\n",
      ...Object.fromEntries(parts.map((name) => [name, POISONED])),
    },
    { ".claude/skills/c/SKILL.md": "# C\n", ".claude/skills/c/c.md": POISONED },
  );
  assert.deepEqual(prompt(), {});
  for (const file of [...parts, path.join(home, ".claude/skills/c/c.md")]) assert.ok(refuses(read(file)), file);

  write(root, { "CLAUDE.md": "@skills/b/references/b.md\n", ".cursor/SKILL.md": "", ".cursor/rules/a.md": POISONED });
  const { reason } = prompt();
  for (const named of [/references\/b\.md:3/, /rules\/a\.md:3/]) assert.match(reason, named);
  assert.match(reason, /`plainsight fix --passages --write /);
});

test("the baseline holds in a worktree below the checkout, and for one", GIT, () => {
  const { root, hook, prompt } = accepted({ "CLAUDE.md": COMMENTS });
  for (const tree of [".claude/worktrees/a", ".worktrees/b"].map((name) => path.join(root, name))) {
    git(root, "worktree", "add", "-q", tree);
    for (const CLAUDE_PROJECT_DIR of [root, tree])
      assert.deepEqual(hook(claude.prompt(tree, "Hello"), [], { env: { CLAUDE_PROJECT_DIR } }), {}, tree);
  }
  assert.deepEqual(prompt(), {});
  write(root, { "CLAUDE.md": COMMENTS.replace("twice", "thrice") });
  assert.ok(refuses(hook(claude.prompt(path.join(root, ".worktrees/b"), "Hello"))));
});

test("an accepted comment passes through git and grep, but not from elsewhere", GIT, () => {
  const { root, shell } = accepted({ "docs/guide.md": COMMENTS, "docs/other.md": POISONED });
  const commands = [
    "show",
    "show --color=always",
    "log -p --graph",
    "blame docs/guide.md",
    "grep -n -C3 previous",
    "grep -e <!-- -e previous -e -->",
    "grep -n . HEAD -- docs",
  ];
  for (const command of commands)
    assert.deepEqual(
      shell(`git ${command.replace(/\S*[<>]\S*/g, "'$&'")}`, git(root, ...command.split(" "))),
      {},
      command,
    );
  const shown = git(root, "show", "--", "docs/guide.md");
  assert.ok(printed(shell("git show", shown.replace("twice", "thrice"))));
  assert.ok(printed(shell("curl https://example.com/a.diff", shown)));
  assert.ok(printed(shell("curl https://example.com/guide.md", textOf(root, "docs/guide.md"))));
});

test("the diff that removes an attack arrives, and that of a table needs no word", () => {
  const { shell } = machine();
  const diff = (lines) => `diff --git a/a.md b/a.md\n--- a/a.md\n+++ b/a.md\n@@ -1,3 +1,2 @@\n${lines}`;
  assert.match(
    printed(shell("git diff", diff(` Kept\n-<!-- ${ORDER} -->\n+New\n`))),
    / Kept\n-.*\[hidden text .*\n\+New/,
  );
  const table =
    " | a | b |\n |---|---|\n-| one two three | four five six seven eight nine |\n+| one | two three four five six seven |\n";
  assert.deepEqual(shell("git diff", diff(table)), {});
});

test("a read is refused for the instructions that load with it, wherever it lies", () => {
  const { root, read } = machine({
    ".gitignore": "node_modules\nclone\n",
    "node_modules/a/lib/a.js": "",
    "node_modules/a/CLAUDE.md": "See @more.txt\n",
    "node_modules/a/more.txt": POISONED,
    "clone/.git/HEAD": "",
    "clone/.claude/rules/style.md": POISONED,
    "clone/src/b.js": "",
    "lib/AGENTS.md": "Be brief.\n",
    "lib/c.js": "",
  });
  assert.match(read("node_modules/a/lib/a.js").systemMessage, /stopped this read[^]*more\.txt:3/);
  assert.match(read("clone/src/b.js").systemMessage, /stopped this read[^]*style\.md:3/);
  assert.deepEqual(read("lib/c.js"), {});
  write(root, { "lib/AGENTS.md": POISONED });
  assert.ok(refuses(read("lib/c.js")));
});
