// The least that each model API must answer. Each gives the events of a reply: the next tool call, or else a word.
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
    ? { type: "function_call", call_id: call.id, name: call.name, arguments: JSON.stringify(call.args) }
    : { type: "message", role: "assistant", content: [{ type: "output_text", text: DONE }] };
  return events([
    { type: "response.created", response: { id: "one" } },
    { type: "response.output_item.done", item },
    { type: "response.completed", response: { id: "one" } },
  ]);
}
