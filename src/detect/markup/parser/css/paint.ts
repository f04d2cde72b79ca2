// The colours of an element's letters, and of what is behind them.
import { ELSEWHERE, type Style } from "./cascade";
import { BLACK, CLEAR, colourOf, contrasts, over, UNKNOWN, WHITE, type Colour } from "./colours";
import { partsOf, pixels } from "./lengths";
import { stopsOf } from "./removal";

/** All of it is inherited. */
export interface Paint {
  colour: Colour;
  background: Colour;
  /** `-webkit-text-fill-color`, a shadow and an outline, as they are written. */
  fill?: string;
  shadow?: string;
  outline?: string;
  /** A background that shows through the letters, as in a heading with a gradient. */
  through?: Colour;
}

export const PAPER: Paint = { colour: BLACK, background: WHITE };

function colourIn(value: string, current: Colour): Colour {
  return value === "initial" ? BLACK : (colourOf(value, current) ?? UNKNOWN);
}

/** A gradient from a colour to the same is that colour. */
export function backgroundOf(style: Style, current: Colour): Colour {
  const [written = "initial", image = "none"] = [style.get("background-color"), style.get("background-image")];
  const colour = written === "initial" ? CLEAR : colourIn(written, current);
  if (image === "none" || image === "initial") return colour;
  const [first = UNKNOWN, ...rest] = stopsOf(image).map((stop) => colourIn(stop, current));
  if (rest.some((stop) => stop.a !== first.a || contrasts(stop, first))) return UNKNOWN;
  return first.a === 0 ? colour : first;
}

export function repaint(outer: Paint, style: Style): Paint {
  const paint = { ...outer };
  const colour = style.get("color");
  if (colour) paint.colour = colourIn(colour, outer.colour);
  paint.fill = style.get("text-fill-color") ?? outer.fill;
  paint.shadow = style.get("text-shadow") ?? outer.shadow;
  const width = style.get("text-stroke-width");
  if (width) paint.outline = pixels(width) === 0 ? undefined : (style.get("text-stroke-color") ?? "currentcolor");
  const background = backgroundOf(style, paint.colour);
  if (style.get("background-clip") === "text") paint.through = background;
  else paint.background = over(background, outer.background);
  const blend = style.get("mix-blend-mode");
  if (blend === "difference" || blend === "exclusion" || style.get("box-shadow")?.includes("inset"))
    paint.background = UNKNOWN;
  return paint;
}

/** True if the letters stand out from what is behind them. */
export function standsOut(
  { colour, background, fill, shadow = "none", outline, through }: Paint,
  opacity: number,
): boolean {
  const shadows = /^(?:none|initial)$/.test(shadow) ? [] : partsOf(shadow, ",");
  const inks = [
    fill === undefined || fill === "initial" ? "currentcolor" : fill,
    ...(outline ? [outline] : []),
    ...shadows.map((it) => partsOf(it).find((part) => part === ELSEWHERE || colourOf(part)) ?? "currentcolor"),
  ].map((ink) => colourIn(ink, colour));
  return [...inks, through ?? CLEAR].some((ink) => contrasts(ink, background, opacity));
}
