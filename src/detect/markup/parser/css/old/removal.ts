// The styles that take an element out of sight, with all that is in it.
import type { Style } from "./declarations";
import { partsOf, pixels } from "./lengths";

/** No letter can be made out below this size, in pixels. */
export const LEGIBLE = 4;
/** Nor below this share of its size, or of its opacity. */
export const FAINTEST = 0.1;
/** Text that is moved this many pixels has left the window: back is up or left. */
const FAR = { back: 500, on: 1200 };

type Test = (value: string, style: Style) => boolean;

const length = (value: string | undefined): number => pixels(value, 16, FAR.on);
const isFaint = (value: string | undefined): boolean => Math.abs(pixels(value, 1)) < FAINTEST;
const isAway = (distance: number): boolean => distance <= -FAR.back || distance >= FAR.on;
/** A box that is turned by a quarter is seen from its edge. */
const isEdgeOn = (angle = ""): boolean => {
  const turn = angle.endsWith("turn") ? 1 : angle.endsWith("deg") ? 360 : angle.endsWith("grad") ? 400 : 2 * Math.PI;
  return Math.abs(Math.cos((2 * Math.PI * parseFloat(angle)) / turn)) < FAINTEST;
};

const shrinks: Test = (value) => partsOf(value).slice(0, 2).some(isFaint);
/** A box is moved by half its size, or by all of it, to centre it or to set it beside another. */
const movesAway = (part: string): boolean => isAway(/^-?1?\d?\d%$/.test(part) ? 0 : length(part));
const shifts: Test = (value) => partsOf(value).some(movesAway);
const isClipped = (style: Style): boolean =>
  ["overflow", "overflow-x", "overflow-y", "contain"].some((name) =>
    /hidden|clip|auto|scroll|paint|strict|content/.test(style.get(name) ?? ""),
  );
const squeezes: Test = (value, style) => length(value) < LEGIBLE && isClipped(style);

/** Tests the functions in a value, each by the first of the tests that its name fits. */
function calling(...tests: [name: RegExp, test: (list: string[]) => boolean][]): Test {
  return (value) =>
    partsOf(value).some((call) => {
      const name = call.slice(0, Math.max(0, call.indexOf("(")));
      return tests.find(([names]) => names.test(name))?.[1](partsOf(call.slice(name.length + 1, -1)));
    });
}

function isFlat([top, right, bottom, left]: string[]): boolean {
  return length(bottom) - length(top) < LEGIBLE || length(right) - length(left) < LEGIBLE;
}

function isAllInset(list: string[]): boolean {
  const [top = NaN, right = top, bottom = top, left = right] = list.map((part) => pixels(part, 16, 100));
  return top + bottom >= 99 || left + right >= 99;
}

/** All the corners lie on one line across or down. */
function isLine(list: string[]): boolean {
  return [0, 1].some((axis) => list.every((part, i) => i % 2 !== axis || length(part) === length(list[axis])));
}

function isCollapsed(matrix: string[]): boolean {
  const [a = 1, b = 0, c = 0, d = 1, ...shift] = matrix.map(Number);
  return Math.abs(a * d - b * c) < FAINTEST ** 2 || shift.some(isAway);
}

const each = (names: string, test: Test): [string, Test][] => names.split(" ").map((name) => [name, test]);

const TESTS = new Map<string, Test>([
  ...each("display", (value) => /^(?:none|table-column(?:-group)?)$/.test(value)),
  ...each("content-visibility", (value) => value === "hidden"),
  ...each("opacity fill-opacity", (value) => pixels(value, 1) < FAINTEST),
  ...each("scale zoom", shrinks),
  ...each("width height max-width max-height inline-size block-size max-inline-size max-block-size", squeezes),
  ...each("line-height", (value, style) => pixels(value, 1) < FAINTEST && isClipped(style)),
  ...each("left top right bottom inset inset-inline-start inset-block-start translate padding-left x y", shifts),
  ...each("margin margin-left margin-top margin-inline margin-inline-start margin-block-start", shifts),
  ...each("text-indent", (value) => isAway(length(value))),
  ...each("rotate", (value) => /^[xy] /.test(value) && isEdgeOn(value.slice(2))),
  ...each("clip", calling([/^rect$/, isFlat])),
  ...each(
    "clip-path",
    calling(
      [/^inset$/, isAllInset],
      [/^rect$/, isFlat],
      [/^polygon$/, isLine],
      [/^(?:circle|ellipse)$/, ([radius]) => length(radius) < LEGIBLE],
    ),
  ),
  ...each("filter", calling([/^opacity$/, ([share]) => isFaint(share)], [/^blur$/, ([by]) => length(by) >= 8])),
  ...each(
    "transform",
    calling(
      [/^scale(?:[xy]|3d)?$/, (list) => list.slice(0, 2).some(isFaint)],
      [/^translate(?:[xy]|3d)?$/, (list) => list.some(movesAway)],
      [/^rotate[xy]$/, ([angle]) => isEdgeOn(angle)],
      [/^matrix$/, isCollapsed],
    ),
  ),
]);

export function removes(name: string, value: string, style: Style): boolean {
  return TESTS.get(name)?.(value, style) === true;
}

export function isRemoved(style: Style): boolean {
  for (const [name, value] of style) if (removes(name, value, style)) return true;
  return false;
}
