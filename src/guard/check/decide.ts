// The one decision: what of a request may not reach the model, and what the person should hear of. Each branch loads
// only the code that it needs, since a hook starts at each step of an agent.
import { sha256 } from "../../system/hash";
import { lazy } from "../../unicode/lookup";
import type { Conversation, Mark } from "../answer/conversation";
import type { OutputRequest, Request } from "../protocol";
import { commandOf, useOf, type ToolUse } from "../tools/tool-use";
import { checkCall } from "./call";
import { folderFor, type Folders } from "./folders";
import type { Context } from "./open";

export interface Caller {
  conversation: Conversation;
  /** The agent can be given another command line to run. */
  canRewrite: boolean;
}

/** A batch shows a page again as the model gets it, perhaps shortened in the middle of a tag. That is no hidden text. */
function markOf({ id, args }: OutputRequest, { fetched }: ToolUse): Mark | undefined {
  if (id === undefined || fetched.length === 0) return undefined;
  return `${sha256(`${id}\0${commandOf(args) ?? ""}`).slice(0, 16)}.checked`;
}

export async function decide(request: Request, folders: Folders, context: Context & Caller): Promise<void> {
  const { outcome, conversation } = context;
  if (request.kind === "prompt") return (await import("./prompt")).checkPrompt(request, folders, context);
  const calls = (request.kind === "batch" ? request.outputs : [request]).map((call) => ({
    call,
    use: useOf(call, folders[0]),
  }));
  const cwd = folderFor(calls[0]?.use.reads[0], folders);
  const open = lazy(async () => (await import("./open")).openChecker(cwd, context));
  // The settings say what becomes of something that could not be checked.
  if (outcome.unchecked.length > 0) await open();
  for (const { call, use } of calls) {
    if (call.kind === "call") return checkCall(call, use, { ...context, cwd, open });
    const mark = markOf(call, use);
    if (mark && request.kind === "batch" && conversation.take(mark)) continue;
    if ((await import("./plainly-clean")).isPlainlyClean(call, use, outcome.workspace)) continue;
    (await import("./output")).checkOutput(call, use, await open());
    if (mark && request.kind === "output") conversation.set(mark);
  }
}
