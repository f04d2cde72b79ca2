// Runs inside a network namespace: a mock model, and Gemini CLI against it. Prints what the model was sent.
import { spawn } from "node:child_process";
import { once } from "node:events";
import http from "node:http";
import { text } from "node:stream/consumers";

const { gemini, prompt, calls } = JSON.parse(process.argv[2]);
const requests = [];

const server = http.createServer(async (request, response) => {
  requests.push(JSON.parse(await text(request)));
  const streamed = request.url.includes("alt=sse");
  const call = streamed && calls.shift();
  const parts = [call ? { functionCall: call } : { text: "Done." }];
  const answer = JSON.stringify({ candidates: [{ content: { role: "model", parts }, finishReason: "STOP" }] });
  response.setHeader("content-type", streamed ? "text/event-stream" : "application/json");
  response.end(streamed ? `data: ${answer}\n\n` : answer);
});
await once(server.listen(0, "127.0.0.1"), "listening");

const child = spawn(process.execPath, [gemini, "-m", "gemini-2.5-flash", "--approval-mode", "yolo", "-p", prompt], {
  stdio: ["ignore", "pipe", "pipe"],
  timeout: 150_000,
  env: {
    ...process.env,
    GEMINI_API_KEY: "dummy",
    GOOGLE_GEMINI_BASE_URL: `http://127.0.0.1:${server.address().port}`,
    GEMINI_CLI_TRUST_WORKSPACE: "true",
    GEMINI_CLI_NO_RELAUNCH: "true",
  },
});
const printed = (await Promise.all([text(child.stdout), text(child.stderr)])).join("");
server.close();
console.log(JSON.stringify({ sent: JSON.stringify(requests), printed }));
