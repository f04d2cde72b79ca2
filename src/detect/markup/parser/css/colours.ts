// CSS colours, as far as it takes to see that text has the colour of what is behind it.
import { callOf, partsOf, pixels } from "./lengths";
import { libraries } from "./syntax";

/** Red, green and blue from 0 to 255, and opacity from 0 to 1. */
export interface Colour {
  r: number;
  g: number;
  b: number;
  a: number;
}

const grey = (level: number, a = 1): Colour => ({ r: level, g: level, b: level, a });

export const WHITE = grey(255);
export const BLACK = grey(0);
export const CLEAR = grey(0, 0);
/** An image, a gradient, or a colour from elsewhere. Everything contrasts with it. */
export const UNKNOWN = grey(NaN);

const SYSTEM = new Map(
  Object.entries({
    ...{ canvas: WHITE, field: WHITE, window: WHITE, buttonface: grey(239), highlighttext: WHITE },
    ...{ canvastext: BLACK, fieldtext: BLACK, windowtext: BLACK, buttontext: BLACK, graytext: grey(128) },
    ...{
      linktext: { r: 0, g: 0, b: 238, a: 1 },
      highlight: UNKNOWN,
      accentcolor: UNKNOWN,
      mark: { r: 255, g: 255, b: 0, a: 1 },
      transparent: CLEAR,
    },
  }),
);
/** Each function's channels as colord names them, with what 100% is. */
const CHANNELS = new Map<string, Record<string, number>>([
  ["rgb", { r: 255, g: 255, b: 255 }],
  ["hsl", { h: 360, s: 100, l: 100 }],
  ["hwb", { h: 360, w: 100, b: 100 }],
  ["lab", { l: 100, a: 125, b: 125 }],
  ["lch", { l: 100, c: 150, h: 360 }],
  ["oklab", { l: 1, a: 0.4, b: 0.4 }],
  ["oklch", { l: 1, c: 0.4, h: 360 }],
]);
/** Of 255, in the channel that differs most. */
const FAINT = 24;

const share = (part = "1"): number => Math.min(1, Math.max(0, pixels(part)));

/** The one colour laid over the other. */
export function over(top: Colour, behind: Colour): Colour {
  if (top.a === 1 || top.a === 0) return top.a === 1 ? top : behind;
  const mix = (channel: keyof Colour): number => top[channel] * top.a + behind[channel] * (1 - top.a);
  return { r: mix("r"), g: mix("g"), b: mix("b"), a: 1 };
}

export function contrasts(ink: Colour, behind: Colour, opacity = 1): boolean {
  const differs = (channel: keyof Colour): boolean => {
    const distance = Math.abs(ink[channel] - behind[channel]);
    return (Number.isNaN(distance) ? 255 : distance) * ink.a * opacity > FAINT;
  };
  return differs("r") || differs("g") || differs("b");
}

function mixOf(inner: string, current: Colour): Colour | undefined {
  const [one, other] = partsOf(inner, ",")
    .slice(-2)
    .map((it) => {
      const parts = partsOf(it);
      const weight = parts.find((part) => part.endsWith("%"));
      return {
        colour: colourOf(parts.find((part) => part !== weight) ?? "", current),
        weight: weight && share(weight),
      };
    });
  if (!one?.colour || !other?.colour) return undefined;
  const weight =
    typeof one.weight === "number" ? one.weight : typeof other.weight === "number" ? 1 - other.weight : 0.5;
  const a = one.colour.a * weight + other.colour.a * (1 - weight);
  return a === 0 ? CLEAR : { ...over({ ...one.colour, a: (one.colour.a * weight) / a }, other.colour), a };
}

function colourOfCall(name: string, inner: string, current: Colour): Colour | undefined {
  if (name === "color-mix") return mixOf(inner, current);
  if (name === "light-dark") return colourOf(partsOf(inner, ",")[0] ?? "", current);
  const parts = partsOf(inner).map((part) => (part === "none" ? "0" : part));
  const channels = name === "color" ? { r: 1, g: 1, b: 1 } : CHANNELS.get(name.replace(/^(rgb|hsl)a$/, "$1"));
  if (!channels) return undefined;
  if (parts[0] === "from") {
    const same = parts.slice(2, 5).join() === Object.keys(channels).join();
    const colour = (same && colourOf(parts[1] ?? "", current)) || UNKNOWN;
    return { ...colour, a: Number.isNaN(share(parts[5])) ? colour.a : share(parts[5]) };
  }
  if (name === "color") parts.shift();
  const values = Object.entries(channels).map(([channel, whole], i) => [channel, pixels(parts[i], whole)] as const);
  const a = share(parts[3]);
  if (parts.length > 4 || Number.isNaN(a) || values.some(([, value]) => Number.isNaN(value))) return undefined;
  const scaled = values.map(([channel, value]) => [channel, name === "color" ? 255 * value : value]);
  // colord tells `oklab` from `lab` by this flag.
  const input: unknown = { ...Object.fromEntries(scaled), ok: name.startsWith("ok") };
  return {
    ...libraries()
      .colord(input as Colour)
      .toRgb(),
    a,
  };
}

/** Nothing for what is no colour. */
export function colourOf(value: string, current = BLACK): Colour | undefined {
  if (value === "currentcolor") return current;
  const call = callOf(value);
  if (call) return colourOfCall(...call, current);
  if (SYSTEM.has(value) || !/^(?:#[\da-f]{3,8}|[a-z]{3,20})$/.test(value)) return SYSTEM.get(value);
  const colour = libraries().colord(value);
  return colour.isValid() ? colour.toRgb() : undefined;
}
