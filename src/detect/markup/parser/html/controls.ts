// Which element unfolds which: a tab its panel, a button its menu, a label its box.
import type { Node } from "./nodes";

/** Attributes that name what their element shows. */
const POINTERS = ["aria-controls", "popovertarget", "commandfor", "data-bs-target", "data-target"];
const TOGGLES = ["data-bs-toggle", "data-toggle"];

const idsIn = (value = ""): string[] => value.split(/\s+/, 20).map((id) => id.replace(/^#/, ""));

/** Each element that a reader can unfold or tick, with the element to press. */
export function controlsOf(nodes: Node[]): Map<Node, Node> {
  const controls = new Map<Node, Node>();
  const byId = new Map<string, Node>();
  for (const node of nodes) if (!byId.has(node.attribute("id") ?? "")) byId.set(node.attribute("id") ?? "", node);
  byId.delete("");
  /** The tabs that name no panel, for each list of tabs. Panels take them in turn. */
  const lists: Node[][] = [];
  const taken = new Set<Node>();
  for (const node of nodes) {
    const role = node.attribute("role");
    const pointers = node.name === "label" ? ["for"] : POINTERS;
    const isToggle = role === "tab" || TOGGLES.some((name) => node.attribute(name) !== undefined);
    for (const pointer of isToggle ? [...pointers, "href"] : pointers) {
      if (node.attribute(pointer) === undefined) continue;
      for (const id of idsIn(node.attribute(pointer))) {
        const target = byId.get(id);
        if (target && !controls.has(target)) controls.set(target, node);
        if (target) taken.add(node);
      }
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
