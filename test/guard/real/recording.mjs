// What the real agents sent to the hook, with the form of each answer that they were seen to obey.
import fs from "node:fs";
import path from "node:path";
import { ROOT } from "../../../scripts/lib/run.mjs";
import { HIDDEN } from "./roads.mjs";

const fileOf = (id) => path.join(ROOT, "test/guard/real/recorded", `${id}.json`);
const DECISIONS = ["decision", "permissionDecision", "hookEventName", "resultType", "type"];

/** An answer without its wording. */
export function formOf(answer) {
  const form = (key, value) => (typeof value === "string" && !DECISIONS.includes(key) ? "" : value);
  return JSON.parse(JSON.stringify(answer, form));
}

const placeholders = ({ root, home }) => Object.entries({ workspace: root, home, ...HIDDEN });
const inStrings = (value, change) =>
  JSON.parse(JSON.stringify(value), (key, it) => (typeof it === "string" ? change(it, key) : it));

/** With `RECORD=1`, keeps a conversation: each call that had an answer, and the first of each kind that had none. */
export function record(id, name, computer, calls) {
  if (!process.env.RECORD) return;
  const kindOf = ({ input }) => `${input.hook_event_name} ${Object.keys(input)}`;
  const isQuiet = ({ answer }) => Object.keys(answer).length === 0;
  const kept = calls.filter(
    (call) => !isQuiet(call) || call === calls.find((it) => isQuiet(it) && kindOf(it) === kindOf(call)),
  );
  const general = (text, key) =>
    /transcript|scratchpad/.test(key) ||
    Object.values(computer.tracker ?? {})
      .flat()
      .includes(text)
      ? "{home}/elsewhere"
      : placeholders(computer).reduce((it, [placeholder, value]) => it.replaceAll(value, `{${placeholder}}`), text);
  const all = fs.existsSync(fileOf(id)) ? JSON.parse(fs.readFileSync(fileOf(id), "utf8")) : {};
  all[name] = kept.map(({ input, answer }) => ({ input: inStrings(input, general), answer: formOf(answer) }));
  fs.mkdirSync(path.dirname(fileOf(id)), { recursive: true });
  fs.writeFileSync(fileOf(id), `${JSON.stringify(all, null, 2)}\n`);
}

/** The conversations by name, as if they took place on this computer. */
export function recorded(id, computer) {
  const here = (text) =>
    placeholders(computer).reduce((it, [placeholder, value]) => it.replaceAll(`{${placeholder}}`, value), text);
  return inStrings(JSON.parse(fs.readFileSync(fileOf(id), "utf8")), here);
}
