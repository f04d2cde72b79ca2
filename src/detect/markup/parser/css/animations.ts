// Text that fades or slides in is seen, and text that is animated away is not.
import type { Node } from "../html/nodes";
import type { Budget } from "../limits";
import { ELSEWHERE, type Style } from "./cascade";
import type { Declaration } from "./declarations";
import { partsOf, pixels } from "./lengths";
import type { Sheets } from "./sheets";

/** Gives each property that keeps changing the value that shows most, or none that is known. */
function showAtBest(style: Style, frames: Declaration[]): void {
  for (const { name, value } of frames) {
    const now = style.get(name);
    if (name.endsWith("opacity"))
      style.set(name, now === undefined || pixels(now) > pixels(value) ? (now ?? "1") : value);
    else if (!/^(?:hidden|none)$/.test(value)) style.set(name, name === "visibility" ? value : ELSEWHERE);
  }
}

/** What one of SVG's `animate` and `set` elements does to its parent. */
function framesOf(element: Node): Declaration[] {
  const name = element.attribute("attributename")?.toLowerCase() ?? "transform";
  if (/^(?:transform|d?[xy]|viewbox)$/.test(name)) return [{ name: "transform", value: ELSEWHERE }];
  const values = `${element.attribute("to") ?? ""};${element.attribute("values") ?? ""}`.slice(0, 1000);
  return partsOf(values, "; ").map((value) => ({ name, value }));
}

/** Changes a style to what its animations leave of it, and those of these elements. */
export function animate(style: Style, elements: Node[], { keyframes }: Sheets, budget: Budget): void {
  showAtBest(style, elements.flatMap(framesOf));
  for (const name of partsOf(style.get("animation-name") ?? "")) {
    const frames = keyframes.get(name);
    if (!frames) continue;
    budget.spend(20 * frames.all.length);
    if (style.get("animation-iteration-count")?.includes("infinite")) showAtBest(style, frames.all);
    else if (/forwards|both/.test(style.get("animation-fill-mode") ?? ""))
      for (const { name, value } of frames.last) style.set(name, value);
  }
}
