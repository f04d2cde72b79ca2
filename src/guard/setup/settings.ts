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

function commandOf(handler: Node): unknown {
  return (member(handler, "command") ?? member(handler, "bash"))?.value;
}

/** Plainsight's handlers, whether they stand in an event's list or in a group in it. */
function ourHandlers(text: string): { event: string; handler: Node }[] {
  return (member(parse(text), "hooks")?.children ?? []).flatMap(({ children: [name, list] = [] }) =>
    (list?.type === "array" ? (list.children ?? []) : [])
      .flatMap((entry) => member(entry, "hooks")?.children ?? [entry])
      .filter((handler) => String(commandOf(handler)).includes(HOOK_COMMAND))
      .map((handler) => ({ event: String(name?.value), handler })),
  );
}

export function hookedEvents(text: string): string[] {
  return [...new Set(ourHandlers(text).map(({ event }) => event))];
}

/** True if each event runs the wanted command. A timeout or matcher that the person changed is theirs. */
export function hasHooks(text: string, wanted: HookEntry[]): boolean {
  const found = ourHandlers(text);
  return wanted.every(({ event, entry }) => {
    const { command, bash } = (entry.hooks as Json[] | undefined)?.[0] ?? entry;
    return found.some((it) => it.event === event && commandOf(it.handler) === (command ?? bash));
  });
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
  return /\/[/*]/.test(around.replace(/"(?:[^"\\]|\\.)*"/g, ""));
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
    const [first] = ourHandlers(text);
    if (!first) return text;
    text = removing(text, withEmptied(text, first.handler));
  }
}

/** True if the text says nothing but what an install would put beside its hooks. */
export function isBlank(text: string, required: Json = {}): boolean {
  const root = parse(text);
  return !/\/[/*]/.test(text) && (!root || isDeepStrictEqual({ ...(getNodeValue(root) as Json) }, required));
}
