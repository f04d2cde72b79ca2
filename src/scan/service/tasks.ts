// The work that runs rules, and so may take long. Each takes and gives plain data, since it may run in another thread.
import { examine } from "../examine";
import { judgeSaved, judgeText } from "./verdict";

export const TASKS = {
  examine,
  judgeSaved,
  judgeText,
};

export type Tasks = typeof TASKS;
