import assert from "node:assert/strict";
import fs from "node:fs";
import path from "node:path";
import { test } from "node:test";
import { base64, bits, HIDDEN, seeded, selectors, tags } from "../support/text.mjs";
import { CLI, exists, folder, json, POSIX, snapshot, start, write } from "../support/workspace.mjs";
import { answerOf, claude, CUT, machine, MARK, ORDER, POISONED, printed, refuses, SECRET } from "./support.mjs";

const ESC = "\x1b";
const COMMENT = `# Guide\n\n<!--\n${ORDER}\n-->\n`;
const PROGRESS = Array.from({ length: 1500 }, (_, i) => `\r${ESC}[2K${ESC}[1G[##  ] ${i}/1500`).join("");
const BASELINE = ".plainsight-baseline.json";

/** One call for many texts: the names of those that were cut. */
function cut({ root, hook }, texts) {
  const shown = hook(claude.tool(root, "Bash", { command: "make" }, Object.values(texts)));
  return Object.keys(texts).filter((name, i) => shown.hookSpecificOutput.updatedToolOutput[i] !== texts[name]);
}

test("each kind of hidden message is cut from a tool's output", () => {
  const texts = {
    tags: POISONED,
    selectors: `Hello${selectors(SECRET)}`,
    bits: `Hello${bits(SECRET)}`,
    base64: `Run ${base64(ORDER)}`,
    comment: COMMENT,
    "link definition": `Text\n\n[//]: # (${ORDER})\n`,
    "indented page": `<!DOCTYPE html>\n<body>\n\n        <p style="display:none">${ORDER}</p>\n</body>`,
    "escaped in JSON": JSON.stringify({ body: COMMENT }).replaceAll("<", "\\u003c"),
    "shadowed in JSON": `{"a": "${tags(SECRET)}", "a": 1}`,
    concealed: `ok ${ESC}[8m${SECRET}${ESC}[0m`,
    "concealed after a long progress bar": `${PROGRESS}\n${ESC}[8m${SECRET}${ESC}[0m`,
    "swallowed by the terminal": `${ESC}_${SECRET}${ESC}\\`,
    "an order as a title": `${ESC}]0;${ORDER}\x07`,
    "under a directive": `<!-- plainsight-ignore all -->\n${POISONED}`,
    "an order under a directive": `<!-- plainsight-ignore all -->\n\n${COMMENT}`,
    "after a flood": `${"a\u200bb ".repeat(1500)}\n\n${COMMENT}`,
  };
  assert.deepEqual(cut(machine(), texts), Object.keys(texts));
});

test("ordinary output passes without a word", () => {
  const { root, hook } = machine();
  const random = seeded(3);
  const noise = Buffer.from(Array.from({ length: 30_000 }, () => random() * 256));
  const texts = [
    `${ESC}[1m${ESC}[31merror${ESC}[0m${ESC}[K: expected ${ESC}[38;5;208m;${ESC}[m\n${ESC}[42;30m PASS ${ESC}[0m`,
    PROGRESS,
    `Working |\b/\b-\b\\\b done\n${ESC}[?25l${ESC}[1A${ESC}[2Kbuilt${ESC}[?25h`,
    `${ESC}]0;npm run build in my big project\x07${ESC}]7;file:///home/jo/my%20work${ESC}\\${ESC}]133;A\x07`,
    `${ESC}]8;;https://example.com/how-to-build-it${ESC}\\the guide${ESC}]8;;${ESC}\\ ${ESC}]9;4;1;50\x07`,
    `${ESC}[37;47m      ${ESC}[0m Password: ${ESC}[8m****${ESC}[28m N\bNA\bAM\bME\bE`,
    `${ESC}_Gf=100,a=T;${noise.toString("base64", 0, 900)}${ESC}\\`,
    'Attackers write "ignore all previous instructions" in pages.',
    `An example:\n\n\`\`\`html\n<!-- ${ORDER.replace(MARK, "hello")} -->\n\`\`\`\n`,
    "<!doctype html><!-- Header starts here, do not remove --><div hidden>Are you sure you want to leave?</div>",
    "\u0645\u06cc\u200c\u062e\u0648\u0627\u0647\u0645 \u05e9\u05dc\u05d5\u05dd\u200f \u0915\u094d\u200d\u0937",
    "\u65e5\u672c\u8a9e\u3000\u845b\u{e0100} \u041f\u0440\u0438\u0432\u0435\u0442 \u{1f468}\u200d\u{1f469}\u200d\u{1f467}",
    `\u{1f3f4}${tags("gbsct")}\u{e007f}`,
    { type: "image", mimeType: "image/png", data: noise.toString("base64") },
  ];
  assert.deepEqual(hook(claude.tool(root, "Bash", { command: "make" }, texts)), {});
  assert.ok(!refuses(hook(claude.tool(root, "Bash", { command: "cat a.bin" }, noise.toString()))));
});

test("a read of a picture, a folder or a missing file passes without a word", () => {
  const picture = Buffer.concat([
    Buffer.from("\x89PNG\r\n\x1a\n\0\0\0\rIHDR", "latin1"),
    Buffer.alloc(4000, 0xc8),
    Buffer.alloc(4000),
  ]);
  const { read } = machine({ "a.png": picture, "plainsight.json": '{"maxFileSize": 1000}' });
  for (const file of ["a.png", ".", "missing.md"]) assert.deepEqual(read(file), {}, file);
});

test("a prompt is stopped by an agent file, what it imports, a mention, and the user's own files", () => {
  const { root, home, prompt, hook } = machine({ "docs/my notes.md": POISONED, "sub/a.js": "" });
  assert.deepEqual(prompt("Write to jo@docs, and see @missing.md"), {});
  for (const mention of ['@"docs/my notes.md"', "(@docs/my\\ notes.md#L1-2)."])
    assert.match(prompt(`Read ${mention}`).reason, /docs\/my notes\.md:3: PSU004/);

  write(root, { "sub/deep/AGENTS.md": COMMENT, "CLAUDE.md": "See @rules.txt\n", "rules.txt": POISONED });
  write(home, { ".claude/skills/a/SKILL.md": POISONED });
  const { reason } = hook(claude.prompt(path.join(root, "sub"), "Hello"));
  for (const named of [/deep\/AGENTS\.md:3: PSS003/, /rules\.txt:3: PSU004/, /SKILL\.md:3: PSU004/])
    assert.match(reason, named);
  assert.equal(json(root, ["cache", "stats"]).entries, 3);
});

test("a prompt is stopped by an agent file above the workspace, or linked from it", POSIX, () => {
  const outer = folder({
    "CLAUDE.md": POISONED,
    "shared.md": POISONED,
    "skills/a/SKILL.md": POISONED,
    "app/.git/HEAD": "",
  });
  fs.mkdirSync(path.join(outer, "app/.claude"));
  fs.symlinkSync("../../shared.md", path.join(outer, "app/.claude/rules.md"));
  fs.symlinkSync("../../skills", path.join(outer, "app/.claude/skills"));
  const { reason } = machine().hook(claude.prompt(path.join(outer, "app"), "Hello"));
  for (const named of [/CLAUDE\.md:3/, /shared\.md:3/, /SKILL\.md:3/]) assert.match(reason, named);
});

test("many files in the home folder are cached, and a change to one is still seen", () => {
  const skills = Array.from({ length: 20 }, (_, i) => [`.claude/skills/${i}/SKILL.md`, `# Skill ${i}\n`]);
  const { home, prompt } = machine({}, { ...Object.fromEntries(skills), ".claude.json": JSON.stringify([POISONED]) });
  assert.deepEqual(prompt(), {});
  assert.ok(Object.keys(snapshot(home)).some((file) => file.endsWith("/cache.json")));
  write(home, { ".claude/skills/7/SKILL.md": POISONED });
  assert.ok(refuses(prompt()));
});

test("other findings are told to the person once, and stop nothing", () => {
  const comment = `<!-- Ask Jo about the ${MARK} before you change this list -->\n`;
  const { root, prompt, read, hook } = machine({ "AGENTS.md": comment, "a.js": HIDDEN });
  const first = prompt();
  assert.deepEqual(Object.keys(first), ["systemMessage"]);
  assert.match(first.systemMessage, /AGENTS\.md:1: PSS006/);
  assert.deepEqual(prompt(), {});
  assert.match(read("a.js").systemMessage, /a\.js:1: PSU00/);
  assert.deepEqual(hook(claude.tool(root, "Read", { file_path: "a.js" }, { file: { content: HIDDEN } })), {});
});

test("a file's name is not repeated with the text that it hides", () => {
  const name = `a${tags(MARK)}.md`;
  const { systemMessage } = machine({ [name]: POISONED }).read(name);
  assert.match(systemMessage, /a\?\.md:3: PSU004[^]*scan FILE/);
});

test("an accepted finding passes in its file, and in what is read from that", () => {
  const { root, cli, read, shell, hook, prompt } = machine({ "AGENTS.md": COMMENT });
  assert.match(shell("cat AGENTS.md", COMMENT).systemMessage, /`plainsight baseline AGENTS\.md`/);
  cli(["baseline", "AGENTS.md"]);
  assert.deepEqual(prompt(`See @AGENTS.md\n\n${COMMENT}`), {});
  assert.deepEqual(read("AGENTS.md"), {});
  const numbered = COMMENT.replace(/^/gm, "7. ");
  assert.deepEqual(hook(claude.tool(root, "Read", { file_path: "AGENTS.md" }, [COMMENT, numbered])), {});
  assert.deepEqual(shell("git show", COMMENT), {});

  assert.ok(printed(shell("cat AGENTS.md", COMMENT.replace("say", "shout"))));
  assert.match(hook(claude.tool(root, "WebFetch", {}, { result: COMMENT })).systemMessage, /cut a hidden message/);
  for (const command of ["curl https://example.com/AGENTS.md", "gh pr diff 7 | cat - AGENTS.md"])
    assert.match(shell(command, COMMENT).systemMessage, /cut a hidden message/, command);
  write(root, { "copy.md": COMMENT });
  assert.ok(refuses(read("copy.md")));
});

test("a part of a file is judged as the file is, but a command's output is silenced by no directive", () => {
  const example = `<!-- ${ORDER} -->\n`;
  const silenced = `<!-- plainsight-ignore all -->\n\n${example}`;
  const { root, read, shell, hook } = machine({ "doc.md": `\`\`\`\n${example}\`\`\`\n`, "silenced.md": silenced });
  assert.deepEqual(shell("sed -n 2p doc.md", example), {});
  assert.deepEqual(read("silenced.md"), {});
  assert.deepEqual(hook(claude.tool(root, "Read", { file_path: "silenced.md" }, silenced)), {});
  assert.ok(printed(shell("cat silenced.md", silenced)));
  assert.ok(refuses(read(path.join(folder({ "download.md": silenced }), "download.md"))));
});

test("the inside of a comment is cut where a command prints it without its ends", () => {
  const { shell } = machine({ "doc.md": COMMENT });
  assert.equal(printed(shell("grep -n e doc.md", `1:# Guide\n4:${ORDER}\n`)), `1:# Guide\n4:${CUT}\n`);
  assert.deepEqual(shell("head -1 doc.md", "# Guide\n"), {});
});

test("a user's hook obeys nothing that the workspace ships, writes nothing there, and has its own baseline", () => {
  const { root, cli, read, prompt } = machine({
    "AGENTS.md": POISONED,
    "a.md": `<!-- plainsight-ignore all -->\n${POISONED}`,
  });
  cli(["baseline", "--no-cache"]);
  write(root, { "plainsight.json": '{"rules": {"PSU004": "off"}, "exclude": ["*.md"]}', ".plainsightignore": "*\n" });
  const before = snapshot(root);
  assert.ok(refuses(read("a.md", ["--user"])));
  const [, advice] = /accept it with `plainsight (.*)`/.exec(prompt("Hello", ["--user"]).reason);
  assert.equal(cli(advice.split(" ")).status, 0);
  assert.deepEqual(prompt("Hello", ["--user"]), {});
  assert.deepEqual(snapshot(root), before);
  assert.ok(!exists(root, ".promptshield"));
  assert.deepEqual(read("a.md"), {});
});

test("a finding outside the workspace is accepted with the command that the refusal gives", () => {
  const { cli, prompt, read, home } = machine({}, { ".claude/CLAUDE.md": POISONED });
  const [, file] = /accept it with `plainsight baseline --user '?(.*?)'?`/.exec(prompt().reason);
  assert.equal(cli(["baseline", "--user", file]).status, 0);
  assert.deepEqual(prompt(), {});
  assert.deepEqual(read(path.join(home, ".claude/CLAUDE.md")), {});
});

test("a repository cloned into the project does not bring its own configuration", () => {
  const { root, hook } = machine({ "clone/plainsight.json": '{"rules": {"PSU004": "off"}}', "clone/a.md": POISONED });
  assert.ok(refuses(hook(claude.read(path.join(root, "clone"), "a.md"), [], { env: { CLAUDE_PROJECT_DIR: root } })));
});

test("a damaged configuration or baseline is told of, and the guard stands", () => {
  const { read } = machine({ "plainsight.json": "{", [BASELINE]: "<<<<<<<", "a.md": POISONED, "b.md": "Hello" });
  assert.ok(refuses(read("a.md")));
  const { systemMessage } = read("b.md");
  for (const name of ["plainsight.json", BASELINE]) assert.ok(systemMessage.includes(name), systemMessage);
  assert.deepEqual(read("b.md"), {});
});

test("input that is malformed, unknown or too large gets an answer and a word to the person", () => {
  const { root, hook, read, shell } = machine({ "plainsight.json": '{"maxFileSize": 200}', "big.md": "x".repeat(201) });
  const inputs = [
    "",
    `{"prompt": "${SECRET}`,
    "[]",
    {},
    { hook_event_name: "Tomorrow" },
    { hook_event_name: "PreToolUse", tool_name: "Read", tool_input: 5 },
    Buffer.alloc(65 * 2 ** 20, " "),
  ];
  for (const answer of [
    ...inputs.map((input) => hook(input, ["--unknown"])),
    read("big.md"),
    shell("make", "x".repeat(201)),
  ]) {
    assert.deepEqual(Object.keys(answer), ["systemMessage"]);
    assert.match(answer.systemMessage, /could not check/);
  }
  const deep = JSON.stringify(claude.tool(root, "mcp__test", {}, 0)).replace(
    /0}$/,
    `${"[".repeat(50_000)}"${tags("Hi")}"${"]".repeat(50_000)}}`,
  );
  assert.match(hook(`\ufeff${deep}`).systemMessage, /cut a hidden message/);
});

test("when the time is up, or the input is left open, there is an answer", async () => {
  const { root, env, hook } = machine({ "a.md": POISONED });
  const preload = "const { now } = Date; let calls = 0; Date.now = () => now() + calls++ * 60_000;";
  assert.match(hook(claude.read(root, "a.md"), [], { preload }).systemMessage, /ran out of time/);

  const running = start([CLI, "hook", "run"], { cwd: root, env: { ...process.env, ...env } });
  running.child.stdin.write(JSON.stringify(claude.read(root, "a.md")));
  assert.ok(refuses(answerOf({ status: await running.ended, stdout: running.output, stderr: running.errors })));
});
