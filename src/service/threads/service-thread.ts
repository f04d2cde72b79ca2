// Runs the scan services in a worker thread, so that no scan, walk or cache write ever stalls the editor.
import { MessageChannel, Worker, type MessagePort } from "node:worker_threads";
import type { ScanService, ServiceEvents } from "../protocol";
import { link, type Link } from "./link";
import { WORKER_FILE } from "../../scan/threads/worker-file";

/** Calls a method of one ScanService. An ArrayBuffer is handed over, not copied. */
export type ServiceCall = <M extends keyof ScanService>(
  method: M,
  ...args: Parameters<ScanService[M]>
) => Promise<Awaited<ReturnType<ScanService[M]>>>;

type Calls = Record<string, (...args: unknown[]) => unknown>;

interface Connection {
  events: ServiceEvents;
  line?: { port: MessagePort; service: Link<Calls> };
  /** The arguments of the last `configure`, for a thread that takes over from one that died. */
  configuration?: unknown[];
}

export class ServiceThread {
  readonly #connections = new Set<Connection>();
  #worker: Worker | undefined;

  /** @param heapMb The memory that one run of the rules may take, if not the default. */
  constructor(private readonly heapMb?: number) {}

  /** Makes a service. Its first call must be `configure`, and its last `close`. */
  connect(events: ServiceEvents): ServiceCall {
    const connection: Connection = { events };
    this.#connections.add(connection);
    let closed = false;
    const call = async (method: keyof ScanService, ...args: unknown[]): Promise<unknown> => {
      if (closed) throw new Error("The folder has been closed");
      const answer = (connection.line?.service ?? this.#dial(connection)).$call(method, ...args);
      if (method === "configure") connection.configuration = args;
      if (method !== "close") return answer;
      closed = true;
      return answer.finally(() => {
        this.#connections.delete(connection);
        hangUp(connection, "The folder has been closed");
      });
    };
    return call as ServiceCall;
  }

  #dial(connection: Connection): Link<Calls> {
    const { port1: port, port2: far } = new MessageChannel();
    (this.#worker ??= this.#start()).postMessage(far, [far]);
    const service = link<Calls>(port, connection.events);
    connection.line = { port, service };
    if (connection.configuration) void service.$callEvent("configure", ...connection.configuration);
    return service;
  }

  #start(): Worker {
    const worker = new Worker(WORKER_FILE, { workerData: { role: "services", heapMb: this.heapMb } });
    let cause = "it was stopped";
    worker.on("error", (error) => (cause = error.message));
    worker.on("exit", () => {
      this.#worker = undefined;
      for (const connection of this.#connections) hangUp(connection, `The scanner ended: ${cause}`);
    });
    return worker;
  }

  async stop(): Promise<void> {
    await this.#worker?.terminate();
  }
}

/** Fails the calls that are open. */
function hangUp(connection: Connection, why: string): void {
  connection.line?.service.$close(new Error(why));
  connection.line?.port.close();
  connection.line = undefined;
}
