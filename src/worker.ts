// The entry point of every worker thread: the editor's scan services, or a helper in a big scan.
import { parentPort, workerData, type MessagePort } from "node:worker_threads";
import type { ExamineOptions } from "./scan/examine";
import { examineAt, type Batch } from "./scan/threads/pool";

const port = parentPort as MessagePort;
const task = workerData as { role: "services" } | { role: "examine"; options: ExamineOptions };

if (task.role === "services") {
  void import("./scan/threads/service-host").then(({ hostServices }) => hostServices(port));
} else {
  port.on("message", (batch: Batch) => {
    port.postMessage(batch.paths.map((_, i) => examineAt(batch, i, task.options)));
  });
  port.postMessage([]);
}
