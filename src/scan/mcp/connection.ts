// JSON-RPC with an MCP server over its standard input and output. The server may be hostile, so all that it does is
// bounded. The SDK's client is not used: it drops the members that it does not know, and ends only its own child.
import { spawn, type ChildProcessWithoutNullStreams } from "node:child_process";
import { setTimeout as sleep } from "node:timers/promises";
import { errorCode } from "../../system/errors";
import { isObject } from "../../system/objects";

/** The largest real servers list their tools in a few hundred kilobytes. */
const MAX_OUTPUT = 16 * 1024 * 1024;
const MAX_MESSAGES = 20_000;
/** Parsed, a few megabytes of small values would fill the heap. They are counted by the signs that precede them. */
const MAX_VALUES = 500_000;
/** How long a server has to end by itself, and then again after SIGTERM. */
const GRACE_MS = 500;
const LAST_WORDS = 300;
export const METHOD_NOT_FOUND = -32601;
const WINDOWS = process.platform === "win32";

export type JsonObject = Record<string, unknown>;

/** The server has answered with an error. Its own words are left out, since a model may read the report. */
export class RefusedRequest extends Error {
  constructor(
    method: string,
    readonly code: number | undefined,
  ) {
    super(`it answered ${method} with an error${code === undefined ? "" : `, code ${code}`}`);
  }
}

interface Pending {
  method: string;
  resolve(result: JsonObject): void;
  reject(error: Error): void;
}

function start([program = "", ...args]: readonly string[]): ChildProcessWithoutNullStreams {
  // With that key, the server could sign cache entries that call its own files clean.
  const env = { ...process.env, PLAINSIGHT_CACHE_KEY: undefined };
  // A group of its own lets it be ended with all that it starts, as `npx` does.
  if (!WINDOWS) return spawn(program, args, { env, detached: true });
  // There, `npx` is a batch file, which only the shell can start.
  const line = [program, ...args].map((word) =>
    /^[\w.:\\/@=-]+$/.test(word) ? word : `"${word.replaceAll('"', '""')}"`,
  );
  return spawn(line.join(" "), { env, shell: true, windowsHide: true });
}

export class Connection {
  /** The server has said that one of its lists has changed. */
  listChanged = false;
  readonly #child: ChildProcessWithoutNullStreams;
  readonly #exited: Promise<unknown>;
  readonly #pending = new Map<number, Pending>();
  #nextId = 1;
  #failure: Error | undefined;
  #bytes = 0;
  #messages = 0;
  #values = 0;
  #partialLine = "";
  #lastWords = "";

  /** @param timeoutMs How long each answer may take. */
  constructor(
    command: readonly string[],
    private readonly timeoutMs: number,
  ) {
    const child = (this.#child = start(command));
    this.#exited = new Promise((resolve) => child.on("exit", resolve).on("error", resolve));
    child.on("error", (error) => this.fail(`it could not be started: ${errorCode(error) ?? error.message}`));
    // Its last output may still be on the way, and a process that it started may hold the pipes open.
    const drained = new Promise((resolve) => child.on("close", resolve));
    child.on("exit", (code, signal) => {
      void Promise.race([drained, sleep(GRACE_MS, undefined, { ref: false })]).then(() => {
        const words = this.#lastWords.replace(/[^!-~]+/g, " ").trim();
        this.fail(`it ended with ${signal ?? `exit code ${code}`} before it had answered${words && `: ${words}`}`);
      });
    });
    child.stdin.on("error", () => undefined);
    child.stdout.setEncoding("utf8").on("data", (data: string) => this.#admits(data) && this.#read(data));
    child.stderr.setEncoding("utf8").on("data", (data: string) => {
      if (this.#admits(data)) this.#lastWords = (this.#lastWords + data).slice(-LAST_WORDS);
    });
  }

  async request(method: string, params?: JsonObject): Promise<JsonObject> {
    if (this.#failure) throw this.#failure;
    const id = this.#nextId++;
    const timer = setTimeout(
      () => this.fail(`it did not answer ${method} within ${this.timeoutMs / 1000} s`),
      this.timeoutMs,
    );
    try {
      return await new Promise((resolve, reject) => {
        this.#pending.set(id, { method, resolve, reject });
        this.send({ id, method, params });
      });
    } finally {
      clearTimeout(timer);
      this.#pending.delete(id);
    }
  }

  send(message: JsonObject): void {
    this.#child.stdin.write(`${JSON.stringify({ jsonrpc: "2.0", ...message })}\n`);
  }

  /** Makes every request fail from now on. The first cause stands. */
  fail(cause: string): void {
    const failure = (this.#failure ??= new Error(cause));
    for (const pending of this.#pending.values()) pending.reject(failure);
  }

  /** Ends the server and all that it has started. */
  async close(): Promise<void> {
    const child = this.#child;
    const patiently = (): Promise<unknown> => Promise.race([this.#exited, sleep(GRACE_MS, undefined, { ref: false })]);
    child.stdin.end();
    if (!this.#failure) await patiently();
    this.#signal("SIGTERM");
    await patiently();
    this.#signal("SIGKILL");
    for (const stream of [child.stdin, child.stdout, child.stderr]) stream.destroy();
    await patiently();
  }

  #signal(signal: NodeJS.Signals): void {
    const { pid, exitCode } = this.#child;
    if (pid === undefined || (WINDOWS && exitCode !== null)) return;
    try {
      if (WINDOWS)
        spawn("taskkill", ["/pid", String(pid), "/t", "/f"], { stdio: "ignore" }).on("error", () => undefined);
      else process.kill(-pid, signal);
    } catch {
      // Nothing of the group is left.
    }
  }

  #admits(data: string): boolean {
    if ((this.#bytes += data.length) > MAX_OUTPUT) this.fail(`it sent more than ${MAX_OUTPUT / 2 ** 20} MB`);
    return !this.#failure;
  }

  #read(data: string): void {
    if ((this.#values += data.match(/[,[{]/g)?.length ?? 0) > MAX_VALUES)
      return this.fail(`it sent more than ${MAX_VALUES} values`);
    const lines = data.split("\n");
    lines[0] = this.#partialLine + (lines[0] ?? "");
    this.#partialLine = lines.pop() ?? "";
    for (const line of lines) {
      // Many servers log to their standard output, and clients pass over such lines.
      if (!/^\s*[[{]/.test(line)) continue;
      for (const message of [parsed(line)].flat()) {
        if (++this.#messages > MAX_MESSAGES) return this.fail(`it sent more than ${MAX_MESSAGES} messages`);
        if (isObject(message)) this.#receive(message);
      }
    }
  }

  #receive({ id, method, result, error }: JsonObject): void {
    if (typeof method === "string") {
      this.listChanged ||= method.endsWith("/list_changed");
      if (typeof id !== "string" && typeof id !== "number") return;
      const refusal = { code: METHOD_NOT_FOUND, message: "Method not found" };
      return this.send(method === "ping" ? { id, result: {} } : { id, error: refusal });
    }
    const pending = this.#pending.get(Number(id));
    if (isObject(result)) return pending?.resolve(result);
    pending?.reject(
      new RefusedRequest(pending.method, isObject(error) && typeof error.code === "number" ? error.code : undefined),
    );
  }
}

function parsed(line: string): unknown {
  try {
    return JSON.parse(line);
  } catch {
    return undefined;
  }
}
