// Which element unfolds which: a tab its panel, a button its menu, a label its box.
import type { Node } from "./nodes";

/** Attributes that name what their element shows. */
const POINTERS = ["aria-controls", "popovertarget", "commandfor", "data-bs-target", "data-target"];
const TOGGLES = ["data-bs-toggle", "data-toggle"];

const idsIn = (value = ""): string[] => value.split(/\s+/, 20).map((id) => id.replace(/^#/, ""));

const SIGNS = new Set([...POINTERS, ...TOGGLES, "role", "for", "type", "aria-expanded"]);

function mayTakePart({ attributes }: Node): boolean {
  if (attributes.size > 0) for (const name of attributes.keys()) if (SIGNS.has(name)) return true;
  return false;
}

function canPress(node: Node): boolean {
  return /^(?:a|button|summary|label|input)$/.test(node.name) || /^(?:tab|button)$/.test(node.attribute("role") ?? "");
}

/** Each element that a reader can unfold or tick, with the element to press. */
export function controlsOf(nodes: Node[]): Map<Node, Node> {
  const controls = new Map<Node, Node>();
  const parties = nodes.filter(mayTakePart);
  if (parties.length === 0) return controls;
  const byId = new Map<string, Node>();
  for (const node of nodes) if (!byId.has(node.attribute("id") ?? "")) byId.set(node.attribute("id") ?? "", node);
  byId.delete("");
  /** The tabs that name no panel, for each list of tabs. Panels take them in turn. */
  const lists: Node[][] = [];
  const taken = new Set<Node>();
  for (const node of parties) {
    const role = node.attribute("role");
    const pointers = node.name === "label" ? ["for"] : POINTERS;
    const isToggle = role === "tab" || TOGGLES.some((name) => node.attribute(name) !== undefined);
    for (const pointer of isToggle ? [...pointers, "href"] : pointers) {
      if (node.attribute(pointer) === undefined || !(isToggle || canPress(node))) continue;
      for (const id of idsIn(node.attribute(pointer))) {
        const target = byId.get(id);
        if (!target || (pointer === "for" && target.name !== "input")) continue;
        if (!controls.has(target)) controls.set(target, node);
        taken.add(node);
      }
    }
    // An accordion's button that names nothing unfolds what follows it, or its heading.
    if (node.attribute("aria-expanded") === "false" && canPress(node) && !taken.has(node) && role !== "tab") {
      const last = node.parent && /^h[1-6]$/.test(node.parent.name) ? node.parent : node;
      const next = last.parent?.children[last.index + 1];
      if (next && !controls.has(next)) controls.set(next, node);
    }
    if (node.name === "input" && node.parent?.name === "label") controls.set(node, node.parent);
    if (role === "tablist") lists.push([]);
    else if (role === "tab" && !taken.has(node)) lists.at(-1)?.push(node);
    else if (role === "tabpanel" && !controls.has(node)) {
      while (lists.at(-1)?.length === 0) lists.pop();
      const next = lists.at(-1)?.shift();
      const named = byId.get(idsIn(node.attribute("aria-labelledby"))[0] ?? "");
      const tab = named?.attribute("role") === "tab" ? named : next;
      if (tab) controls.set(node, tab);
    }
  }
  return controls;
}
