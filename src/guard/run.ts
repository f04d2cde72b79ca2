// `plainsight hook run`. Whatever happens, it prints one answer and exits with 0.
import fs from "node:fs";
import { errorCode, errorMessage } from "../system/errors";
import { CALLERS } from "./agents";
import { decide } from "./check/decide";
import { notYetTold } from "./check/told";
import { Verdict } from "./check/verdict";
import { faultNotice, refusalOf, unstoppedNotice } from "./check/words";
import { readInput } from "./input";
import type { Agent, Json, Request } from "./protocol";

/** Then the answer is what has been found so far. Agents carry on in silence when a hook runs into their own limit. */
const DEADLINE_MS = 15_000;
const NOTICES_SHOWN = 5;

/** Setting up `process.stdout` would cost a tenth of a read check. */
function write(fd: number, text: string): void {
  for (let rest = Buffer.from(`${text}\n`); rest.length > 0;) {
    try {
      rest = rest.subarray(fs.writeSync(fd, rest));
    } catch (error) {
      if (errorCode(error) !== "EAGAIN") return;
    }
  }
}

function tell(agent: Agent | undefined, lines: string[]): Json {
  if (lines.length === 0) return {};
  const message = lines.join("\n");
  // Some agents show this only in their log.
  write(2, message);
  return agent ? agent.tell(message) : { systemMessage: message };
}

function answerTo(agent: Agent | undefined, request: Request | undefined, verdict: Verdict, session: string): Json {
  if (agent && request && verdict.refused.length > 0) {
    if (agent.canStop?.(request) === false) return tell(agent, [unstoppedNotice(agent.name, verdict)]);
    return agent.refuse(request, refusalOf(request, verdict));
  }
  return tell(agent, notYetTold(verdict.notices, { agent: agent?.id ?? "", session, limit: NOTICES_SHOWN }));
}

/** Some agents pass the answer through a console's code page. */
function asAscii(answer: Json): string {
  return JSON.stringify(answer).replace(/[^ -~]/g, (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, "0")}`);
}

/** @param args The command line. What it does not know is passed over, since an error here would stop an agent. */
export async function runHook(args: string[]): Promise<void> {
  const verdict = new Verdict(!args.includes("--user") && !args.includes("--untrusted"));
  let agent: Agent | undefined;
  let request: Request | undefined;
  let session = "";
  const finish = (fault?: unknown): never => {
    try {
      if (fault !== undefined) verdict.notices.push({ text: faultNotice(errorMessage(fault)) });
      write(1, asAscii(answerTo(agent, request, verdict, session)));
    } catch (error) {
      write(1, asAscii(tell(agent, [faultNotice(errorMessage(error))])));
    }
    process.exit(0);
  };
  process.on("uncaughtException", finish);
  const deadline = Date.now() + DEADLINE_MS;
  setTimeout(finish, DEADLINE_MS, "it ran out of time");

  try {
    const input = await readInput();
    agent = CALLERS.find((it) => it.sent(input));
    if (!agent) throw new Error("its input is not that of an agent it knows");
    session = [input.session_id, input.sessionId, input.conversation_id].find((it) => typeof it === "string") ?? "";
    request = agent.request(input);
    const root = args.includes("--root") ? args[args.indexOf("--root") + 1] : undefined;
    const cache = !args.includes("--no-cache");
    if (request) await decide(request, { input, root, cache, deadline, verdict });
    finish();
  } catch (error) {
    finish(error);
  }
}
