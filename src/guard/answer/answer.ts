// From what the checks found to the agent's answer, and to what the log keeps of it.
import { mapStrings, WITHHELD } from "../check/strings";
import type { Outcome, Source } from "../check/outcome";
import type { LogEvent } from "../log/entry";
import type { Agent, CallRequest, Json, OutputRequest, PromptRequest, Request } from "../protocol";
import { roleOf } from "../tools/tool-use";
import type { Conversation } from "./conversation";
import { notYetTold, type Notice } from "./told";
import * as words from "./words";

const NOTICES_SHOWN = 5;

export interface Answer {
  json: Json;
  events: LogEvent[];
  /** For the agent's log, where some agents show it and nowhere else. */
  told?: string;
}

const labelOf = (source: Source | undefined): string => source?.label ?? source?.name ?? "the hook's input";

function atMost(lines: string[]): string[] {
  const distinct = [...new Set(lines)];
  const more = distinct.length - NOTICES_SHOWN;
  return more > 0 ? [...distinct.slice(0, NOTICES_SHOWN), words.moreNotice(more)] : distinct;
}

export class Answerer {
  readonly #events: LogEvent[] = [];
  /** What was not checked. It comes before all else that the person is told. */
  readonly #first: string[];
  /** There is something to stop: a message, or with `strict` something unchecked. */
  readonly #stops: boolean;

  constructor(
    private readonly agent: Agent | undefined,
    private readonly outcome: Outcome,
    private readonly conversation: Conversation,
  ) {
    const { unchecked, strict, messages } = outcome;
    // A file that cannot be checked stays so, and is told of once in a session.
    const notices = unchecked.map((it) => ({
      text: words.uncheckedNotice(it),
      once: it.source?.file === undefined || strict ? undefined : `${conversation.session}\0${it.source.id}`,
    }));
    this.#first = atMost(this.#fresh(notices).map(({ text }) => text));
    this.#stops = messages.length > 0 || (strict && unchecked.length > 0);
  }

  #fresh<T extends Notice>(notices: T[]): T[] {
    return notYetTold(notices, this.agent?.id ?? "");
  }

  /** @param kind Of a request that could not be read. */
  to(request: Request | undefined, kind?: Request["kind"]): Answer {
    const { agent } = this;
    if (!agent || !request) return this.#stops && kind ? this.#toUnreadable(kind) : this.#pass();
    if (request.kind === "prompt") return this.#toPrompt(agent, request);
    if (request.kind === "call") return this.#toCall(agent, request);
    if (request.kind === "output") return this.#toOutput(agent, request);
    if (!this.#stops && this.outcome.passages.size === 0) return { json: {}, events: [] };
    this.conversation.set("reached");
    return this.#refuse(agent, request, words.STOPPED.batch(this.#what()));
  }

  /** For an unknown caller, it takes the form that most agents obey. */
  #toUnreadable(kind: Request["kind"]): Answer {
    const reason = [...this.#first, words.STOPPED.unreadable()].join("\n");
    this.#log("refused");
    const json = this.agent?.refuse(kind, { reason, inFull: reason });
    return { json: json ?? { decision: "block", reason, systemMessage: reason }, events: this.#events, told: reason };
  }

  #what(): string {
    return this.#stops ? words.whatIn(this.outcome) : words.HIDDEN_PASSAGES;
  }

  /** @param notice For the person, who may not see what the agent is told. */
  #log(outcome: LogEvent["outcome"], notice?: string): void {
    const { messages, passages, unchecked, strict } = this.outcome;
    for (const { source, found } of messages)
      this.#events.push({ outcome, source: labelOf(source), rule: found.ruleId, notice });
    for (const source of passages)
      this.#events.push({ outcome, source: labelOf(source), notice: outcome === "cut" ? undefined : notice });
    const withheld = outcome === "refused" ? strict : outcome === "cut" && strict;
    for (const it of unchecked) {
      const event = { source: labelOf(it.source), why: it.why, notice: this.#first[0] };
      this.#events.push({ outcome: withheld ? "refused" : "unchecked", ...event });
    }
  }

  /** What was not checked, then some lines, then what else is new to the person. */
  #told(lines: string[] = []): string | undefined {
    const { remarks, problems, workspace } = this.outcome;
    const session = this.conversation.session;
    const fresh = this.#fresh<Notice & { event?: LogEvent }>([
      ...[...problems].map((it) => ({ text: words.workspaceNotice(it), once: `${session}\0${workspace}\0${it}` })),
      ...remarks.map(({ source, found }) => ({
        text: words.findingNotice({ source, found }),
        once: ["", source.id, found.ruleId, found.digest].join("\0"),
        event: { outcome: "noticed", source: labelOf(source), rule: found.ruleId } as const,
      })),
    ]);
    for (const { event } of fresh) if (event) this.#events.push(event);
    return [...this.#first, ...lines, ...atMost(fresh.map(({ text }) => text))].join("\n") || undefined;
  }

  #tell(lines: string[] = []): Answer {
    const told = this.#told(lines);
    const json = told === undefined ? {} : (this.agent?.tell(told) ?? { systemMessage: told });
    return { json, events: this.#events, told };
  }

  #pass(): Answer {
    this.#log("unchecked");
    return this.#tell();
  }

  #findings(): string[] {
    return [...words.listOf(this.outcome.messages), ...words.adviceOf(this.outcome)];
  }

  #refuse(
    agent: Agent,
    request: Request,
    first: string,
    last?: string,
    logged: "refused" | "reached" = "refused",
  ): Answer {
    const lines = [...this.#first, first, ...words.listOf(this.outcome.messages), ...(last ? [last] : [])];
    const reason = lines.join("\n");
    const inFull = [reason, ...words.adviceOf(this.outcome)].join("\n");
    this.#log(logged, request.kind === "prompt" && last ? `${first} ${last}` : first);
    const output = request.kind === "output" ? withheld(request.output, reason) : undefined;
    return { json: agent.refuse(request.kind, { reason, inFull, output }), events: this.#events };
  }

  /** The model gets it all the same. */
  #reached(agent: Agent): Answer {
    if (this.outcome.messages.length + this.outcome.passages.size === 0) return this.#pass();
    const notice = words.reachedNotice(
      agent.name,
      this.outcome.messages.length > 0 ? this.#what() : words.HIDDEN_PASSAGES,
    );
    this.conversation.set("reached");
    this.#log("reached", notice);
    return this.#tell([notice, ...this.#findings()]);
  }

  #toPrompt(agent: Agent, request: PromptRequest): Answer {
    const { sentAnyway } = request;
    const { messages } = this.outcome;
    if (!this.#stops) {
      if (sentAnyway !== "as history" || !this.conversation.has("stopped")) return this.#pass();
      this.#events.push({
        outcome: "refused",
        source: "prompt",
        why: "an earlier one was stopped",
        notice: words.NEW_CHAT,
      });
      return this.#refuse(agent, request, words.STOPPED.history(), words.NEW_CHAT);
    }
    if (sentAnyway === "all") return this.#reached(agent);
    const first = words.STOPPED.prompt(this.#what());
    if (sentAnyway === "files" && messages.some(({ source }) => source.file !== undefined)) {
      this.conversation.set("reached");
      return this.#refuse(agent, request, first, words.FILES_SENT, "reached");
    }
    if (sentAnyway !== "as history") return this.#refuse(agent, request, first);
    if (messages.some(({ source }) => source.file === undefined)) this.conversation.set("stopped");
    return this.#refuse(agent, request, first, words.NEW_CHAT);
  }

  #toCall(agent: Agent, request: CallRequest): Answer {
    const { outcome, conversation } = this;
    const role = roleOf(request);
    if (outcome.isWritten) return this.#refuse(agent, request, words.STOPPED.write(), words.WRITE_ESCAPES);
    if (this.#stops) {
      const first = words.STOPPED[role === "shell" ? "command" : role === "search" ? role : "read"](this.#what());
      const isMendable = outcome.needsStrip && outcome.messages.length === 0;
      return this.#refuse(agent, request, first, isMendable ? words.stripFirst() : words.NO_OTHER_WAY);
    }
    const { filteredCommand } = outcome;
    const rewritten =
      filteredCommand === undefined ? undefined : agent.rewrite?.(request, filteredCommand, words.FILTER_NOTE);
    const overwrites = outcome.writesMarker && conversation.has("cut");
    // Where the person cannot be asked, a read waits for a call that does something.
    const suspect = (request.canAsk || (role !== "read" && role !== "search")) && conversation.take("reached");
    if (rewritten) conversation.set("cut");
    if (!overwrites && !suspect) {
      const passed = this.#pass();
      return { ...passed, json: merged(passed.json, rewritten) };
    }

    const question = [...(suspect ? [words.AFTER_REACHED] : []), ...(overwrites ? [words.WRITES_MARKER] : [])].join(
      " ",
    );
    const why = suspect ? "hidden text had reached the model" : "it writes the marker of a cut";
    const asked = request.canAsk ? agent.ask?.([...this.#first, question].join("\n")) : undefined;
    this.#events.push({ outcome: asked ? "asked" : "refused", source: request.tool, why });
    if (asked) return { json: merged(asked, rewritten), events: this.#events };
    return this.#refuse(agent, request, question, overwrites ? words.EDIT_A_COPY : words.ASK_FIRST);
  }

  #toOutput(agent: Agent, request: OutputRequest): Answer {
    const { outcome } = this;
    if (outcome.wasFiltered) this.#events.push({ outcome: "cut", source: labelOf(outcome.wasFiltered) });
    if (request.unstoppable || !agent.replace) return this.#reached(agent);
    if (this.#stops && (outcome.isRead || outcome.output === undefined))
      return this.#refuse(agent, request, words.STOPPED.output(this.#what()), words.NO_OTHER_WAY);
    if (outcome.output === undefined) return this.#pass();

    const hasMessage = outcome.messages.length > 0;
    const notes = [
      ...(hasMessage || outcome.passages.size > 0 ? [words.CUT_NOTE] : []),
      ...(outcome.mayCutExamples ? [words.EXAMPLES_NOTE] : []),
      ...(outcome.unchecked.length === 0
        ? []
        : [outcome.strict || hasMessage ? words.PARTLY_WITHHELD : words.PARTLY_CHECKED]),
    ];
    this.conversation.set("cut");
    this.#log("cut", words.CUT_MESSAGE);
    const told = this.#told(
      hasMessage ? [words.CUT_MESSAGE, ...this.#findings()] : notes.filter((it) => it === words.PARTLY_WITHHELD),
    );
    return { json: agent.replace({ output: outcome.output, note: notes.join(" "), told }), events: this.#events, told };
  }
}

/** The output in its own shape, with the reason in place of its longest text and nothing of the others. */
function withheld(output: unknown, reason: string): unknown {
  let longest = "";
  mapStrings(output, (text) => (longest = text.length > longest.length ? text : longest));
  return mapStrings(output, (text) => (text === longest ? reason : WITHHELD));
}

/** Two answers in the form of Claude Code, as one. */
function merged(one: Json, other: Json | undefined): Json {
  if (!other) return one;
  return { ...one, hookSpecificOutput: { ...(other.hookSpecificOutput as Json), ...(one.hookSpecificOutput as Json) } };
}
