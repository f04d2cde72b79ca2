// The far end of ServiceThread: each port that it is sent gets a ScanService.
import type { MessagePort } from "node:worker_threads";
import { createService, type ServiceEvents } from "../service/service";
import { link } from "./service-link";

export function hostServices(parent: MessagePort): void {
  parent.on("message", (port: MessagePort) => {
    const service = createService({
      status: (...args) => void editor.$callEvent("status", ...args),
      log: (...args) => void editor.$callEvent("log", ...args),
      progress: (...args) => void editor.$callEvent("progress", ...args),
    });
    const editor = link<ServiceEvents>(port, service);
  });
}
