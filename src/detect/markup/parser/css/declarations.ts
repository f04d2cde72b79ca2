// The declarations that bear on whether text is seen: shorthands taken apart, and without those that a browser drops.
import type { Budget } from "../limits";
import { colourOf } from "./colours";
import { callOf, partsOf, pixels, stepsToRead } from "./lengths";
import { isBlank, nameOf, spell, type Statement } from "./syntax";
import { matrixOf } from "./transforms";

export interface Declaration {
  name: string;
  value: string;
  important?: boolean;
  /** The value is that of this shorthand, which cannot be taken apart before its variables are known. */
  shorthand?: string;
}

type Test = (value: string) => boolean;

export const KEYWORD = /^(?:inherit|initial|unset|revert|revert-layer)$/;
export const FONT_SIZES = new Map(
  Object.entries({
    ...{ "xx-small": "9px", "x-small": "10px", small: "13px", medium: "16px", large: "18px", "x-large": "24px" },
    ...{ "xx-large": "32px", "xxx-large": "48px", smaller: "83%", larger: "120%" },
  }),
);
/** Of a value, once its blanks are squeezed. */
export const LONGEST_VALUE = 2000;
const IMPORTANT = /! ?important$/;
const DISPLAY =
  /^(?:none|contents|block|inline|flow|flow-root|list-item|ruby|ruby-text|math|(?:inline-)?(?:block|flex|grid|table)|table-(?:row|cell|caption|column|(?:row|column|header|footer)-group)|-webkit-(?:inline-)?(?:box|flex))$/;
const IMAGE = /^(?:url|image-set|[a-z-]{0,30}gradient)\(/;
const BACKGROUND_WORD =
  /^(?:none|(?:no-)?repeat(?:-[xy])?|space|round|scroll|fixed|local|top|left|right|bottom|center|cover|contain|auto|text|(?:border|padding|content)-box)$/;

const any: Test = () => true;
const oneOf =
  (words: string, other?: Test): Test =>
  (value) =>
    words.split(" ").includes(value) || other?.(value) === true;
const all =
  (test: Test): Test =>
  (value) =>
    partsOf(value).every(test);
const calls = (names: RegExp): Test => oneOf("none", (value) => names.test(callOf(partsOf(value)[0] ?? "")?.[0] ?? ""));
const isNumber: Test = (value) => !Number.isNaN(pixels(value));
/** Only zero needs no unit. */
const isLength: Test = (value) => isNumber(value) && !Number(value);
const isShare: Test = (value) => isNumber(value) && !/[a-z]$/.test(value);
const isColour: Test = (value) => colourOf(value) !== undefined;
const isPaint = oneOf("none context-fill context-stroke", (value) => value.startsWith("url(") || isColour(value));
const isSize: Test = (value) => isLength(value) && !value.startsWith("-");

const each = <T>(names: string, what: T): [string, T][] => names.split(" ").map((name) => [name, what]);
const SIDES = ["top", "right", "bottom", "left"];

/** The properties that are followed, each with a test of its values. */
const PROPERTIES = new Map<string, Test>([
  ...each(
    "display",
    all((part) => DISPLAY.test(part)),
  ),
  ...each("visibility", oneOf("visible hidden collapse")),
  ...each("content-visibility", oneOf("visible hidden auto")),
  ...each("backface-visibility", oneOf("visible hidden")),
  ...each("position", oneOf("static relative absolute fixed sticky")),
  ...each("overflow-x overflow-y", oneOf("visible hidden clip scroll auto overlay")),
  ...each("opacity fill-opacity stroke-opacity", isShare),
  ...each("zoom scale", oneOf("normal none", all(isShare))),
  ...each("color background-color text-fill-color text-stroke-color", isColour),
  ...each("fill stroke", isPaint),
  ...each("font-size", (value: string) => FONT_SIZES.has(value) || isSize(value)),
  ...each("line-height stroke-width text-stroke-width", oneOf("normal thin medium thick", isNumber)),
  ...each("width height min-width min-height", oneOf("auto min-content max-content fit-content stretch", isSize)),
  ...each("max-width max-height", oneOf("none min-content max-content fit-content stretch", isSize)),
  ...each(SIDES.flatMap((side) => [side, `margin-${side}`, `padding-${side}`]).join(" "), oneOf("auto", isLength)),
  ...each("text-indent translate", oneOf("none", all(isLength))),
  ...each("transform", (value: string) => matrixOf(value) !== undefined),
  ...each("clip", oneOf("auto", calls(/^rect$/))),
  ...each("clip-path", calls(/^(?:inset|rect|xywh|polygon|circle|ellipse|path|url)$/)),
  ...each(
    "filter",
    calls(/^(?:blur|brightness|contrast|drop-shadow|grayscale|hue-rotate|invert|opacity|saturate|sepia|url)$/),
  ),
  ...each(
    "background-image mask-image",
    oneOf("none", (value) => IMAGE.test(value)),
  ),
  ...each("all", (): boolean => false),
  ...each("float contain rotate text-shadow box-shadow background-clip color-scheme text-anchor mix-blend-mode", any),
  ...each("animation-name animation-fill-mode animation-iteration-count", any),
]);

const ALIASES = new Map(
  Object.entries({
    ...{ "inline-size": "width", "block-size": "height", "max-inline-size": "max-width" },
    ...{ "max-block-size": "max-height", mask: "mask-image" },
  }),
);
for (const [logical, side] of Object.entries({
  "block-start": 0,
  "inline-end": 1,
  "block-end": 2,
  "inline-start": 3,
})) {
  ALIASES.set(`inset-${logical}`, SIDES[side] as string);
  for (const box of ["margin", "padding"]) ALIASES.set(`${box}-${logical}`, `${box}-${SIDES[side]}`);
}

interface Shorthand {
  names: string[];
  split: (parts: string[]) => (string | undefined)[];
}

const sides = (prefix: string, ...which: number[]): Shorthand => ({
  names: which.map((side) => prefix + SIDES[side]),
  split: ([top, right = top, bottom = top, left = right]) => [top, right, bottom, left],
});

const SHORTHANDS = new Map<string, Shorthand>([
  ...Object.entries({ inset: "", margin: "margin-", padding: "padding-" }).flatMap(
    ([name, prefix]): [string, Shorthand][] => [
      [name, sides(prefix, 0, 1, 2, 3)],
      [`${name}-block`, sides(prefix, 0, 2)],
      [`${name}-inline`, sides(prefix, 3, 1)],
    ],
  ),
  ...Object.entries<Shorthand>({
    overflow: { names: ["overflow-x", "overflow-y"], split: ([x, y = x]) => [x, y] },
    font: {
      names: ["font-size"],
      // A family must follow the size.
      split: (parts) => [parts.slice(0, -1).find((part) => FONT_SIZES.has(part) || isSize(part))],
    },
    background: {
      names: ["background-color", "background-image", "background-clip"],
      split: (parts) =>
        parts.every((part) => BACKGROUND_WORD.test(part) || IMAGE.test(part) || isLength(part) || isColour(part))
          ? [
              parts.find(isColour) ?? "transparent",
              parts.filter((part) => IMAGE.test(part)).join() || "none",
              parts.includes("text") ? "text" : "border-box",
            ]
          : [],
    },
    "text-stroke": {
      names: ["text-stroke-width", "text-stroke-color"],
      split: (parts) => [parts.find((part) => !isColour(part)) ?? "0", parts.find(isColour) ?? "currentcolor"],
    },
    animation: {
      names: ["animation-name", "animation-fill-mode", "animation-iteration-count"],
      // Each of them looks for its own words.
      split: (parts) => Array<string>(3).fill(parts.join()),
    },
  }),
]);

export function isFollowed(name: string): boolean {
  return PROPERTIES.has(name) || SHORTHANDS.has(name);
}

/** What a declaration sets. Nothing if a browser would drop it, or if it has no bearing. */
export function longhands(name: string, value: string, important?: boolean): Declaration[] {
  if (name.startsWith("--")) return [{ name, value, important }];
  if (value === "" || !isFollowed(name)) return [];
  const shorthand = SHORTHANDS.get(name);
  if (KEYWORD.test(value) || value.includes("var("))
    return (
      shorthand?.names.map((it) => ({ name: it, value, important, shorthand: name })) ?? [{ name, value, important }]
    );
  const values = shorthand?.split(partsOf(value)) ?? [value];
  const set = (shorthand?.names ?? [name]).map((it, i) => ({ name: it, value: values[i] ?? "", important }));
  return set.every((it) => it.value !== "" && PROPERTIES.get(it.name)?.(it.value)) ? set : [];
}

export function declarationsOf(statements: Statement[], budget?: Budget): Declaration[] {
  return statements.flatMap(({ head, block }) => {
    const colon = head.findIndex((token, i) => i > 0 && !isBlank(token));
    if (block || head[0]?.kind !== "ident" || head[colon]?.kind !== "colon") return [];
    const written = nameOf(head[0]).replace(/^-webkit-/, "");
    const name = ALIASES.get(written) ?? written;
    if (!name.startsWith("--") && !isFollowed(name)) return [];
    const value = spell(head.slice(colon + 1));
    if (!name.startsWith("--")) budget?.spend(stepsToRead(value.slice(0, LONGEST_VALUE)));
    return longhands(name, value.replace(IMPORTANT, "").slice(0, LONGEST_VALUE).trim(), IMPORTANT.test(value));
  });
}
