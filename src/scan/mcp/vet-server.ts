// Checks all that an MCP server would tell a model. It asks for lists only, and calls no tool.
import { isClean } from "../../detect/result";
import { errorMessage } from "../../system/errors";
import { VERSION } from "../../version";
import { noLookups } from "../caching/lookups";
import type { ScanOutcome } from "../report";
import { Connection, METHOD_NOT_FOUND, RefusedRequest, type JsonObject } from "./connection";
import { examineField, fieldsOf } from "./fields";
import { plainName } from "./plain-name";
import { isObject } from "../../system/objects";

const PROTOCOL_VERSION = "2025-11-25";
const DEFAULT_TIMEOUT_SECONDS = 20;
/** A server that takes its time over each of many pages gets so many timeouts in all. */
const TIMEOUTS_IN_ALL = 3;
const MAX_PAGES = 5000;
const MAX_FINDINGS = 20_000;
/** How often the lists are read, while the server says that they have changed. */
const MAX_ROUNDS = 3;
const SIGNALS = ["SIGINT", "SIGTERM", "SIGHUP"] as const;
const ROOT = "mcp";

const LISTS = [
  { capability: "tools", method: "tools/list", member: "tools" },
  { capability: "prompts", method: "prompts/list", member: "prompts" },
  { capability: "resources", method: "resources/list", member: "resources" },
  { capability: "resources", method: "resources/templates/list", member: "resourceTemplates" },
] as const;

/** Gets the server's introduction, or a tool, prompt or resource. */
type Take = (path: string, item: unknown) => void;

async function readList(server: Connection, { method, member }: (typeof LISTS)[number], take: Take): Promise<void> {
  const cursors = new Set<string | number>();
  for (let params: JsonObject | undefined; ;) {
    const { [member]: items, nextCursor: cursor } = await server.request(method, params);
    if (!Array.isArray(items)) throw new Error(`its answer to ${method} has no list "${member}"`);
    for (const item of items as unknown[])
      take(`${member}/${plainName(isObject(item) && typeof item.name === "string" ? item.name : "")}`, item);
    if (typeof cursor !== "string" && typeof cursor !== "number") return;
    // Some servers end a list with an empty cursor, which then leads back to the start. To others it is like any other.
    if (cursors.has("") && cursors.has(cursor)) return;
    if (cursors.has(cursor)) throw new Error(`the pages of ${method} go round in a circle`);
    if (cursors.add(cursor).size >= MAX_PAGES) throw new Error(`${method} has more than ${MAX_PAGES} pages`);
    params = { cursor };
  }
}

async function readAll(server: Connection, take: Take): Promise<void> {
  const clientInfo = { name: "plainsight", version: VERSION };
  const hello = await server.request("initialize", { protocolVersion: PROTOCOL_VERSION, capabilities: {}, clientInfo });
  take("server", hello);
  server.send({ method: "notifications/initialized" });
  const { capabilities } = hello;
  if (!isObject(capabilities)) throw new Error('its answer to initialize has no "capabilities"');
  // Some clients ask for tools whatever a server declares.
  const lists = LISTS.filter(({ capability }) => capabilities[capability] || capability === "tools");
  for (let round = 0; round === 0 || server.listChanged; round++) {
    if (round === MAX_ROUNDS) throw new Error("its lists keep changing");
    server.listChanged = false;
    for (const list of lists) {
      await readList(server, list, take).catch((error: unknown) => {
        if (!(error instanceof RefusedRequest)) throw error;
        // Many servers have resources or templates, but not both.
        const isAbsent = list.capability === "resources" && error.code === METHOD_NOT_FOUND;
        if (!isAbsent && capabilities[list.capability]) throw error;
      });
    }
  }
}

/**
 * Starts a server, checks it and ends it. A finding's path names its field, as in `mcp!/tools/add/description`, and each
 * tool, prompt or resource counts as one file. If the server fails, `skipped` has the cause, and what it had said by then
 * is still reported. Returns nothing if a signal ended the run.
 * @param command The program and its arguments.
 */
export async function vetMcpServer(
  command: readonly string[],
  timeoutSeconds = DEFAULT_TIMEOUT_SECONDS,
): Promise<ScanOutcome | undefined> {
  if (!command[0]) throw new Error("Name the command that starts the server: plainsight vet --mcp -- COMMAND...");
  const outcome: ScanOutcome = { results: [], skipped: [], checked: 0, lookups: noLookups() };
  const items: [path: string, item: unknown][] = [];
  const server = new Connection(command, timeoutSeconds * 1000);
  const stop = new AbortController();
  const interrupt = (): void => (stop.abort(), server.fail("it was interrupted"));
  const limit = TIMEOUTS_IN_ALL * timeoutSeconds;
  const deadline = setTimeout(() => server.fail(`it had not listed everything after ${limit} s`), limit * 1000);
  for (const signal of SIGNALS) process.on(signal, interrupt);
  try {
    await readAll(server, (path, item) => items.push([path, item]));
  } catch (error) {
    outcome.skipped.push({ path: ROOT, reason: "unreadable", detail: errorMessage(error) });
  } finally {
    clearTimeout(deadline);
    await server.close();
    for (const signal of SIGNALS) process.off(signal, interrupt);
  }
  if (stop.signal.aborted) return undefined;
  examineItems(items, outcome);
  return outcome;
}

function examineItems(items: [path: string, item: unknown][], outcome: ScanOutcome): void {
  const seen = new Set<string>();
  const namesakes = new Map<string, number>();
  let findings = 0;
  for (const [name, item] of items) {
    let path = `${ROOT}!/${name}`;
    try {
      const all = [...fieldsOf(item)];
      // A list that is read again repeats most of itself.
      if (seen.size === seen.add(JSON.stringify([name, item])).size) continue;
      const number = (namesakes.get(name) ?? 0) + 1;
      namesakes.set(name, number);
      if (number > 1) path += `#${number}`;
      outcome.checked++;
      for (const { label, text } of all) {
        const result = examineField(text);
        if (!isClean(result)) outcome.results.push({ path: `${path}/${label}`, result });
        if (result.unchecked !== undefined)
          outcome.skipped.push({ path: `${path}/${label}`, reason: "too complex", detail: result.unchecked });
        if ((findings += result.threats.length) > MAX_FINDINGS)
          throw new Error(`the server has more than ${MAX_FINDINGS} findings`);
      }
    } catch (error) {
      outcome.skipped.push({ path, reason: "too complex", detail: errorMessage(error) });
      if (findings > MAX_FINDINGS) return;
    }
  }
}
