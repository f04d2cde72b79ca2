// The entry point of all that runs beside the main thread: the editor's scan services, their long runs of the rules,
// a helper in a big scan, or a process for one text.
import { parentPort, workerData } from "node:worker_threads";
import type { ExamineOptions } from "./scan/examine";

const parent = parentPort;
const task = workerData as
  { role: "services"; heapMb?: number } | { role: "rules" } | { role: "examine"; options: ExamineOptions };

if (!parent) {
  void import("./scan/threads/within-heap").then(({ detectForParent }) => detectForParent());
} else if (task.role === "examine") {
  void import("./scan/threads/pool").then(({ examineForParent }) => examineForParent(parent, task.options));
} else {
  void import("./service/threads/host").then(({ hostRules, hostServices }) =>
    task.role === "rules" ? hostRules(parent) : hostServices(parent, task.heapMb),
  );
}
