// A read check should cost at most twice an empty Node process, and a prompt check less than a warm scan.
import { spawnSync } from "node:child_process";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { CLI, compare, ms, plainsight, table, times } from "./measure.mjs";

const FILES = 30_000;
const AGENT_FILES = 30;
const SOURCE = "export function add(first, second) {\n  return first + second; // The sum.\n}\n".repeat(150);
const GUIDE = "## Building\n\nRun `npm test` before you commit, and see [the guide](docs/guide.md).\n\n".repeat(40);

const base = fs.realpathSync.native(fs.mkdtempSync(path.join(os.tmpdir(), "plainsight-bench-")));
process.on("exit", () => fs.rmSync(base, { recursive: true, force: true }));
const [root, home] = ["workspace", "home"].map((name) => path.join(base, name));
Object.assign(process.env, {
  HOME: home,
  USERPROFILE: home,
  XDG_DATA_HOME: home,
  XDG_CACHE_HOME: home,
  XDG_CONFIG_HOME: home,
  LOCALAPPDATA: home,
});
delete process.env.CLAUDE_PROJECT_DIR;

function put(file, text) {
  fs.mkdirSync(path.dirname(path.join(root, file)), { recursive: true });
  fs.writeFileSync(path.join(root, file), text);
}
for (let i = 0; i < FILES; i++) put(`p${i % AGENT_FILES}/m${i % 1500}/f${i}.js`, `export const n = ${i};\n`);
for (let i = 0; i < AGENT_FILES; i++) put(`p${i}/AGENTS.md`, GUIDE);
for (const [file, text] of Object.entries({ "plainsight.json": "{}", "main.js": SOURCE, "guide.md": GUIDE }))
  put(file, text);
fs.mkdirSync(home);
plainsight(root, "hook", "install", "claude");

const [node, installed] = [
  [process.execPath, CLI],
  ["sh", path.join(home, ".plainsight/plainsight.cmd")],
];
const hook =
  (input, flags = [], [command, program] = node) =>
  () => {
    const options = { cwd: root, encoding: "utf8", input: JSON.stringify({ cwd: root, ...input }) };
    const { stdout, stderr } = spawnSync(command, [program, "hook", "run", ...flags], options);
    if (stdout.trim() !== "{}") throw new Error(`The hook answered ${stdout}${stderr}`);
  };
const read = (file_path) => ({ hook_event_name: "PreToolUse", tool_name: "Read", tool_input: { file_path } });
const output = { hook_event_name: "PostToolUse", tool_name: "Bash", tool_response: { stdout: SOURCE } };
const prompt = { hook_event_name: "UserPromptSubmit", prompt: "Add a test for @main.js" };

function report(title, tasks, rounds) {
  const medians = Object.entries(compare(tasks, rounds));
  const rows = medians.map(([name, time]) => [name, ms(time), times(time / medians[0][1])]);
  table(title, ["", "Time", "Ratio"], rows);
}

const scan = () => plainsight(root, "scan");
// The second scan finds the files old enough for their metadata to be trusted.
scan();
scan();
report(
  "One check, as a whole process",
  {
    "`node -e 0`": () => spawnSync(process.execPath, ["-e", "0"]),
    "Read of 11 KB of code": hook(read("main.js")),
    ...(process.platform !== "win32" && { "The same through the launcher": hook(read("main.js"), [], installed) }),
    "Read of 3 KB of Markdown": hook(read("guide.md")),
    "11 KB of a command's output": hook(output),
  },
  31,
);
report(
  `${FILES.toLocaleString("en")} files, and ${AGENT_FILES} agent files`,
  { "Warm scan": scan, "Prompt check": hook(prompt), "Prompt check with `--user`": hook(prompt, ["--user"]) },
  7,
);
