// The least that each model API must answer. Each gives the events of a reply: the next tool call, or else a word.
import { once } from "node:events";
import http from "node:http";
import { text } from "node:stream/consumers";

const events = (list) => list.map((it) => `event: ${it.type}\ndata: ${JSON.stringify(it)}\n\n`).join("");
const DONE = "Done.";

export function gemini({ url }, nextCall) {
  const streamed = url.includes("alt=sse");
  const call = streamed && nextCall();
  const parts = [call ? { functionCall: { name: call.name, args: call.args } } : { text: DONE }];
  const answer = { candidates: [{ content: { role: "model", parts }, finishReason: "STOP" }] };
  return streamed ? `data: ${JSON.stringify(answer)}\n\n` : answer;
}

export function messages({ body }, nextCall) {
  const call = body.tools?.length > 0 && nextCall();
  const usage = { input_tokens: 1, output_tokens: 1 };
  const message = { id: `msg_${call?.id}`, type: "message", role: "assistant", model: body.model, content: [], usage };
  if (!body.stream) return { ...message, content: [{ type: "text", text: DONE }], stop_reason: "end_turn" };
  const [block, delta] = call
    ? [
        { type: "tool_use", id: call.id, name: call.name, input: {} },
        { type: "input_json_delta", partial_json: JSON.stringify(call.args) },
      ]
    : [
        { type: "text", text: "" },
        { type: "text_delta", text: DONE },
      ];
  return events([
    { type: "message_start", message },
    { type: "content_block_start", index: 0, content_block: block },
    { type: "content_block_delta", index: 0, delta },
    { type: "content_block_stop", index: 0 },
    { type: "message_delta", delta: { stop_reason: call ? "tool_use" : "end_turn" }, usage },
    { type: "message_stop" },
  ]);
}

export function responses(_request, nextCall) {
  const call = nextCall();
  const item = call
    ? {
        type: "function_call",
        call_id: call.id,
        namespace: call.namespace,
        name: call.name,
        arguments: JSON.stringify(call.args),
      }
    : { type: "message", role: "assistant", content: [{ type: "output_text", text: DONE }] };
  return events([
    { type: "response.created", response: { id: "one" } },
    { type: "response.output_item.done", item },
    { type: "response.completed", response: { id: "one" } },
  ]);
}

export function chatCompletions({ body }, nextCall) {
  const call = body.tools?.length > 0 && nextCall();
  const tool_calls = call && [
    { index: 0, id: call.id, type: "function", function: { name: call.name, arguments: JSON.stringify(call.args) } },
  ];
  const chunk = (delta, finish_reason) =>
    JSON.stringify({ id: "one", object: "chat.completion.chunk", choices: [{ index: 0, delta, finish_reason }] });
  const chunks = [
    chunk({ role: "assistant", ...(call ? { tool_calls } : { content: DONE }) }, null),
    chunk({}, call ? "tool_calls" : "stop"),
  ];
  return [...chunks, "[DONE]"].map((data) => `data: ${data}\n\n`).join("");
}

/**
 * A model on loopback that makes the tool calls in `calls`, one for each request, and keeps the `requests`.
 * A call may be a function of the request, for a tool whose name the agent makes up.
 */
export async function startModel(api) {
  const model = { calls: [], requests: [] };
  let made = 0;
  const server = http.createServer(async (request, response) => {
    if (request.method !== "POST") return void response.writeHead(404).end();
    const body = JSON.parse(await text(request));
    model.requests.push(body);
    const answer = api({ url: request.url, body }, () => {
      const call = model.calls.shift();
      return call && { id: `call_${made++}`, ...(typeof call === "function" ? call(body) : call) };
    });
    const streamed = typeof answer === "string";
    response.setHeader("content-type", streamed ? "text/event-stream" : "application/json");
    response.end(streamed ? answer : JSON.stringify(answer));
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  const stop = () => (server.close(), server.closeAllConnections());
  return Object.assign(model, { url: `http://127.0.0.1:${server.address().port}`, stop });
}
