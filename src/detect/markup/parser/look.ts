// Whether the text in an element can be seen, from its name, its attributes and its style.
import { HIDINGS, type Hiding } from "../passage";
import { declare, type Sheets, type Style } from "./css";
import { colourOf, contrasts, WHITE, type Colour } from "./colours";
import { decodeReferences } from "./entities";
import type { Tag } from "./tags";

/** What an element passes on to those within it. */
export interface Look {
  /** Set if nothing within can be seen, whatever it declares. */
  gone?: Hiding;
  invisible?: boolean;
  /** In pixels. */
  fontSize: number;
  /** Absent while it is the reader's own. */
  colour?: Colour;
  /** Absent if it is an image. */
  background?: Colour;
}

export const PAGE: Look = { fontSize: 16, background: WHITE };

const INERT = new Set(
  "template script style title iframe noembed noframes noscript datalist rp video audio canvas meter progress".split(
    " ",
  ),
);
const INERT_IN_SVG = new Set(["desc", "metadata", "defs", "symbol"]);
const PIXELS: Record<string, number> = {
  "": 1,
  px: 1,
  pt: 4 / 3,
  pc: 16,
  in: 96,
  cm: 38,
  mm: 3.8,
  rem: 16,
  vw: 12,
  vh: 8,
};
/** No letter can be made out below this size, in pixels. */
const LEGIBLE = 4;
/** Text that is moved this many pixels up or left, or ten times as far down or right, has left the window. */
const FAR = 500;
const SHIFTS = ["left", "top", "margin-left", "margin-top", "margin", "inset", "text-indent", "translate"];
/** SVG takes these as attributes, and `font` and `td` take the last two. */
const PRESENTATION = new Set([
  "display",
  "visibility",
  "opacity",
  "font-size",
  "fill",
  "fill-opacity",
  "color",
  "bgcolor",
]);

/** A length in pixels, or NaN. `whole` is what 100% is. */
function pixels(value: string | undefined, em: number, whole = em): number {
  const match = /^(?:calc\(\s*)?([+-]?(?:\d+\.?\d*|\.\d+)(?:e[+-]?\d+)?)([a-z%]*)/.exec(value?.slice(0, 40) ?? "");
  if (!match) return NaN;
  const unit = match[2] ?? "";
  return Number(match[1]) * (unit === "%" ? whole / 100 : /^(?:em|ex|ch)$/.test(unit) ? em : (PIXELS[unit] ?? 8));
}

function isRemoved(style: Style): boolean {
  const get = (name: string): string => style.get(name)?.slice(0, 200) ?? "";
  const size = (name: string): number => pixels(style.get(name), 16, 1000);
  const away = (distance: number): boolean => distance <= -FAR || distance >= 10 * FAR;
  const argumentsOf = (value: string, name: string): string[] =>
    new RegExp(String.raw`${name}[xy]?\(([^)]*)`)
      .exec(value)?.[1]
      ?.trim()
      .split(/[\s,]+/) ?? [];
  const transform = get("transform");
  const clipped = /hidden|clip|auto|scroll/.test(get("overflow") + get("overflow-x") + get("overflow-y"));
  return (
    get("display") === "none" ||
    get("content-visibility") === "hidden" ||
    ["opacity", "fill-opacity", "scale", "zoom"].some((name) => Math.abs(pixels(style.get(name), 1)) < 0.1) ||
    (clipped && ["width", "height", "max-width", "max-height"].some((name) => size(name) < LEGIBLE)) ||
    SHIFTS.some((name) => away(size(name))) ||
    ["right", "bottom"].some((name) => away(-size(name))) ||
    /^rect\((?:[01](?:px)?[\s,)]+){4}/.test(get("clip")) ||
    /^(?:inset\(\s*(?:[5-9]\d|100)%|circle\(\s*0[a-z%]*[\s)]|polygon\((?:0[a-z%]*[\s,)]+)+$)/.test(get("clip-path")) ||
    /opacity\(\s*0?\.?0\d*%?\s*\)/.test(get("filter")) ||
    (transform !== "" &&
      (argumentsOf(transform, "scale").some((factor) => Math.abs(pixels(factor, 1)) < 0.1) ||
        argumentsOf(transform, "translate").some((distance) => away(pixels(distance, 16, 1000)))))
  );
}

function styleOf({ name, attributes }: Tag, inSvg: boolean, sheets: Sheets): Style {
  const style: Style = new Map();
  const traits = new Set([name]);
  let inline: string | undefined;
  for (const attribute of attributes) {
    // Of two attributes with one name, the first counts.
    if (traits.has(`[${attribute.name}`)) continue;
    traits.add(`[${attribute.name}`);
    const value = (): string => decodeReferences(attribute.value ?? "");
    if (attribute.name === "style") inline = value();
    else if (attribute.name === "id") traits.add(`#${value()}`);
    else if (attribute.name === "class") for (const it of value().split(/\s+/, 1000)) traits.add(`.${it}`);
    else if (PRESENTATION.has(attribute.name) && (inSvg || attribute.name === "bgcolor" || name === "font"))
      style.set(attribute.name.replace("bgcolor", "background"), value().trim().toLowerCase());
  }
  if (traits.has("[hidden") || traits.has("[popover") || (name === "dialog" && !traits.has("[open")))
    style.set("display", "none");
  sheets.apply(style, traits);
  return inline === undefined ? style : declare(style, inline);
}

export function lookOf(name: string, tag: Tag | undefined, outer: Look, inSvg: boolean, sheets: Sheets): Look {
  if (outer.gone === HIDINGS.element) return outer;
  const inert = INERT.has(name) || (inSvg && INERT_IN_SVG.has(name));
  const plain = inert && !outer.gone ? { ...outer, gone: HIDINGS.inert } : outer;
  if (!tag || (tag.attributes.length === 0 && sheets.empty && name !== "dialog")) return plain;
  const style = styleOf(tag, inSvg, sheets);
  if (style.size === 0) return plain;
  const look = { ...plain };
  if (!outer.gone && !inert && isRemoved(style))
    look.gone = tag.attributes.length > 0 || name !== "dialog" ? HIDINGS.element : HIDINGS.inert;
  const visibility = style.get("visibility");
  if (visibility)
    look.invisible = /^(?:hidden|collapse)$/.test(visibility) || (outer.invisible && visibility !== "visible");
  const font = /(?:^|\s)(0|[\d.]+[a-z%]+)(?=[\s/])/.exec(style.get("font")?.slice(0, 200) ?? "")?.[1];
  const fontSize = pixels(style.get("font-size") ?? font, outer.fontSize);
  if (fontSize >= 0) look.fontSize = fontSize;
  const colour = style.get("-webkit-text-fill-color") ?? (inSvg ? style.get("fill") : undefined) ?? style.get("color");
  if (colour) look.colour = colourOf(colour) ?? (colour === "inherit" ? outer.colour : undefined);
  const background = style.get("background-color") ?? style.get("background") ?? style.get("background-image");
  if (background && background !== "none") {
    const paint = colourOf(background);
    if (paint?.alpha !== 0) look.background = paint;
  }
  return look;
}

/** How text with this look is hidden, if it is. */
export function hidingOf({ gone, invisible, fontSize, colour, background }: Look): Hiding | undefined {
  const blends = colour !== undefined && background !== undefined && !contrasts(colour, background);
  return gone ?? (invisible || fontSize < LEGIBLE || blends ? HIDINGS.element : undefined);
}
