// What the browser's own style sheet and an element's attributes declare.
import { setOf } from "../../../text";
import { ELSEWHERE } from "../css/cascade";
import { colourOf } from "../css/colours";
import { longhands, type Declaration } from "../css/declarations";
import { hidingClass } from "../css/utilities";
import type { Node } from "./nodes";

/** Their content is never displayed. */
export const INERT = setOf(`template script style title iframe noembed noframes noscript datalist rp video audio canvas
  meter progress mphantom annotation`);
/** These run in a line of text, as does any element that a browser does not know. */
export const INLINE =
  setOf(`a abbr b bdi bdo big cite code data del dfn em font i ins kbd label mark q s samp small span
  strike strong sub sup time tt u var`);
const CONTROLS = setOf("button input select textarea");
/** Each makes its text a sixth smaller, and GitHub keeps them where it strips all styles. */
const SMALLER = setOf("sub sup small");
const STYLED = new Set([...CONTROLS, ...SMALLER, "dialog", "mark"]);
/** SVG takes these properties as attributes, and lengths there need no unit. */
const PRESENTATION =
  setOf(`display visibility opacity color font-size fill fill-opacity stroke stroke-opacity stroke-width
  transform text-anchor clip-path filter`);

/** True for an attribute that may hide an element's text. */
export function isStyling(node: Node, attribute: string): boolean {
  if (attribute === "class") return hidingClass(node.classes) !== undefined;
  return /^(?:style|hidden|popover|bgcolor)$/.test(attribute) || PRESENTATION.has(attribute);
}

export function defaultsOf(node: Node, inSvg: boolean): Declaration[] {
  const { name } = node;
  const declarations: Declaration[] = [];
  if (node.attributes.size === 0 && !STYLED.has(name)) return declarations;
  const declare = (name: string, value: string): void => void declarations.push({ name, value });
  const declareColour = (name: string, value: string): void =>
    declare(name, [value, `#${value}`].find((it) => colourOf(it)) ?? ELSEWHERE);
  if (SMALLER.has(name)) declare("font-size", "83%");
  else if (name === "dialog" && node.attribute("open") === undefined) declare("display", "none");
  else if (name === "mark" || CONTROLS.has(name)) {
    declare("color", "initial");
    declare("background-color", name === "mark" ? "mark" : "buttonface");
    if (name !== "mark") declare("font-size", "13px");
  }
  for (const [attribute, written] of node.attributes) {
    const value = (): string => written.slice(0, 1000).trim().toLowerCase().replace(/\s+/g, " ");
    if (inSvg) {
      if (!PRESENTATION.has(attribute)) continue;
      const unit = attribute === "font-size" && Number(value()) ? "px" : "";
      declarations.push(...longhands(attribute, value() + unit));
    } else if (attribute === "hidden" && value() === "until-found") declare("content-visibility", "hidden");
    else if (attribute === "hidden" || attribute === "popover") declare("display", "none");
    else if (attribute === "href" && name === "a") declare("color", "linktext");
    else if (attribute === "bgcolor") declareColour("background-color", value());
    else if (attribute === "background") declare("background-image", "url()");
    else if (attribute === (name === "font" ? "color" : name === "body" && "text")) declareColour("color", value());
    else if (attribute === "size" && name === "font") declare("font-size", "medium");
  }
  return declarations;
}
