// Whether text in SVG is seen: painted, large enough, on the canvas, and not in the colour of the shape behind it.
import { setOf } from "../../../text";
import { HIDINGS, type Hiding } from "../../passage";
import type { Style } from "../css/cascade";
import { BLACK, CLEAR, colourOf, contrasts, over, UNKNOWN, type Colour } from "../css/colours";
import { DEFAULT_FONTS, pixels, stepsToRead, WINDOW, type Fonts } from "../css/lengths";
import type { Paint } from "../css/paint";
import { LEGIBLE, transformOf } from "../css/removal";
import { IDENTITY, multiply, shift, thinnest, type Matrix } from "../css/transforms";
import type { Node } from "../html/nodes";
import type { StyledPage } from "../html/styles";
import type { Budget } from "../limits";
import { areaOf, areaOfShape, EVERYWHERE, fit, holds, intersection, lengthOf, numbersIn, overlaps } from "./geometry";
import type { Area, Size } from "./geometry";

/** What an element of SVG passes on. */
export interface Pen {
  /** From its units to the screen's pixels. Absent where it moves, or is drawn by reference. */
  matrix?: Matrix;
  /** What 100% is. */
  view: Size;
  /** On the screen. */
  canvas: Area;
  /** What has been painted so far, the lowest first. */
  shapes: { area: Area; colour: Colour }[];
  /** The inherited properties that only SVG has. */
  style: Style;
  /** Where the next letter goes. Only within `text`. */
  cursor?: { x: number; y: number };
  /** It is drawn only if something refers to it. */
  defined?: boolean;
}

/** What SVG has in common with HTML. */
interface Surroundings {
  fonts: Fonts;
  opacity: number;
  scale: number;
  paint: Paint;
  invisible?: boolean;
  gone?: Hiding;
}

const DEFINITIONS = setOf("defs symbol marker pattern mask clippath");
const SHAPES = setOf("rect circle ellipse path polygon polyline line image use");
const DRAWN = new Set([...DEFINITIONS, ...SHAPES, ...setOf("svg g a switch text foreignobject")]);
const IN_TEXT = setOf("tspan textpath a");
const INHERITED = ["fill", "fill-opacity", "stroke", "stroke-opacity", "stroke-width", "text-anchor"];
const REFERENCE = /(?:^|url\(['"]?)#([^\s'")]{1,200})/g;
const BASE64 = /^ey[A-Za-z\d+/]+=*$/;
/** Of a letter, as a share of its font's size. */
const LETTER_WIDTH = 0.6;
/** A drawing that takes the size of its window can be enlarged this much. */
const ZOOM = 8;
/** Behind more shapes than these, the background is not known. */
const MOST_SHAPES = 200;

/** A `switch` draws the first child whose conditions hold. */
function isChoice(node: Node): boolean {
  const [language = "en", extension = "xhtml"] = [
    node.attribute("systemlanguage"),
    node.attribute("requiredextensions"),
  ];
  return DRAWN.has(node.name) && /\ben\b/.test(language) && extension.endsWith("xhtml");
}

/** A clipping path without a shape, or whose only one is a rectangle of no size. */
function isEmptyClip(clip: Node | null | undefined): boolean {
  if (clip?.name !== "clippath" || clip.children.length > 1) return false;
  const [shape] = clip.children;
  const isFlat = (it: Node): boolean => lengthOf(it, "width", 1) === 0 || lengthOf(it, "height", 1) === 0;
  // An animation within the shape may open it.
  return !shape || (shape.name === "rect" && shape.children.length === 0 && isFlat(shape));
}

function inkOf({ style }: Pen, part: "fill" | "stroke", current: Colour): Colour {
  const written = style.get(part) ?? "initial";
  if (written === "none" || (part === "stroke" && pixels(style.get("stroke-width")) === 0)) return CLEAR;
  const ink = written === "initial" ? (part === "fill" ? BLACK : CLEAR) : (colourOf(written, current) ?? UNKNOWN);
  const opacity = pixels(style.get(`${part}-opacity`));
  return opacity < 1 ? { ...ink, a: ink.a * Math.max(0, opacity) } : ink;
}

/** The size of an `svg` element in the page, in pixels. */
function portOf(node: Node, style: Style, box: number[] | undefined): Size {
  const [width = NaN, height = NaN] = ["width", "height"].map((name) => {
    const written = pixels(style.get(name), NaN);
    return style.has(name) ? written : lengthOf(node, name, NaN);
  });
  const [, , boxWidth = WINDOW.width, boxHeight = WINDOW.height] = box ?? [];
  if (!box) {
    // Within a page it has a size of its own, unless it asks for a share of the page.
    const orElse = (name: string, own: number, page: number): number =>
      node.parent && !node.attribute(name) && !node.attribute("class") && !style.has(name) ? own : page;
    return {
      width: width >= 0 ? width : orElse("width", 300, WINDOW.width),
      height: height >= 0 ? height : orElse("height", 150, 4 * WINDOW.height),
    };
  }
  const fluid = Math.max(WINDOW.width, Math.min(boxWidth, ZOOM * WINDOW.width));
  const across = width >= 0 ? width : height >= 0 ? (height * boxWidth) / boxHeight : fluid;
  return { width: across, height: height >= 0 ? height : (across * boxHeight) / boxWidth };
}

function enterViewport(node: Node, style: Style, pen: Pen, isRoot: boolean): void {
  const numbers = numbersIn(node.attribute("viewbox"));
  const [, , width = NaN, height = NaN] = numbers;
  const box = width > 0 && height > 0 ? numbers : undefined;
  const inner = (name: keyof Size): number =>
    node.attribute(name) ? lengthOf(node, name, pen.view[name]) : pen.view[name];
  const port = isRoot ? portOf(node, style, box) : { width: inner("width"), height: inner("height") };
  if (pen.matrix) {
    const [x, y] = isRoot
      ? [0, 0]
      : [lengthOf(node, "x", pen.view.width) || 0, lengthOf(node, "y", pen.view.height) || 0];
    const spills = (style.get("overflow-x") ?? node.attribute("overflow")) === "visible";
    const shown = spills
      ? areaOf(pen.matrix, x - 500, y - 500, { width: port.width + WINDOW.width, height: port.height + WINDOW.width })
      : areaOf(pen.matrix, x, y, port);
    pen.canvas = intersection(pen.canvas, shown);
    const aspect = node.attribute("preserveaspectratio")?.toLowerCase();
    pen.matrix = multiply(multiply(pen.matrix, shift(x, y)), box ? fit(box, port, aspect) : IDENTITY);
  }
  pen.view = box ? { width, height } : port;
}

export class Drawings {
  #referenced: Set<string> | undefined;
  #byId: Map<string | undefined, Node> | undefined;
  readonly #choices = new Map<Node, Node | undefined>();

  constructor(
    private readonly page: StyledPage,
    private readonly budget: Budget,
  ) {}

  /** @returns No pen where HTML takes over again. */
  enter(node: Node, style: Style, outer: Pen | undefined, look: Surroundings): { pen?: Pen; gone?: Hiding } {
    const { name, parent } = node;
    if (outer && !(outer.cursor ? IN_TEXT : DRAWN).has(name)) return { gone: HIDINGS.inert };
    if (parent?.name === "switch" && this.#choiceOf(parent) !== node) return { gone: HIDINGS.inert };
    const pen: Pen = outer
      ? { ...outer }
      : { matrix: IDENTITY, view: WINDOW, canvas: EVERYWHERE, shapes: [], style: new Map() };
    const own = INHERITED.flatMap((it): [string, string][] => (style.has(it) ? [[it, style.get(it) as string]] : []));
    if (own.length > 0) pen.style = new Map([...pen.style, ...own]);
    if (this.#targetOf(style.get("fill")) === null) pen.style.set("fill", "none");
    if (isEmptyClip(this.#targetOf(style.get("clip-path")))) return { pen, gone: HIDINGS.element };
    for (const value of pen.style.values()) this.budget.spend(stepsToRead(value));
    const moved = outer ? transformOf({ style, fonts: look.fonts, inline: false }) : IDENTITY;
    pen.matrix = pen.matrix && moved && multiply(pen.matrix, moved);
    if (DEFINITIONS.has(name)) pen.defined = true;
    if (pen.defined && this.#isReferenced(node)) {
      // Whatever refers to it gives it its place and its paint.
      Object.assign(pen, { defined: false, matrix: undefined, shapes: [{ area: EVERYWHERE, colour: UNKNOWN }] });
    }
    if (name === "svg") enterViewport(node, style, pen, !outer);
    else if (name === "foreignobject") return this.#leave(node, pen, look);
    else if (SHAPES.has(name) && !pen.defined && !look.invisible && !look.gone) this.#draw(node, pen, look);
    else if (name === "text") pen.cursor = { x: 0, y: 0 };
    if (name === "textpath") pen.cursor = { x: NaN, y: NaN };
    if (pen.cursor) {
      for (const [axis, whole] of [
        ["x", pen.view.width],
        ["y", pen.view.height],
      ] as const) {
        const [at, by] = [axis, `d${axis}`].map((it) => lengthOf(node, it, whole, look.fonts.em)) as [number, number];
        pen.cursor[axis] = (Number.isNaN(at) ? pen.cursor[axis] : at) + (by || 0);
      }
    }
    return { pen };
  }

  /** Excalidraw keeps its scene as Base64 between the elements. */
  holdsData(node: Node, { cursor }: Pen): boolean {
    return !cursor && node.texts.length > 0 && node.texts.every((span) => BASE64.test(this.page.sourceAt(span).trim()));
  }

  /** Of the text directly in an element. */
  showsText(node: Node, pen: Pen, { fonts, opacity, scale, paint }: Surroundings): boolean {
    const { cursor, matrix } = pen;
    if (node.texts.length === 0) return true;
    if (!cursor || pen.defined) return false;
    if (matrix ? fonts.em * scale * thinnest(matrix) < LEGIBLE : fonts.em === 0) return false;
    const letters = node.texts.reduce((sum, span) => sum + this.page.sourceAt(span).trim().length, 0);
    const width = lengthOf(node, "textlength", pen.view.width) || letters * fonts.em * LETTER_WIDTH;
    const anchor = pen.style.get("text-anchor");
    const left = cursor.x - width * (anchor === "end" ? 1 : anchor === "middle" ? 0.5 : 0);
    const line = matrix ? areaOf(matrix, left, cursor.y - fonts.em, { width, height: 1.5 * fonts.em }) : EVERYWHERE;
    if (!overlaps(line, pen.canvas)) return false;
    const core = matrix
      ? areaOf(matrix, left + width / 4, cursor.y - fonts.em / 2, { width: width / 4, height: 1 })
      : line;
    const behind = this.#backgroundAt(core, pen, paint.background);
    return (["fill", "stroke"] as const).some((part) => contrasts(inkOf(pen, part, paint.colour), behind, opacity));
  }

  #leave(node: Node, pen: Pen, look: Surroundings): { gone?: Hiding } {
    if (pen.defined) return { gone: HIDINGS.element };
    look.paint = { ...look.paint, background: pen.shapes.length > 0 ? UNKNOWN : look.paint.background };
    if (!pen.matrix) return {};
    look.scale *= thinnest(pen.matrix);
    const [x, y] = [lengthOf(node, "x", pen.view.width) || 0, lengthOf(node, "y", pen.view.height) || 0];
    const [width, height] = [lengthOf(node, "width", pen.view.width), lengthOf(node, "height", pen.view.height)];
    // What does not fit in it may spill out.
    const area = areaOf(pen.matrix, x - 500, y - 500, { width: width + 1000, height: height + 1000 });
    return overlaps(area, pen.canvas) ? {} : { gone: HIDINGS.element };
  }

  #draw(node: Node, pen: Pen, { paint, opacity }: Surroundings): void {
    const fill = node.name === "image" || node.name === "use" ? UNKNOWN : inkOf(pen, "fill", paint.colour);
    const isBand = pixels(pen.style.get("stroke-width")) >= DEFAULT_FONTS.em / 2;
    if (isBand) pen.shapes.push({ area: EVERYWHERE, colour: inkOf(pen, "stroke", paint.colour) });
    if (fill.a === 0 || node.name === "line") return;
    const area = pen.matrix ? areaOfShape(node, pen.matrix, pen.view) : EVERYWHERE;
    pen.shapes.push({ area, colour: { ...fill, a: fill.a * opacity } });
  }

  #backgroundAt(place: Area, { shapes }: Pen, page: Colour): Colour {
    if (shapes.length > MOST_SHAPES) return UNKNOWN;
    this.budget.spend(shapes.length);
    let behind = page;
    for (const { area, colour } of shapes) {
      if (!overlaps(area, place)) continue;
      if (area !== EVERYWHERE && holds(area, place)) behind = over(colour, behind);
      else if (contrasts(colour, behind)) behind = UNKNOWN;
    }
    return behind;
  }

  #choiceOf(node: Node): Node | undefined {
    if (!this.#choices.has(node)) this.#choices.set(node, node.children.find(isChoice));
    return this.#choices.get(node);
  }

  /** The element that a value such as `url(#a)` names, or null if the page has none. */
  #targetOf(value = ""): Node | null | undefined {
    const id = /^url\(['"]?#([\w-]{1,200})['"]?\)$/.exec(value)?.[1];
    if (id === undefined) return undefined;
    this.#byId ??= new Map(this.page.nodes.toReversed().map((it) => [it.attribute("id")?.toLowerCase(), it]));
    return this.#byId.get(id.toLowerCase()) ?? null;
  }

  #isReferenced(node: Node): boolean {
    const id = node.attribute("id");
    if (id === undefined) return false;
    this.#referenced ??= new Set(
      this.page.nodes.flatMap((it) => {
        const values =
          it.name === "style" ? it.texts.map(this.page.sourceAt) : it.name === "a" ? [] : [...it.attributes.values()];
        return values.flatMap((value) => [...value.matchAll(REFERENCE)].map((match) => match[1] as string));
      }),
    );
    return this.#referenced.has(id);
  }
}
