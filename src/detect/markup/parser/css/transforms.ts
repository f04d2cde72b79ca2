// Transforms, as they show on a flat screen.
import { callOf, partsOf, pixels, type Fonts } from "./lengths";

export type Matrix = readonly [a: number, b: number, c: number, d: number, e: number, f: number];

export const IDENTITY: Matrix = [1, 0, 0, 1, 0, 0];

export function multiply([a, b, c, d, e, f]: Matrix, [g, h, i, j, k, l]: Matrix): Matrix {
  return [a * g + c * h, b * g + d * h, a * i + c * j, b * i + d * j, a * k + c * l + e, b * k + d * l + f];
}

export const shift = (x: number, y: number): Matrix => [1, 0, 0, 1, x, y];
export const scale = (x: number, y = x): Matrix => [x, 0, 0, y, 0, 0];

/** How much is left of a letter's size, in the direction in which it is pressed most. */
export function thinnest([a, b, c, d]: Matrix): number {
  const longest = Math.max(Math.hypot(a, b), Math.hypot(c, d));
  return longest === 0 ? 0 : Math.abs(a * d - b * c) / longest;
}

function matrixOfCall(name: string, list: number[]): Matrix | undefined {
  const [x = NaN, y, z] = list;
  const [sin, cos, tan] = [Math.sin, Math.cos, Math.tan].map((of) => of((x * Math.PI) / 180)) as [
    number,
    number,
    number,
  ];
  const turn: Matrix = [cos, sin, -sin, cos, 0, 0];
  const pick = (...places: number[]): Matrix => places.map((at) => list[at] ?? NaN) as unknown as Matrix;
  switch (name) {
    case "matrix":
      return pick(0, 1, 2, 3, 4, 5);
    case "matrix3d":
      return pick(0, 1, 4, 5, 12, 13);
    case "translate":
    case "translatex":
    case "translate3d":
      return shift(x, y ?? 0);
    case "translatey":
      return shift(0, x);
    case "scale":
    case "scale3d":
      return scale(x, y);
    case "scalex":
      return scale(x, 1);
    case "scaley":
      return scale(1, x);
    case "rotate":
    case "rotatez":
      // SVG may name the centre.
      return multiply(multiply(shift(y ?? 0, z ?? 0), turn), shift(-(y ?? 0), -(z ?? 0)));
    case "rotatex":
      return scale(1, cos);
    case "rotatey":
      return scale(cos, 1);
    case "skew":
    case "skewx":
      return [1, 0, tan, 1, 0, 0];
    case "skewy":
      return [1, tan, 0, 1, 0, 0];
    default:
      return /^(?:translatez|scalez|rotate3d|perspective)$/.test(name) ? IDENTITY : undefined;
  }
}

/** Nothing if it is no transform. A box's size is not known, so a move by a share of it counts as of 300 pixels. */
export function matrixOf(value: string, fonts?: Fonts): Matrix | undefined {
  let matrix = IDENTITY;
  if (value === "none") return matrix;
  // SVG allows a blank before a bracket, and none after it.
  for (const part of partsOf(value.replace(/(?<=[a-z]) \(/g, "(").replace(/\)(?=[a-z])/g, ") "))) {
    const [name = "", inner = ""] = callOf(part) ?? [];
    const whole = name.startsWith("translate") ? 300 : 1;
    const list = partsOf(inner.replace(/(?<=\d)-/g, " -")).map((it) => pixels(it, whole, fonts));
    const next = matrixOfCall(name, list);
    if (!next || next.some(Number.isNaN)) return undefined;
    matrix = multiply(matrix, next);
  }
  return matrix;
}
