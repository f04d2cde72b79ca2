// The formatting in a Word file that decides whether text is seen.
import { contrasts, UNKNOWN, type Colour } from "../markup/parser/css/colours";
import type { XmlElement } from "./xml";

/** Of a run, a paragraph, a cell, a table or a style. What is absent comes from further out. */
export interface Formatting {
  /** The id of its style, or of the one that it is based on. */
  style?: string;
  hidden?: boolean;
  /** In points. */
  size?: number;
  /** The letters' width, in percent. */
  width?: number;
  /** Word makes the automatic colour stand out from what is behind it. */
  colour?: Colour | "automatic";
  unfilled?: boolean;
  highlight?: Colour;
  shading?: Colour;
}

/** As for a page, whose smallest legible size is 4 pixels. */
const TINY = { points: 3, percent: 10 };
// prettier-ignore
const NAMED = new Map(Object.entries({
  white: "ffffff", black: "000000", red: "ff0000", green: "00ff00", blue: "0000ff", yellow: "ffff00", cyan: "00ffff",
  magenta: "ff00ff", darkRed: "800000", darkGreen: "008000", darkBlue: "000080", darkYellow: "808000", darkCyan: "008080",
  darkMagenta: "800080", darkGray: "808080", lightGray: "c0c0c0",
}));

export function colourOf(value = ""): Colour | undefined {
  const hex = NAMED.get(value) ?? value;
  if (!/^[\da-f]{6}$/i.test(hex)) return undefined;
  const [r = 0, g = 0, b = 0] = [0, 2, 4].map((at) => parseInt(hex.slice(at, at + 2), 16));
  return { r, g, b, a: 1 };
}

function shadingOf(element: XmlElement): Colour | undefined {
  const pattern = element.attribute("val") ?? "clear";
  if (pattern === "solid") return colourOf(element.attribute("color")) ?? colourOf("black");
  return pattern === "clear" ? colourOf(element.attribute("fill")) : pattern === "nil" ? undefined : UNKNOWN;
}

function inkOf(element: XmlElement): Formatting["colour"] {
  // A theme's colour beats the one that is spelled out.
  const isPaper =
    /^(?:background|light)1$/.test(element.attribute("themeColor") ?? "") && !element.attribute("themeShade");
  return colourOf(isPaper ? "white" : element.attribute("val")) ?? "automatic";
}

/** Adds what a child of `rPr`, `pPr`, `tcPr` or `tblPr` says. */
export function applyProperty(formatting: Formatting, element: XmlElement): void {
  const { name, isWord, parent } = element;
  if (name === "noFill" && parent?.name === "textFill") formatting.unfilled = true;
  if (!isWord || !parent || !/^(?:rPr|pPr|tcPr|tblPr|style)$/.test(parent.name)) return;
  // These are for the paragraph's mark, or are what a tracked change replaced.
  if ((parent.name === "rPr" && parent.parent?.name === "pPr") || parent.parent?.name.endsWith("Change")) return;
  const value = element.attribute("val");
  if (/^(?:rStyle|pStyle|tblStyle|basedOn)$/.test(name)) formatting.style = value;
  else if (name === "shd") assign(formatting, "shading", shadingOf(element));
  else if (parent.name !== "rPr") return;
  else if (name === "vanish") formatting.hidden = !/^(?:0|false|off)$/.test(value ?? "");
  else if (name === "sz") formatting.size = parseFloat(value ?? "") / (value?.endsWith("pt") ? 1 : 2);
  else if (name === "w") formatting.width = parseFloat(value ?? "");
  else if (name === "color") formatting.colour = inkOf(element);
  else if (name === "highlight") assign(formatting, "highlight", colourOf(value));
}

function assign(formatting: Formatting, name: "shading" | "highlight", colour: Colour | undefined): void {
  if (colour) formatting[name] = colour;
}

export function isSeen(
  { hidden, size, width, colour, unfilled, highlight, shading }: Formatting,
  page: Colour,
): boolean {
  if (hidden || unfilled || (size ?? NaN) <= TINY.points || (width ?? NaN) < TINY.percent) return false;
  return colour === undefined || colour === "automatic" || contrasts(colour, highlight ?? shading ?? page);
}
