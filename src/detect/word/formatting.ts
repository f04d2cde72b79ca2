// The formatting in a Word file that decides whether text is seen.
import { contrasts, over, WHITE, type Colour } from "../markup/parser/css/colours";
import type { XmlElement } from "./xml";

/** Of a run, a paragraph, a cell, a table or a style. What is absent comes from further out. */
export interface Formatting {
  /** The id of its style, or of the one that it is based on. */
  style?: string;
  hidden?: boolean;
  /** In points. */
  size?: number;
  /** The run is marked as in a complex script, such as Arabic, and has the size for those. */
  complex?: boolean;
  complexSize?: number;
  /** The letters' width, in percent. */
  width?: number;
  /** Word makes the automatic colour stand out from what is behind it. */
  colour?: Colour | "automatic";
  unfilled?: boolean;
  highlight?: Colour;
  shading?: Colour;
}

export const CLEAR: Colour = { r: 0, g: 0, b: 0, a: 0 };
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

/** A theme's colour beats the one that is spelled out. */
function colourIn(element: XmlElement, own: string, theme: string, shade: string): Colour | undefined {
  const isPaper = /^(?:background|light)1$/.test(element.attribute(theme) ?? "") && !element.attribute(shade);
  return isPaper ? WHITE : colourOf(element.attribute(own));
}

/** A pattern in one colour covers a share of the fill. */
function shadingOf(element: XmlElement): Colour {
  const pattern = element.attribute("val") ?? "clear";
  const fill = colourIn(element, "fill", "themeFill", "themeFillShade");
  if (pattern === "nil" || pattern === "clear") return (pattern === "clear" && fill) || CLEAR;
  const percent = pattern === "solid" ? 100 : Number(/^pct(\d+)$/.exec(pattern)?.[1] ?? 50);
  const ink = colourIn(element, "color", "themeColor", "themeShade") ?? CLEAR;
  return over({ ...ink, a: percent / 100 }, fill ?? WHITE);
}

/** Since Word 2010, letters can have a fill that replaces their colour. */
function applyFill(formatting: Formatting, element: XmlElement): void {
  const { name, parent } = element;
  const value = element.attribute("val");
  const isSolid = (it?: XmlElement): boolean => it?.name === "solidFill" && it.parent?.name === "textFill";
  if (name === "noFill" && parent?.name === "textFill") formatting.unfilled = true;
  else if (isSolid(parent)) formatting.colour = value === "bg1" ? WHITE : (colourOf(value) ?? "automatic");
  else if (!isSolid(parent?.parent)) return;
  // This is its transparency, in thousandths of a percent. Whatever else stands here shades the colour.
  else if (name === "alpha") formatting.unfilled = Number(value) >= 90_000;
  else formatting.colour = "automatic";
}

/** Adds what a child of `rPr`, `pPr`, `tcPr` or `tblPr` says. */
export function applyProperty(formatting: Formatting, element: XmlElement): void {
  const { name, isWord, parent } = element;
  if (!isWord) return applyFill(formatting, element);
  if (!parent || !/^(?:rPr|pPr|tcPr|tblPr|style)$/.test(parent.name)) return;
  // These are for the paragraph's mark, or are what a tracked change replaced.
  if ((parent.name === "rPr" && parent.parent?.name === "pPr") || parent.parent?.name.endsWith("Change")) return;
  const value = element.attribute("val");
  const isOn = !/^(?:0|false|off)$/.test(value ?? "");
  const points = parseFloat(value ?? "") / (value?.endsWith("pt") ? 1 : 2);
  if (/^(?:rStyle|pStyle|tblStyle|basedOn)$/.test(name)) formatting.style = value;
  else if (name === "shd") formatting.shading = shadingOf(element);
  else if (parent.name !== "rPr") return;
  else if (name === "vanish") formatting.hidden = isOn;
  else if (name === "rtl" || name === "cs") formatting.complex = isOn;
  else if (name === "sz") formatting.size = points;
  else if (name === "szCs") formatting.complexSize = points;
  else if (name === "w") formatting.width = parseFloat(value ?? "");
  else if (name === "color") formatting.colour = colourIn(element, "val", "themeColor", "themeShade") ?? "automatic";
  else if (name === "highlight") formatting.highlight = colourOf(value) ?? CLEAR;
}

export function isSeen(formatting: Formatting, behind: Colour): boolean {
  const { hidden, size, complexSize, complex, width, colour, unfilled, highlight = CLEAR } = formatting;
  const points = (complex ? complexSize : size) ?? NaN;
  if (hidden || unfilled || points <= TINY.points || (width ?? NaN) < TINY.percent) return false;
  return colour === undefined || colour === "automatic" || contrasts(colour, over(highlight, behind));
}
