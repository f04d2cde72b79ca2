// The entry point of every worker thread: the editor's scan services, or a helper in a big scan.
import { parentPort, workerData, type MessagePort } from "node:worker_threads";
import { examine, type ExamineOptions } from "./scan/examine";
import type { Batch } from "./scan/threads/pool";

const port = parentPort as MessagePort;
const task = workerData as { role: "services" } | { role: "examine"; options: ExamineOptions };

if (task.role === "services") {
  void import("./scan/threads/service-host").then(({ hostServices }) => hostServices(port));
} else {
  port.on("message", ({ paths, knownHashes }: Batch) => {
    port.postMessage(paths.map((relPath, i) => examine(relPath, knownHashes[i], task.options)));
  });
  port.postMessage([]);
}
