// Plainsight's hooks in the text of an agent's settings.
import { isDeepStrictEqual } from "node:util";
import { getNodeValue, parseTree, printParseErrorCode, type Node, type ParseError } from "jsonc-parser";
import type { HookEntry, Json } from "../protocol";
import { appending, layoutOf, member, removing, type Insertion } from "./json-edit";
import { HOOK_COMMAND } from "./program";

/** Where text was put in, in the order in which it was. Taking it out again, last first, restores every byte. */
export type Inserted = [offset: number, length: number][];

/** Nothing for a text with no value in it. Throws if the text cannot be an agent's settings. */
function parse(text: string): Node | undefined {
  const errors: ParseError[] = [];
  const root = parseTree(text, errors, { allowTrailingComma: true, allowEmptyContent: true });
  const [first] = errors;
  if (first) {
    const fault = printParseErrorCode(first.error).replace(/\B[A-Z]/g, " $&");
    throw new Error(
      `it is not valid JSON (line ${text.slice(0, first.offset).split("\n").length}: ${fault.toLowerCase()})`,
    );
  }
  if (root && root.type !== "object") throw new Error("it does not hold a JSON object");
  if ((member(root, "hooks")?.type ?? "object") !== "object") throw new Error('its "hooks" is not an object');
  return root;
}

/** One of Plainsight's hooks, as the settings have it. */
export interface InstalledHook {
  event: string;
  handler: Json;
  matcher: unknown;
  /** Its entry's index in the event's list, and its own in that entry. */
  position: [entry: number, handler: number];
  node: Node;
}

/** How the settings compare with a hook that an install wants there. `changed` is the person's doing, and stays. */
export type Comparison =
  | { state: "missing"; wanted: HookEntry }
  | { state: "same" | "outdated"; wanted: HookEntry; found: InstalledHook }
  | { state: "changed"; wanted: HookEntry; found: InstalledHook; member: string };

/** Earlier releases looked only at reads before a tool ran. */
const RETIRED_MATCHERS: unknown[] = ["Read", "read_file", "view"];
const MATCHING_ALL: unknown[] = [undefined, "", "*", ".*"];
/** The members of a handler that have no say in whether it runs. */
const HARMLESS_MEMBERS = ["timeout", "timeoutSec", "statusMessage", "description", "comment", "matcher"];

const commandOf = (handler: Json): unknown => handler.command ?? handler.bash;
const handlerOf = ({ entry }: HookEntry): Json => (entry.hooks as Json[] | undefined)?.[0] ?? entry;

/** Whether they stand in an event's list or in a group in it. Throws if the text cannot be an agent's settings. */
export function installedHooks(text: string): InstalledHook[] {
  const hooks = (member(parse(text), "hooks")?.children ?? []).flatMap(({ children: [name, list] = [] }) =>
    (list?.type === "array" ? (list.children ?? []) : []).flatMap((entry, i) =>
      (member(entry, "hooks")?.children ?? [entry]).map((node, j): InstalledHook => {
        const handler = node.type === "object" ? (getNodeValue(node) as Json) : {};
        return {
          event: String(name?.value),
          handler,
          matcher: member(entry, "matcher")?.value,
          position: [i, j],
          node,
        };
      }),
    ),
  );
  return hooks.filter(({ handler }) => {
    const command = commandOf(handler);
    return typeof command === "string" && command.includes(HOOK_COMMAND);
  });
}

export function hookedEvents(text: string): string[] {
  return [...new Set(installedHooks(text).map(({ event }) => event))];
}

function compareOne(found: InstalledHook, wanted: HookEntry): Comparison {
  const [handler, matcher] = [handlerOf(wanted), wanted.entry.matcher];
  const sameTools = found.matcher === matcher || MATCHING_ALL.includes(found.matcher);
  if (commandOf(found.handler) !== commandOf(handler) || (!sameTools && RETIRED_MATCHERS.includes(found.matcher)))
    return { state: "outdated", wanted, found };
  const member = sameTools
    ? Object.keys({ ...handler, ...found.handler }).find(
        (name) => !HARMLESS_MEMBERS.includes(name) && !isDeepStrictEqual(found.handler[name], handler[name]),
      )
    : "matcher";
  return member === undefined ? { state: "same", wanted, found } : { state: "changed", wanted, found, member };
}

/** One comparison for each wanted hook. */
export function compare(text: string, wanted: HookEntry[]): Comparison[] {
  const installed = installedHooks(text);
  return wanted.map((hook) => {
    const all = installed.filter(({ event }) => event === hook.event).map((found) => compareOne(found, hook));
    return all.find(({ state }) => state === "same") ?? all[0] ?? { state: "missing", wanted: hook };
  });
}

/** The wanted hook, with the timeout that the person gave to the outdated one. */
function successor({ event, entry }: HookEntry, { handler: old }: InstalledHook): HookEntry {
  const handler = { ...handlerOf({ event, entry }) };
  for (const name of ["timeout", "timeoutSec"]) if (name in handler && name in old) handler[name] = old[name];
  return { event, entry: entry.hooks ? { ...entry, hooks: [handler] } : handler };
}

/** Adds the hooks that are missing and replaces the outdated. The others keep their places, by which Codex trusts them. */
export function withHooksRenewed(text: string, wanted: HookEntry[], required?: Json): string {
  for (const hook of wanted) {
    const [it] = compare(text, [hook]);
    if (it?.state === "missing") text = withHooks(text, [hook], required).text;
    if (it?.state !== "outdated") continue;
    const without = removing(text, withEmptied(text, it.found.node));
    text = withHooks(without, [successor(hook, it.found)], required).text;
  }
  return text;
}

export function needsRenewal(text: string, wanted: HookEntry[]): boolean {
  return compare(text, wanted).some(({ state }) => state === "missing" || state === "outdated");
}

export function withHooks(
  text: string,
  wanted: HookEntry[],
  required: Json = {},
): { text: string; inserted: Inserted } {
  const inserted: Inserted = [];
  const insert = ({ offset, text: added }: Insertion): void => {
    text = text.slice(0, offset) + added + text.slice(offset);
    inserted.push([offset, added.length]);
  };
  const append = (parent: Node, name: string | undefined, value: unknown): void =>
    appending(text, parent, name, value).forEach(insert);
  const root = (): Node => parse(text) as Node;

  const { eol } = layoutOf(text);
  if (!parse(text)) insert({ offset: text.length, text: `${/[^\n]$/.test(text) ? eol : ""}{}${eol}` });
  for (const [name, value] of Object.entries(required)) if (!member(root(), name)) append(root(), name, value);
  for (const { event, entry } of wanted) {
    const hooks = member(root(), "hooks");
    const list = member(hooks, event);
    if (!hooks) append(root(), "hooks", { [event]: [entry] });
    else if (!list) append(hooks, event, [entry]);
    else if (list.type === "array") append(list, undefined, entry);
    else throw new Error(`its "${event}" is not a list`);
  }
  return { text, inserted };
}

export function withoutInserted(text: string, inserted: Inserted): string {
  return inserted.reduceRight((rest, [offset, length]) => rest.slice(0, offset) + rest.slice(offset + length), text);
}

function hasCommentBeside(text: string, node: Node, parent: Node): boolean {
  const around =
    text.slice(parent.offset, node.offset) + text.slice(node.offset + node.length, parent.offset + parent.length);
  return /\/[/*]/.test(around.replace(/"(?:[^"\\]|\\[^])*"?/g, ""));
}

/** The handler, with as much around it as would be left empty: its group, its event, `hooks`. */
function withEmptied(text: string, handler: Node): Node {
  let node = handler;
  while (node.parent?.children?.length === 1 && node.parent.parent) {
    const property = node.parent.parent;
    const isGroup = property.parent?.parent?.type === "array";
    const outer = isGroup ? property.parent : property;
    if (hasCommentBeside(text, node, outer)) break;
    node = outer;
  }
  return node;
}

export function withoutHooks(text: string): string {
  for (;;) {
    const [first] = installedHooks(text);
    if (!first) return text;
    text = removing(text, withEmptied(text, first.node));
  }
}

/** True if the text says nothing but what an install would put beside its hooks. */
export function isBlank(text: string, required: Json = {}): boolean {
  const root = parse(text);
  return !/\/[/*]/.test(text) && (!root || isDeepStrictEqual({ ...(getNodeValue(root) as Json) }, required));
}
