// The styles that take an element out of sight, with all that is in it.
import type { Style } from "./cascade";
import { colourOf } from "./colours";
import { callOf, partsOf, pixels, WINDOW, type Fonts } from "./lengths";
import { IDENTITY, matrixOf, multiply, type Matrix } from "./transforms";

/** No letter can be made out below this size, in pixels. */
export const LEGIBLE = 4;
/** Nor below this share of its opacity. */
export const FAINTEST = 0.1;
/** Text that is moved this many pixels has left the window. People scroll down, so that takes more. */
const FAR = { back: 500, right: 1200, down: 5000 };

export interface Box {
  style: Style;
  fonts: Fonts;
  /** It runs in a line of text, so that sizes and transforms do not apply. */
  inline: boolean;
  /** Its size may come from its parent, or from a sheet in another file. */
  stretched?: boolean;
  /** Nothing for a box that stands where the text's flow puts it. */
  position?: string;
  /** It is placed within the window, so that a percentage is known. */
  inWindow?: boolean;
}

/** `transform`, with the properties that stand for one of its functions. Nothing if it is not known. */
export function transformOf({ style, fonts }: Box): Matrix | undefined {
  let matrix = IDENTITY;
  for (const name of ["translate", "rotate", "scale", "transform"]) {
    const value = style.get(name);
    if (value === undefined || value === "none" || value === "initial") continue;
    const [, axis = "", rest = value] = /^([xyz]) (.*)$/.exec(value) ?? [];
    const next = matrixOf(name === "transform" ? value : `${name}${axis}(${rest})`, fonts);
    if (!next) return undefined;
    matrix = multiply(matrix, next);
  }
  return matrix;
}

const callsIn = (value = ""): [name: string, inner: string][] => partsOf(value).map((it) => callOf(it) ?? ["", ""]);

/** The colours of a gradient. None for another image. */
export function stopsOf(image: string): string[] {
  const [name = "", inner = ""] = (partsOf(image).length === 1 && callOf(image)) || [];
  return name.endsWith("gradient") ? partsOf(inner).filter((part) => colourOf(part)) : [];
}

export function opacityOf(style: Style): number {
  const filters = callsIn(style.get("filter")).flatMap(([name, inner]) => (name === "opacity" ? inner : []));
  const mask = stopsOf(style.get("mask-image") ?? "").map((stop) => colourOf(stop)?.a ?? 1);
  const shares = [style.get("opacity"), ...filters].map((it) => pixels(it));
  return [...shares, mask.length > 0 ? Math.max(...mask) : 1].reduce(
    (all, it) => (it < 1 ? all * Math.max(0, it) : all),
    1,
  );
}

function clips(style: Style): boolean {
  return ["overflow-x", "overflow-y", "contain"].some((name) =>
    /hidden|clip|auto|scroll|paint|strict|content/.test(style.get(name) ?? ""),
  );
}

function isSqueezed({ style, fonts, inline, stretched }: Box): boolean {
  if (inline || !clips(style)) return false;
  const size = (name: string): number => pixels(style.get(name), WINDOW.width, fonts);
  const isFlat = (axis: string, padding: string): boolean =>
    (size(axis) < LEGIBLE || size(`max-${axis}`) < LEGIBLE) &&
    !(size(`min-${axis}`) >= LEGIBLE) &&
    // A share of the width as padding is how a box keeps its proportions.
    !["top", "bottom"].some((side) => padding && style.get(`${padding}-${side}`)?.endsWith("%"));
  const hasNoLines = pixels(style.get("line-height"), 1, fonts) < FAINTEST && !(size("height") >= LEGIBLE);
  // Its content gives it no height, and nor does a parent's layout or a size of its own.
  const isContained =
    /strict|(?<!-)size/.test(style.get("contain") ?? "") &&
    !stretched &&
    !style.has("height") &&
    !style.has("min-height");
  return isFlat("width", "") || isFlat("height", "padding") || hasNoLines || isContained;
}

function isTurnedAway(box: Box): boolean {
  const { style, inline } = box;
  if (inline || style.get("backface-visibility") !== "hidden") return false;
  const [a, b, c, d] = transformOf(box) ?? IDENTITY;
  return a * d < b * c && !style.has("scale") && !style.get("transform")?.includes("scale");
}

function isAway(box: Box): boolean {
  const { style, fonts, inline, position, inWindow } = box;
  const moved = (inline ? undefined : transformOf(box)) ?? IDENTITY;
  const along = (start: string, end: string, whole: number, far: number, shift: number): boolean => {
    const moves: [value: string | undefined, sign: number][] = [[style.get(`padding-${start}`), 1]];
    if (start === "left" || !inline) moves.push([style.get(`margin-${start}`), 1]);
    if (position) moves.push(/\d/.test(style.get(start) ?? "") ? [style.get(start), 1] : [style.get(end), -1]);
    const sum = (some: typeof moves): number =>
      some.reduce((all, [value, sign]) => all + sign * (pixels(value, whole, fonts) || 0), shift);
    // A move by up to twice a box's size sets it beside another. That can bring it back, but not take it away.
    const sure = moves.filter(([value = ""]) => inWindow || !/^-?1?\d?\d(?:\.\d+)?%$/.test(value));
    return [moves, sure].map(sum).every((distance) => distance <= -FAR.back || distance >= far);
  };
  const indent = inline ? 0 : pixels(style.get("text-indent"), WINDOW.width, fonts);
  return (
    along("left", "right", WINDOW.width, FAR.right, moved[4]) ||
    along("top", "bottom", WINDOW.height, position === "fixed" ? WINDOW.height : FAR.down, moved[5]) ||
    indent <= -FAR.back ||
    indent >= FAR.right
  );
}

/** True if a shape of `clip` or `clip-path` leaves nothing. */
function isEmptyShape([name, inner]: [string, string], fonts: Fonts): boolean {
  const parts = partsOf(inner);
  const [top = NaN, right = top, bottom = top, left = right] = parts.map((part) => pixels(part, WINDOW.width, fonts));
  switch (name) {
    case "rect":
      return bottom - top < LEGIBLE || right - left < LEGIBLE;
    case "xywh":
      return bottom < LEGIBLE || left < LEGIBLE;
    case "inset":
      return Math.max(top + bottom, left + right) >= 0.99 * WINDOW.width;
    case "circle":
    case "ellipse":
      return top < LEGIBLE;
    case "polygon":
      // All the corners lie on one line, across or down.
      return [0, 1].some((axis) => parts.every((part, i) => i % 2 !== axis || pixels(part) === pixels(parts[axis])));
    default:
      return false;
  }
}

/** The ways in which a page folds a panel away. */
export function isFolded(box: Box): boolean {
  const { style } = box;
  const undisplayed = /^(?:none|table-column(?:-group)?)$/.test(style.get("display") ?? "");
  return undisplayed || (style.get("content-visibility") === "hidden" && !box.inline) || isSqueezed(box);
}

/** Clipped, blurred or moved out of sight. */
export function isOutOfSight(box: Box): boolean {
  const { style, fonts, position } = box;
  const clip = position && position !== "relative" ? style.get("clip") : undefined;
  return (
    [...callsIn(clip), ...callsIn(style.get("clip-path"))].some((shape) => isEmptyShape(shape, fonts)) ||
    callsIn(style.get("filter")).some(([name, by]) => name === "blur" && pixels(by, 0, fonts) >= fonts.em / 2) ||
    isTurnedAway(box) ||
    isAway(box)
  );
}
