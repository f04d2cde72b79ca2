// Runs inside a network namespace: a mock model, and a real agent against it. Prints what the model was sent.
import { spawn } from "node:child_process";
import { once } from "node:events";
import http from "node:http";
import { text } from "node:stream/consumers";
import { AGENTS } from "./agents.mjs";

const { id, packages, prompt, steps } = JSON.parse(process.argv[2]);
const agent = AGENTS[id];
const calls = steps.map(([tool, argument], index) => ({ id: `call_${index}`, ...agent[tool](argument) }));
const requests = [];

const server = http.createServer(async (request, response) => {
  if (request.method !== "POST") return void response.writeHead(404).end();
  const body = JSON.parse(await text(request));
  requests.push(body);
  const answer = agent.model({ url: request.url, body }, () => calls.shift());
  const streamed = typeof answer === "string";
  response.setHeader("content-type", streamed ? "text/event-stream" : "application/json");
  response.end(streamed ? answer : JSON.stringify(answer));
});
await once(server.listen(0, "127.0.0.1"), "listening");

const { program, args, env } = agent.start(packages, `http://127.0.0.1:${server.address().port}`, prompt);
const child = spawn(program, args, {
  stdio: ["ignore", "pipe", "pipe"],
  timeout: 150_000,
  env: { ...process.env, ...env },
});
const printed = (await Promise.all([text(child.stdout), text(child.stderr)])).join("");
server.close();
console.log(JSON.stringify({ sent: JSON.stringify(requests), printed }));
