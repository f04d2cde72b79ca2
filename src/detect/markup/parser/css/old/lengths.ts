// CSS lengths and numbers, in a window of about 1,200 by 800 pixels.

const PIXELS = new Map(
  Object.entries({ "": 1, px: 1, pt: 4 / 3, pc: 16, in: 96, cm: 38, mm: 3.8, q: 0.95, rem: 16, vw: 12, vh: 8 }),
);
const NUMBER = /^([+-]?(?:\d+\.?\d*|\.\d+)(?:e[+-]?\d+)?)([a-z%]*)$/;
const INNERMOST = /(calc|min|max|clamp|)\(([^()]*)\)/;
const DEEPEST = 4;

/** The parts of a value that blanks, commas or slashes part, outside brackets. */
export function partsOf(value: string): string[] {
  const parts: string[] = [];
  for (let i = 0, start = 0, depth = 0; i <= value.length; i++) {
    const character = value.charAt(i);
    depth += Number(character === "(") - Number(character === ")");
    if (i < value.length && (depth > 0 || !" ,/\t\n\r".includes(character))) continue;
    if (i > start) parts.push(value.slice(start, i));
    start = i + 1;
  }
  return parts;
}

function sumOf(expression: string, read: (number: string) => number): number {
  let sum = 0;
  for (const term of expression.replace(/\s-\s/g, " + -1*").split(/\s\+\s/)) {
    let product = 1;
    for (const factor of term.split(/(?=[*/])/))
      product *= read(factor.replace(/^[*/]/, "").trim()) ** (factor[0] === "/" ? -1 : 1);
    sum += product;
  }
  return sum;
}

/** A length in pixels, or NaN. `whole` is what 100% is. */
export function pixels(value: string | undefined, em: number, whole = em): number {
  if (value === undefined) return NaN;
  const read = (number: string): number => {
    const [, size, unit = ""] = NUMBER.exec(number) ?? [];
    return Number(size) * (unit === "%" ? whole / 100 : unit === "em" ? em : (PIXELS.get(unit) ?? 8));
  };
  const evaluate = (_: string, name: string, list: string): string => {
    const sizes = list.split(",").map((expression) => sumOf(expression, read));
    const [least = NaN, wanted = NaN, most = NaN] = sizes;
    if (name === "clamp") return String(Math.max(least, Math.min(wanted, most)));
    return String(name === "max" ? Math.max(...sizes) : Math.min(...sizes));
  };
  for (let i = 0; i < DEEPEST && value.includes("("); i++) value = value.replace(INNERMOST, evaluate);
  return read(value);
}
