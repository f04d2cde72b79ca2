// The entry point of every worker thread: the editor's scan services, their long runs of the rules, or a helper in a big scan.
import { parentPort, workerData, type MessagePort } from "node:worker_threads";
import type { ExamineOptions } from "./scan/examine";
import { examineAt, type Batch } from "./scan/threads/pool";

const port = parentPort as MessagePort;
const task = workerData as
  { role: "services"; heapMb?: number } | { role: "rules" } | { role: "examine"; options: ExamineOptions };

if (task.role === "services") {
  void import("./scan/threads/service-host").then(({ hostServices }) => hostServices(port, task.heapMb));
} else if (task.role === "rules") {
  void import("./scan/threads/service-host").then(({ hostRules }) => hostRules(port));
} else {
  port.on("message", (batch: Batch) => {
    port.postMessage(batch.paths.map((_, i) => examineAt(batch, i, task.options)));
  });
  port.postMessage([]);
}
