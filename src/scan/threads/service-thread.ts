// Runs the scan services in a worker thread, so that no scan, walk or cache write ever stalls the editor.
import { types } from "node:util";
import { Worker } from "node:worker_threads";
import type { ScanService, ServiceEvents } from "../service/service";
import type { Answer, Call } from "./service-host";
import { WORKER_FILE } from "./worker-file";

/** Calls a method of one ScanService. An ArrayBuffer is handed over, not copied. */
export type ServiceCall = <M extends keyof ScanService>(
  method: M,
  ...args: Parameters<ScanService[M]>
) => Promise<Awaited<ReturnType<ScanService[M]>>>;

interface Connection {
  events: ServiceEvents;
  /** The arguments of the last `configure`, for a thread that takes over from one that died. */
  configuration?: unknown[];
}

export class ServiceThread {
  readonly #connections = new Map<number, Connection>();
  readonly #pending = new Map<number, { resolve(value: unknown): void; reject(error: Error): void }>();
  #worker: Worker | undefined;
  #nextId = 1;

  /** Makes a service. Its first call must be `configure`, and its last `close`. */
  connect(events: ServiceEvents): ServiceCall {
    const service = this.#nextId++;
    const connection: Connection = { events };
    this.#connections.set(service, connection);
    const call = (method: keyof ScanService, ...args: unknown[]): Promise<unknown> =>
      new Promise((resolve, reject) => {
        if (!this.#connections.has(service)) throw new Error("The folder has been closed");
        const id = this.#nextId++;
        this.#pending.set(id, { resolve, reject });
        const handedOver = args.filter((arg) => types.isArrayBuffer(arg));
        (this.#worker ??= this.#start()).postMessage({ id, service, method, args } satisfies Call, handedOver);
        if (method === "configure") connection.configuration = args;
        if (method === "close") this.#connections.delete(service);
      });
    return call as ServiceCall;
  }

  #start(): Worker {
    const worker = new Worker(WORKER_FILE, { workerData: { role: "services" } });
    let cause = "it was stopped";
    worker.on("message", (answer: Answer) => this.#receive(answer));
    worker.on("error", (error) => (cause = error.message));
    worker.on("exit", () => {
      this.#worker = undefined;
      for (const pending of this.#pending.values()) pending.reject(new Error(`The scanner ended: ${cause}`));
      this.#pending.clear();
    });
    for (const [service, { configuration: args }] of this.#connections) {
      if (args) worker.postMessage({ id: 0, service, method: "configure", args } satisfies Call);
    }
    return worker;
  }

  #receive(answer: Answer): void {
    if ("event" in answer) {
      const events = this.#connections.get(answer.service)?.events;
      return (events?.[answer.event] as ((...args: unknown[]) => void) | undefined)?.(...answer.args);
    }
    const pending = this.#pending.get(answer.id);
    this.#pending.delete(answer.id);
    if ("error" in answer) pending?.reject(new Error(answer.error));
    else pending?.resolve(answer.value);
  }

  async stop(): Promise<void> {
    await this.#worker?.terminate();
  }
}
