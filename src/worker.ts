// The entry point of all that runs beside the main thread: a share of a large scan, the editor's scan services,
// their long runs of the rules, or a process for one text.
import { parentPort, workerData } from "node:worker_threads";
import type { PoolTask } from "./scan/threads/pool";

const parent = parentPort;
const task = workerData as { role: "services"; heapMb?: number } | { role: "rules" } | PoolTask;

if (!parent) {
  void import("./scan/threads/within-heap").then(({ detectForParent }) => detectForParent());
} else if (task.role === "examine") {
  void import("./scan/threads/pool").then(({ examineForParent }) => examineForParent(parent, task));
} else {
  void import("./service/threads/host").then(({ hostRules, hostServices }) =>
    task.role === "rules" ? hostRules(parent) : hostServices(parent, task.heapMb),
  );
}
