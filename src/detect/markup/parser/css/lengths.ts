// CSS lengths, numbers and angles.

/** The window in which a page is judged, in pixels. */
export const WINDOW = { width: 1280, height: 720 };

/** Font sizes in pixels: the element's and the root's. */
export interface Fonts {
  em: number;
  rem: number;
}

export const DEFAULT_FONTS: Fonts = { em: 16, rem: 16 };

const [VW, VH] = [WINDOW.width / 100, WINDOW.height / 100];
/** In pixels, or in degrees. */
const UNITS = new Map(
  Object.entries({
    ...{ "": 1, px: 1, pt: 4 / 3, pc: 16, in: 96, cm: 37.8, mm: 3.78, q: 0.945 },
    ...{ vw: VW, vi: VW, vmax: VW, vh: VH, vb: VH, vmin: VH, cqw: VW, cqi: VW, cqmax: VW, cqh: VH, cqb: VH, cqmin: VH },
    ...{ deg: 1, grad: 0.9, rad: 180 / Math.PI, turn: 360 },
  }),
);
const FONT_UNITS = new Map(Object.entries({ em: 1, ex: 0.5, ch: 0.5, cap: 0.7, ic: 1, lh: 1.2 }));
const NUMBER = /^([+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?)([a-z]*|%)$/;
const DEEPEST = 16;

/** The parts of a value between its separators, outside brackets. */
export function partsOf(value: string, separators = " ,/\t\n\r"): string[] {
  const parts: string[] = [];
  for (let i = 0, start = 0, depth = 0; i <= value.length; i++) {
    const character = value.charAt(i);
    depth += Number(character === "(") - Number(character === ")");
    if (i < value.length && (depth > 0 || !separators.includes(character))) continue;
    if (i > start) parts.push(value.slice(start, i).trim());
    start = i + 1;
  }
  return parts;
}

/** The steps that it takes to read a value. Each level of brackets goes over its text again. */
export function stepsToRead(value: string): number {
  let steps = 0;
  for (let i = 0, depth = 0; i < value.length; i++) {
    depth = Math.max(0, depth + Number(value[i] === "(") - Number(value[i] === ")"));
    steps += 4 + 4 * depth + (i >> 4);
  }
  return steps;
}

/** A function's name, and what stands in its brackets. */
export function callOf(part: string): [name: string, inner: string] | undefined {
  const open = part.indexOf("(");
  return open >= 0 && part.endsWith(")") ? [part.slice(0, open), part.slice(open + 1, -1)] : undefined;
}

function unitOf(unit: string, { em, rem }: Fonts, whole: number): number {
  if (unit === "%") return whole / 100;
  const ofRoot = unit.startsWith("r") && FONT_UNITS.get(unit.slice(1));
  if (ofRoot) return rem * ofRoot;
  return UNITS.get(unit.replace(/^[sld]v/, "v")) ?? em * (FONT_UNITS.get(unit) ?? NaN);
}

function sumOf(expression: string, read: (operand: string) => number): number {
  let [sum, product, operator] = [0, 1, "*"];
  for (const part of partsOf(expression.replace(/[*/]/g, " $& "), " ")) {
    if (part === "+" || part === "-") [sum, product, operator] = [sum + product, part === "-" ? -1 : 1, "*"];
    else if (part === "*" || part === "/") operator = part;
    else [product, operator] = [operator === "" ? NaN : product * read(part) ** (operator === "/" ? -1 : 1), ""];
  }
  return sum + product;
}

/** A length in pixels, a number, or an angle in degrees. NaN if it is none. `whole` is what 100% is. */
export function pixels(value: string | undefined, whole = 1, fonts = DEFAULT_FONTS, depth = 0): number {
  if (value === undefined || depth > DEEPEST) return NaN;
  const call = callOf(value);
  if (!call) {
    const [, size, unit = ""] = NUMBER.exec(value) ?? [];
    return depth > 0 && value === "infinity" ? Infinity : Number(size) * unitOf(unit, fonts, whole);
  }
  const sizes = partsOf(call[1], ",").map((it) => sumOf(it, (operand) => pixels(operand, whole, fonts, depth + 1)));
  const [first = NaN, second = NaN, third = NaN] = sizes;
  switch (call[0]) {
    case "":
    case "calc":
    case "-webkit-calc":
      return first;
    case "min":
    case "max":
      return Math[call[0]](...sizes);
    case "clamp":
      return Math.max(first, Math.min(second, third));
    case "abs":
      return Math.abs(first);
    default:
      return NaN;
  }
}
