// Where things lie in a drawing.
import { pixels } from "../css/lengths";
import { multiply, scale, shift, type Matrix } from "../css/transforms";
import type { Node } from "../html/nodes";

export interface Size {
  width: number;
  height: number;
}

export interface Area {
  left: number;
  top: number;
  right: number;
  bottom: number;
}

export const EVERYWHERE: Area = { left: -Infinity, top: -Infinity, right: Infinity, bottom: Infinity };

const NUMBER = /[+-]?(?:\d{1,20}(?:\.\d{0,20})?|\.\d{1,20})(?:e[+-]?\d{1,3})?/gi;

export function numbersIn(text = ""): number[] {
  return text.slice(0, 10_000).match(NUMBER)?.map(Number) ?? [];
}

/** An attribute's length, or the first of its list. */
export function lengthOf(node: Node, name: string, whole: number, em = 16): number {
  const first = node.attribute(name)?.slice(0, 100).trim().toLowerCase().split(/[\s,]/)[0];
  return pixels(first, whole, { em, rem: 16 });
}

/** The upright area that holds a box once it is transformed. */
export function areaOf([a, b, c, d, e, f]: Matrix, x: number, y: number, { width, height }: Size): Area {
  const span = (along: number, across: number, offset: number): [number, number] => {
    const [origin, one, other] = [along * x + across * y + offset, along * width, across * height];
    return [origin + Math.min(0, one) + Math.min(0, other), origin + Math.max(0, one) + Math.max(0, other)];
  };
  const [[left, right], [top, bottom]] = [span(a, c, e), span(b, d, f)];
  return { left, top, right, bottom };
}

export function intersection(one: Area, other: Area): Area {
  const [left, top] = [Math.max(one.left, other.left), Math.max(one.top, other.top)];
  return { left, top, right: Math.min(one.right, other.right), bottom: Math.min(one.bottom, other.bottom) };
}

/** What is not known counts as overlapping. */
export function overlaps(one: Area, other: Area): boolean {
  const { left, top, right, bottom } = intersection(one, other);
  return !(right <= left || bottom <= top);
}

export function holds(outer: Area, inner: Area): boolean {
  return (
    outer.left <= inner.left && outer.top <= inner.top && outer.right >= inner.right && outer.bottom >= inner.bottom
  );
}

/** From the units of a `viewBox` to those of its viewport. */
export function fit([x = 0, y = 0, width = 1, height = 1]: number[], port: Size, aspect = ""): Matrix {
  const factors = [port.width / width, port.height / height] as const;
  const even = aspect.includes("slice") ? Math.max(...factors) : Math.min(...factors);
  const [across, down] = aspect.includes("none") ? factors : [even, even];
  const share = (axis: string): number => (aspect.includes(`${axis}min`) ? 0 : aspect.includes(`${axis}max`) ? 1 : 0.5);
  const aligned = shift((port.width - width * across) * share("x"), (port.height - height * down) * share("y"));
  return multiply(multiply(aligned, scale(across, down)), shift(-x, -y));
}

/** The area within which a shape is painted. A path is not followed, so it may be anywhere. */
export function areaOfShape(node: Node, matrix: Matrix, view: Size): Area {
  const across = (name: string): number => lengthOf(node, name, view.width) || 0;
  const down = (name: string): number => lengthOf(node, name, view.height) || 0;
  if ((node.name === "rect" || node.name === "image") && across("width") > 0)
    return areaOf(matrix, across("x"), down("y"), { width: across("width"), height: down("height") });
  if (node.name !== "circle" && node.name !== "ellipse") return EVERYWHERE;
  const [rx, ry] = [across("r") || across("rx"), across("r") || down("ry")];
  return areaOf(matrix, across("cx") - rx, down("cy") - ry, { width: 2 * rx, height: 2 * ry });
}
