// The far end of ServiceThread: runs the editor's calls on one ScanService for each folder.
import type { MessagePort } from "node:worker_threads";
import { errorMessage } from "../../system/errors";
import { ScanService, type ServiceEvents } from "../service/service";

export interface Call {
  id: number;
  service: number;
  method: keyof ScanService;
  args: unknown[];
}

export type Answer =
  | { id: number; value: unknown }
  | { id: number; error: string }
  | { service: number; event: keyof ServiceEvents; args: unknown[] };

export function hostServices(port: MessagePort): void {
  const services = new Map<number, ScanService>();
  const send = (answer: Answer): void => port.postMessage(answer);
  const create = (service: number): ScanService => {
    const emit =
      (event: keyof ServiceEvents) =>
      (...args: unknown[]) =>
        send({ service, event, args });
    return new ScanService({ status: emit("status"), log: emit("log"), progress: emit("progress") });
  };
  const run = async ({ id, service, method, args }: Call): Promise<void> => {
    const target = services.get(service) ?? create(service);
    services.set(service, target);
    try {
      send({ id, value: await (target[method] as (...args: unknown[]) => unknown).apply(target, args) });
    } catch (error) {
      send({ id, error: errorMessage(error) });
    }
    if (method === "close") services.delete(service);
  };
  port.on("message", (call: Call) => void run(call));
}
