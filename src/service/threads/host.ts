// The far ends of ServiceThread and RuleThreads.
import type { MessagePort } from "node:worker_threads";
import type { ServiceEvents } from "../protocol";
import { createService } from "../service";
import { TASKS } from "../tasks";
import { link } from "./link";
import { RuleThreads } from "./rule-threads";

/** Each port that the thread is sent gets a ScanService. */
export function hostServices(parent: MessagePort, heapMb: number | undefined): void {
  const rules = new RuleThreads(heapMb);
  parent.on("message", (port: MessagePort) => {
    const emit =
      <E extends keyof ServiceEvents>(event: E) =>
      (...args: Parameters<ServiceEvents[E]>): void =>
        void editor.$callEvent(event, ...args);
    const ask =
      <E extends keyof ServiceEvents>(event: E) =>
      (...args: Parameters<ServiceEvents[E]>): ReturnType<ServiceEvents[E]> =>
        editor.$call(event, ...args) as ReturnType<ServiceEvents[E]>;
    const events: ServiceEvents = {
      status: emit("status"),
      log: emit("log"),
      progress: emit("progress"),
      interim: emit("interim"),
      reclassed: emit("reclassed"),
      changed: emit("changed"),
      replaced: emit("replaced"),
      listFiles: ask("listFiles"),
      readFile: ask("readFile"),
    };
    const editor = link<Record<string, (...args: unknown[]) => unknown>>(port, createService(events, rules));
  });
}

export function hostRules(parent: MessagePort): void {
  link(parent, TASKS);
}
