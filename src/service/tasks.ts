// The work that runs rules, and so may take long. Each takes and gives plain data, since it may run in another thread.
import { planFixAt } from "../detect/fix";
import { marksOf } from "../detect/reveal/marks";
import { sidesOf } from "../detect/reveal/sides";
import { payloadAt } from "../detect/reveal/survey";
import { examine } from "../scan/examine";
import { placeInCells } from "./documents/notebook";
import { planSafeFixes } from "./safe-fixes";
import { judgeSaved, judgeText } from "./documents/judge";
import * as vetting from "./vet-tasks";

export const TASKS = {
  examine,
  judgeSaved,
  judgeText,
  marksOf,
  payloadAt,
  placeInCells,
  planFixAt,
  planSafeFixes,
  sidesOf,
  ...vetting,
};

export type Tasks = typeof TASKS;
