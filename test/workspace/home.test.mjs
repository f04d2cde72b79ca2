// The user's own agent files.
import assert from "node:assert/strict";
import path from "node:path";
import { it } from "node:test";
import { Workspace } from "../../src/scan/workspace";
import { failsRun } from "../../src/sources/skipped";
import { HIDDEN } from "../support/text.mjs";
import { folder, POSIX, snapshot } from "../support/workspace.mjs";
import { hidden, link } from "./support.mjs";

const MOVERS = "CLAUDE_CONFIG_DIR CODEX_HOME COPILOT_HOME GEMINI_CLI_HOME OPENCODE_CONFIG_DIR XDG_CONFIG_HOME APPDATA";

async function scanHome(home, env = {}) {
  for (const name of MOVERS.split(" ")) delete process.env[name];
  Object.assign(process.env, { HOME: home, USERPROFILE: home }, env);
  const workspace = await Workspace.openHome({ warn: assert.fail });
  const found = await workspace.discover();
  await workspace.openCache();
  const { results, skipped } = await workspace.scan(found);
  return { flagged: results.map((it) => it.path), skipped };
}

it("takes what agents load, leaves their records and credentials, obeys nothing and writes nothing", async () => {
  const loaded =
    `.cache/.gemini/tmp/a/memory/MEMORY.md .claude.json .claude/CLAUDE.md .claude/plugins/cache/m/p/1/commands/a.md .claude/projects/p/memory/MEMORY.md
    .claude/skills/a/run.sh .codex/config.toml .config/opencode/AGENTS.md .copilot/mcp-config.json .cursor/mcp.json
    .gemini/extensions/e/GEMINI.md .roo/rules-code/a.md notes/style.md`.split(/\s+/);
  const others =
    `.claude/projects/p/a.jsonl .claude/history.jsonl .claude/.credentials.json .claude/debug/a.txt .codex/auth.json
    .claude/plugins/data/a .claude/skills/a/node_modules/b.js .codex/sessions/a.jsonl .gemini/tmp/a/logs.json
    .copilot/logs/a.log .cursor/extensions/e/README.md code/AGENTS.md .bashrc`.split(/\s+/);
  const home = folder({
    ...hidden(...loaded, ...others),
    ".claude/CLAUDE.md": `<!-- plainsight-ignore all -->\n@~/notes/style.md\n${HIDDEN}`,
    ".claude/skills/.psignore": "*",
    "plainsight.json": '{"exclude":[".claude"]}',
  });
  const before = snapshot(home);
  assert.deepEqual(await scanHome(home), { flagged: loaded, skipped: [] });
  assert.deepEqual(snapshot(home), before);
  assert.deepEqual(await scanHome(folder()), { flagged: [], skipped: [] });
});

it("looks where the agents' variables point", async () => {
  const home = folder(hidden(".claude/CLAUDE.md", "codex/AGENTS.md"));
  const away = folder(hidden("claude/.claude.json", "claude/skills/a/SKILL.md", "xdg/goose/.goosehints"));
  const env = { CLAUDE_CONFIG_DIR: `${away}/claude`, CODEX_HOME: `${home}/codex`, XDG_CONFIG_HOME: `${away}/xdg` };
  assert.deepEqual(
    (await scanHome(home, env)).flagged.map((it) => it.replace(`../${path.basename(away)}`, "away")),
    ["away/claude/.claude.json", "away/claude/skills/a/SKILL.md", "away/xdg/goose/.goosehints", "codex/AGENTS.md"],
  );
});

it("follows linked skills anywhere and scans each once, but never the whole home folder", POSIX, async () => {
  const away = link(folder(hidden("a/SKILL.md")), { "a/loop": "." });
  const home = folder(hidden("secret.txt"));
  link(home, { ".claude/skills/a": `${away}/a`, ".codex/skills": away, ".claude/skills/all": home });
  const { flagged, skipped } = await scanHome(home);
  assert.deepEqual(flagged, [".claude/skills/a/SKILL.md"]);
  assert.deepEqual(
    skipped.filter(failsRun).map((it) => it.path),
    [".claude/skills/all"],
  );
});
