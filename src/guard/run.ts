// `plainsight hook run`. Whatever happens, it prints one answer and exits with 0.
import fs from "node:fs";
import { OUT_OF_TIME, setDeadline } from "../system/deadline";
import { errorCode, errorMessage } from "../system/errors";
import { CALLERS } from "./agents";
import { Answerer, type Answer } from "./answer/answer";
import { Conversation } from "./answer/conversation";
import { uncheckedNotice } from "./answer/words";
import { decide } from "./check/decide";
import { foldersOf, rootOf } from "./check/folders";
import { Outcome } from "./check/outcome";
import { kindOf, readInput } from "./input";
import { logRun } from "./log/write";
import type { Agent, Json, Request } from "./protocol";

/** Then the answer is what has been found so far. Agents carry on in silence when a hook runs into their own limit. */
const DEADLINE_MS = 15_000;

/** Setting up `process.stdout` would cost a tenth of a read check. */
function write(fd: number, bytes: Buffer): void {
  for (let rest = bytes; rest.length > 0;) {
    try {
      rest = rest.subarray(fs.writeSync(fd, rest));
    } catch (error) {
      if (errorCode(error) !== "EAGAIN") return;
    }
  }
}

/** In ASCII, since some agents pass the answer through a console's code page. In pieces, since it may be long. */
function writeAnswer(answer: Json): void {
  const text = `${JSON.stringify(answer)}\n`;
  const escaped = (unit: string): string => `\\u${unit.charCodeAt(0).toString(16).padStart(4, "0")}`;
  for (let at = 0; at < text.length; at += 65_536)
    write(1, Buffer.from(text.slice(at, at + 65_536).replace(/[^\n -~]/g, escaped)));
}

/** @param args The command line. What it does not know is passed over, since an error here would stop an agent. */
export async function runHook(args: string[]): Promise<void> {
  if (args.includes("--cut-for-parent")) return write(1, (await import("./check/cut")).cutForParent());
  const user = args.includes("--user") || args.includes("--untrusted");
  const outcome = new Outcome(!user);
  let agent: Agent | undefined;
  let request: Request | undefined;
  let kind: Request["kind"] | undefined;
  let conversation = new Conversation("", "");
  let isAwaited = true;

  const answer = (): Answer => {
    try {
      return new Answerer(agent, outcome, conversation).to(request, kind);
    } catch (error) {
      const told = uncheckedNotice({ why: errorMessage(error) });
      return { json: agent?.tell(told) ?? { systemMessage: told }, events: [], told };
    }
  };
  const finish = (fault?: unknown): never => {
    if (fault !== undefined) outcome.unchecked.push({ why: errorMessage(fault) });
    const { json, events, told } = answer();
    if (!isAwaited) conversation.take("checking");
    if (told !== undefined) write(2, Buffer.from(`${told}\n`));
    writeAnswer(json);
    const { workspace } = outcome;
    logRun({ agent: agent?.id, user, workspace, session: conversation.session, request: kind }, events);
    process.exit(0);
  };
  process.on("uncaughtException", finish);
  setDeadline(Date.now() + DEADLINE_MS);
  setTimeout(finish, DEADLINE_MS, OUT_OF_TIME);

  const root = args.includes("--root") ? args[args.indexOf("--root") + 1] : undefined;
  const context = { root, cache: !args.includes("--no-cache"), outcome };
  try {
    const { input, truncated, malformed } = await readInput();
    if (truncated !== undefined) outcome.unchecked.push({ why: truncated });
    kind = kindOf(input);
    if (malformed === undefined || "hook_event_name" in input || "sessionId" in input)
      agent = CALLERS.find((it) => it.sent(input));
    const session = [input.session_id, input.sessionId, input.conversation_id].find((it) => typeof it === "string");
    conversation = new Conversation(agent?.id ?? "", session ?? "");
    const folders = foldersOf(input);
    outcome.workspace = root ?? rootOf(folders[0]);
    if (malformed !== undefined || !agent) throw new Error(malformed ?? "its input is not that of an agent it knows");
    request = agent.request(input);
    kind = request?.kind;
    if (request) {
      isAwaited = request.kind !== "output" || !request.notAwaited;
      if (!isAwaited) conversation.set("checking");
      await decide(request, folders, { ...context, conversation, canRewrite: agent.rewrite !== undefined });
      if (request.kind === "call") await conversation.settled();
    }
    finish();
  } catch (error) {
    // The settings say what becomes of something that could not be checked.
    await import("./check/open").then((it) => it.openChecker(outcome.workspace, context)).catch(() => undefined);
    finish(error);
  }
}
