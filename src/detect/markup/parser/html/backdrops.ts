// Text that is laid over a picture, or over another box, does not have its parent's background.
import type { Style } from "../css/cascade";
import { BLACK } from "../css/colours";
import { pixels } from "../css/lengths";
import { backgroundOf } from "../css/paint";
import type { Node } from "./nodes";

export const PICTURES = new Set(["img", "picture", "video", "canvas", "svg"]);

export interface Layer {
  /** Absent for `::before` and `::after`. */
  node?: Node;
  style: Style;
}

export function isLifted(style: Style): boolean {
  return style.get("position") === "absolute" || style.get("position") === "fixed";
}

function isPicture({ node }: Layer): boolean {
  return node !== undefined && [node, node.children[0]].some((it) => PICTURES.has(it?.name ?? ""));
}

function paints(layer: Layer): boolean {
  return isPicture(layer) || (layer.style.size > 0 && backgroundOf(layer.style, BLACK).a > 0);
}

function fillsParent({ style }: Layer): boolean {
  const spans = (size: string, ...ends: string[]): boolean =>
    /^100(?:%|v[wh])$/.test(style.get(size) ?? "") || ends.every((end) => pixels(style.get(end)) <= 0);
  return isLifted(style) && spans("width", "left", "right") && spans("height", "top", "bottom");
}

/** True if one of an element's children is painted all over it. */
export function hasBackdrop(children: Layer[]): boolean {
  return children.some((child) => fillsParent(child) && paints(child));
}

/** True if a child that is lifted from the flow may stand over one of the others. */
export function hasGround(parent: Style, children: Layer[]): boolean {
  const isFrame = (parent.get("position") ?? "static") !== "static";
  return isFrame && children.some((child) => !isLifted(child.style) && paints(child));
}
