// The entry point of all that runs beside the main thread: the editor's scan services, their long runs of the rules,
// or a process for one text.
import { parentPort, workerData } from "node:worker_threads";

const parent = parentPort;
const task = workerData as { role: "services"; heapMb?: number } | { role: "rules" };

if (!parent) {
  void import("./scan/threads/within-heap").then(({ detectForParent }) => detectForParent());
} else {
  void import("./service/threads/host").then(({ hostRules, hostServices }) =>
    task.role === "rules" ? hostRules(parent) : hostServices(parent, task.heapMb),
  );
}
