// Whether the text in an element can be seen, from its name, its attributes and its style.
import { HIDINGS, type Hiding } from "../../passage";
import { BLACK, colourOf, contrasts, WHITE, type Colour } from "../css/old/colours";
import { cascade, declarationsIn, substitute, withoutComments } from "../css/old/declarations";
import type { Declaration, Style, Variables } from "../css/old/declarations";
import { partsOf, pixels } from "../css/old/lengths";
import { FAINTEST, isRemoved, LEGIBLE, removes } from "../css/old/removal";
import type { Sheets, Traits } from "../css/old/sheets";
import { decodeReferences } from "../entities";
import type { Budget } from "../limits";
import type { Attribute } from "./tags";

/** What an element passes on to those within it. */
export interface Look {
  /** Set if nothing within can be seen, whatever it declares. */
  gone?: Hiding;
  invisible?: boolean;
  inSvg?: boolean;
  opacity: number;
  /** In pixels. */
  fontSize: number;
  /** Absent if it is not known. */
  colour?: Colour;
  /** Absent if it is an image. */
  background?: Colour;
  /** The background shows through the letters, as in a heading with a gradient. */
  painted?: boolean;
  variables?: Variables;
  /** Only where there are style sheets. */
  traits?: Traits;
}

export const PAGE: Look = { opacity: 1, fontSize: 16, colour: BLACK, background: WHITE };

const INERT = new Set([
  ..."template script style title iframe noembed noframes noscript datalist rp".split(" "),
  ..."video audio canvas meter progress mphantom annotation".split(" "),
]);
const INERT_IN_SVG = new Set(["desc", "metadata", "defs", "symbol"]);
/** Each makes its text a sixth smaller, and GitHub keeps them where it strips all styles. */
const SMALLER = new Set(["sub", "sup", "small"]);
/** SVG takes these properties as attributes. */
const PRESENTATION = /^(?:display|visibility|(?:fill-)?opacity|font-size|fill|color|transform|x|y)$/;
/** A box that cuts off what does not fit. */
const CLIPPING: Style = new Map([["overflow", "hidden"]]);

/** True if a declaration hides text, or could together with others. */
function mayHide({ name, value }: Declaration): boolean {
  if (name === "visibility") return value !== "visible";
  if (name === "font-size") return pixels(value, PAGE.fontSize) < LEGIBLE;
  if (name === "color") return !contrasts(colourOf(value) ?? BLACK, WHITE);
  return /^(?:overflow|--)/.test(name) || value.includes("var(") || removes(name, value, CLIPPING);
}

function traitsOf(name: string, attributes: Map<string, string>): Set<string> {
  const traits = new Set([name, `#${attributes.get("id") ?? ""}`]);
  for (const [attribute, value] of attributes) traits.add(`[${attribute}`).add(`[${attribute}=${value}`);
  for (const it of attributes.get("class")?.split(/\s+/) ?? []) traits.add(`.${it}`);
  return traits;
}

/** What the browser's own style sheet and the attributes of old declare. */
function presentationOf(name: string, attributes: Map<string, string>, inSvg: boolean): Declaration[] {
  const declarations: Declaration[] = [];
  const declare = (name: string, value: string): void =>
    void declarations.push({ name, value: value.slice(0, 100).trim().toLowerCase(), important: false });
  if (SMALLER.has(name)) declare("font-size", "83%");
  if (name === "dialog" && !attributes.has("open")) declare("display", "none");
  for (const [attribute, value] of attributes) {
    if (attribute === "hidden" && /^until-found$/i.test(value)) declare("content-visibility", "hidden");
    else if (attribute === "hidden" || attribute === "popover") declare("display", "none");
    else if (attribute === "bgcolor") declare("background", value);
    else if (inSvg ? PRESENTATION.test(attribute) : name === "font" && attribute === "color") declare(attribute, value);
  }
  return declarations;
}

function paint(look: Look, style: Style): void {
  const colour =
    style.get("-webkit-text-fill-color") ?? (look.inSvg ? style.get("fill") : undefined) ?? style.get("color");
  if (colour && !/^(?:inherit|unset|currentcolor)$/.test(colour)) look.colour = colourOf(colour);
  const background = style.get("background-image") ?? style.get("background");
  if (background) {
    const behind = background === "currentcolor" ? look.colour : colourOf(background);
    if (!(behind && behind.alpha < 0.5)) look.background = behind;
  }
  if (style.get("background-clip") === "text") look.painted = look.background === undefined;
}

function restyle(look: Look, style: Style): void {
  const visibility = style.get("visibility");
  if (visibility === "visible" || visibility === "initial") look.invisible = false;
  else if (visibility === "hidden" || visibility === "collapse") look.invisible = true;
  const opacity = pixels(style.get("opacity"), 1);
  if (opacity < 1) look.opacity *= opacity;
  const font = partsOf(style.get("font") ?? "").find((part) => /^(?:0$|[\d.]+[a-z%])/.test(part));
  const fontSize = pixels(style.get("font-size") ?? font, look.fontSize);
  if (fontSize >= 0) look.fontSize = fontSize;
  paint(look, style);
}

export function lookOf(name: string, written: Attribute[], outer: Look, sheets: Sheets, budget: Budget): Look {
  if (outer.gone === HIDINGS.element) return outer;
  const inSvg = name === "svg" || (outer.inSvg === true && name !== "foreignObject");
  const inert = INERT.has(name) || (inSvg && INERT_IN_SVG.has(name));
  const look = { ...outer, inSvg, gone: outer.gone ?? (inert ? HIDINGS.inert : undefined) };
  const attributes = new Map<string, string>();
  // Of two attributes with one name, the first counts.
  for (const { name, value = "" } of written) if (!attributes.has(name)) attributes.set(name, decodeReferences(value));
  const declarations = presentationOf(name, attributes, inSvg);
  look.traits = sheets.empty ? undefined : { own: traitsOf(name, attributes), outer: outer.traits };
  const inline = attributes.get("style") ?? "";
  budget.spend(10 * (inline.length + written.length + (look.traits?.own.size ?? 0)));
  if (declarations.length === 0 && !look.traits && inline === "") return look;
  const style = cascade(
    declarations.concat(
      look.traits ? sheets.matching(look.traits, mayHide) : [],
      declarationsIn(withoutComments(inline)),
    ),
    mayHide,
  );
  look.variables = substitute(style, outer.variables, budget);
  restyle(look, style);
  if (!look.gone && (look.opacity < FAINTEST || isRemoved(style))) look.gone = HIDINGS.element;
  return look;
}

/** How text with this look is hidden, if it is. */
export function hidingOf({ gone, invisible, fontSize, colour, background, painted }: Look): Hiding | undefined {
  const blends = colour && !painted && (background ? !contrasts(colour, background) : colour.alpha < FAINTEST);
  return gone ?? (invisible || fontSize < LEGIBLE || blends ? HIDINGS.element : undefined);
}
