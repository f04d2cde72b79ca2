// Does what a person does in Codex's /hooks: stores the hash that Codex itself gives for each hook.
import { spawn } from "node:child_process";
import path from "node:path";
import readline from "node:readline";
import { parse, stringify } from "smol-toml";
import { read, write } from "../../support/workspace.mjs";
import { packagesOf, UNSHARE } from "./computer.mjs";

const CONFIG = ".codex/config.toml";

async function listHooks(cwd, env) {
  const program = path.join(packagesOf("codex"), "@openai/codex/bin/codex.js");
  const server = spawn("unshare", [...UNSHARE, process.execPath, program, "app-server"], {
    cwd,
    env,
    timeout: 120_000,
  });
  const send = (message) => server.stdin.write(`${JSON.stringify(message)}\n`);
  send({ id: 1, method: "initialize", params: { clientInfo: { name: "test", version: "1" } } });
  for await (const line of readline.createInterface({ input: server.stdout })) {
    const { id, result } = JSON.parse(line);
    if (id === 1) [{ method: "initialized" }, { id: 2, method: "hooks/list", params: { cwds: [cwd] } }].forEach(send);
    if (id === 2) return (server.stdin.end(), result.data[0].hooks);
  }
  throw new Error("Codex listed no hooks");
}

export async function trustInCodex({ root, home, env }, cwd = root) {
  const add = (more) => write(home, { [CONFIG]: stringify({ ...parse(read(home, CONFIG)), ...more }) });
  add({ projects: { [root]: { trust_level: "trusted" } } });
  const hooks = await listHooks(cwd, env);
  add({
    hooks: { state: Object.fromEntries(hooks.map(({ key, currentHash }) => [key, { trusted_hash: currentHash }])) },
  });
}
