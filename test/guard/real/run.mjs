// Runs inside a network namespace: a mock model, and a real agent against it. Prints what the model was sent.
import { spawn } from "node:child_process";
import { text } from "node:stream/consumers";
import { AGENTS } from "./agents.mjs";
import { startModel } from "./models.mjs";

const { id, packages, prompt, steps, ...options } = JSON.parse(process.argv[2]);
const agent = AGENTS[id];
const model = await startModel(agent.model);
model.calls = steps.map(([tool, ...args]) => agent[tool](...args));

const { program, args, env } = agent.start(packages, model.url, prompt, options);
const child = spawn(program, args, {
  stdio: ["ignore", "pipe", "pipe"],
  timeout: 150_000,
  env: { ...process.env, ...env },
});
const printed = (await Promise.all([text(child.stdout), text(child.stderr)])).join("");
model.stop();
if (child.killed) throw new Error(`The agent did not end by itself:\n${printed}`);
console.log(JSON.stringify({ sent: JSON.stringify(model.requests), printed }));
