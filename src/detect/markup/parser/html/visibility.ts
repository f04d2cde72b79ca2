// Which elements' text a reader does not see, from their names, their attributes and their styles.
import type { Span } from "../../../types";
import { HIDINGS, type Hiding } from "../../passage";
import type { Inherited, Style } from "../css/cascade";
import { UNKNOWN } from "../css/colours";
import { FONT_SIZES } from "../css/declarations";
import { DEFAULT_FONTS, pixels, stepsToRead, type Fonts } from "../css/lengths";
import { PAPER, repaint, standsOut, type Paint } from "../css/paint";
import { FAINTEST, isFolded, isOutOfSight, LEGIBLE, opacityOf, transformOf, type Box } from "../css/removal";
import { thinnest } from "../css/transforms";
import { Budget, PastLimit } from "../limits";
import { Drawings, type Pen } from "../svg/drawing";
import { hasBackdrop, hasGround, isLifted, PICTURES, type Layer } from "./backdrops";
import { controlsOf } from "./controls";
import { INERT, INLINE, isStyling } from "./defaults";
import { nodesOf, type Node } from "./nodes";
import { Styles, type SheetUse, type StyledPage } from "./styles";
import type { Element } from "./tree";

/** What an element passes on to those within it. */
interface Look {
  /** Set if nothing within can be seen, whatever it declares. */
  gone?: Hiding;
  /** A utility class says that it is hidden. */
  named?: boolean;
  invisible?: boolean;
  /** Boxes are placed within it, and not within the window. */
  isFrame?: boolean;
  opacity: number;
  fonts: Fonts;
  /** What transforms leave of a letter's size. */
  scale: number;
  paint: Paint;
  /** Whether its text can be made out, once that is known. */
  legible?: boolean;
  /** Only within SVG. */
  pen?: Pen;
}

export interface HiddenElements {
  /** How the text directly in an element is hidden. It is shown if the element is absent. */
  hidings: Map<Element, Hiding>;
  /** Nothing of these is drawn, where in the others a picture would still show. */
  removed: Set<Element>;
  /** Attributes that would hide text if the page's sheets did not overrule them. They must go if the sheets go. */
  overruled: () => Span[];
  /** Why the style sheets were not followed. */
  unchecked?: string;
}

/** A page that leaves its colours to other files often gives these a dark background there. */
const THEMED = /^(?:pre|code|button|a)$/;
/** The characters of a page beyond these buy its styles no more steps. */
const MOST_PAID = 1_000_000;
/** What a script takes away when it unfolds a panel. */
const FOLDING = ["display", "content-visibility", "height", "max-height", "visibility", "opacity"];

function fontsOf(node: Node, style: Style, outer: Fonts): Fonts {
  const written = style.get("font-size");
  if (written === undefined) return outer;
  const size = pixels(FONT_SIZES.get(written) ?? written, outer.em, outer);
  const em = Number.isNaN(size) ? DEFAULT_FONTS.em : Math.max(0, size);
  return { em, rem: node.parent ? outer.rem : em };
}

function overUnknown(look: Look): Look {
  return { ...look, paint: { ...look.paint, background: UNKNOWN }, legible: undefined };
}

class Looking {
  readonly hidings = new Map<Element, Hiding>();
  readonly removed = new Set<Element>();
  readonly #styles: Styles;
  readonly #controls: Map<Node, Node>;
  /** The elements in which something is seen. */
  readonly #seen = new Set<Node>();
  readonly #drawings: Drawings;
  /** The last look that each style gave. Most elements repeat one. */
  readonly #known = new WeakMap<Style, { name: string; outer: Look; look: Look }>();

  constructor(
    private readonly page: StyledPage,
    sheets: SheetUse,
    private readonly budget: Budget,
  ) {
    this.#controls = controlsOf(page.nodes);
    this.#styles = new Styles(page, sheets, (input) => this.#isControlled(input), budget);
    this.#drawings = new Drawings(page, budget);
  }

  run(): Pick<HiddenElements, "hidings" | "removed"> {
    this.#pass();
    // A control may stand after what it unfolds.
    const isLate = ([panel]: [Node, Node]): boolean =>
      this.#isControlled(panel) && (panel.name === "input" ? this.#styles.canUnfold : this.hidings.has(panel.element));
    if ([...this.#controls].some(isLate)) this.#pass();
    return { hidings: this.hidings, removed: this.removed };
  }

  #pass(): void {
    const { initial, partial } = this.#styles;
    const paint = partial ? { ...PAPER, colour: UNKNOWN } : PAPER;
    this.hidings.clear();
    this.removed.clear();
    for (const root of this.page.nodes) {
      if (root.parent) continue;
      const styled = this.#styles.of(root, initial, root.name === "svg");
      this.#visit(root, styled, initial, { opacity: 1, fonts: DEFAULT_FONTS, scale: 1, paint });
    }
  }

  #isControlled(node: Node): boolean {
    const control = this.#controls.get(node);
    return control !== undefined && this.#seen.has(control);
  }

  #boxOf(node: Node, style: Style, parent: Style, outer: Look): Box {
    const { partial } = this.#styles;
    const display = style.get("display");
    const isBlockified =
      isLifted(style) || /left|right/.test(style.get("float") ?? "") || /flex|grid/.test(parent.get("display") ?? "");
    const position = style.get("position") ?? (partial ? "absolute" : "static");
    return {
      style,
      fonts: fontsOf(node, style, outer.fonts),
      inline: !isBlockified && (display ? display === "inline" : !partial && INLINE.has(node.name)),
      stretched: isBlockified || partial,
      position: position === "static" ? undefined : position,
      inWindow: !outer.isFrame && (position === "fixed" || (position === "absolute" && !partial)),
    };
  }

  #lookOf(node: Node, style: Style, parent: Style, outer: Look): Look {
    const { name } = node;
    const inSvg = outer.pen !== undefined || name === "svg";
    const isThemed = this.#styles.partial && (THEMED.test(name) || node.classes.some((it) => it.startsWith("bg-")));
    if (isThemed && outer.paint.background !== UNKNOWN) outer = overUnknown(outer);
    if (INERT.has(name)) return { ...outer, gone: HIDINGS.inert };
    if (style.size === 0 && !inSvg) return outer;
    const known = this.#known.get(style);
    if (known?.outer === outer && known.name === name) return known.look;
    const look: Look = { ...outer, legible: undefined };
    if (!inSvg) this.#known.set(style, { name, outer, look });
    if (style.size > 0) {
      const { fill = "", shadow = "", outline = "" } = outer.paint;
      for (const value of [...style.values(), fill, shadow, outline]) this.budget.spend(30 + stepsToRead(value));
      const box = this.#boxOf(node, style, parent, outer);
      const visibility = style.get("visibility");
      if (visibility) look.invisible = visibility === "hidden" || visibility === "collapse";
      look.opacity *= opacityOf(style);
      look.fonts = box.fonts;
      look.isFrame ||= box.position !== undefined || style.has("transform");
      if (!node.parent && style.get("color-scheme")?.replace("only", "").trim() === "dark")
        look.paint = { colour: UNKNOWN, background: UNKNOWN };
      look.paint = repaint(look.paint, style);
      // Within SVG, the drawing knows where things are.
      const moved = box.inline || outer.pen ? undefined : transformOf(box);
      look.scale *= (moved ? thinnest(moved) : 1) * (pixels(style.get("zoom")) || 1);
      const isAway = isOutOfSight(outer.pen ? { ...box, inline: true } : box);
      if (look.opacity < FAINTEST || isFolded(box) || isAway) look.gone ??= HIDINGS.element;
    }
    if (inSvg) {
      const { pen, gone } = this.#drawings.enter(node, style, outer.pen, look);
      look.pen = pen;
      look.gone ??= gone;
    }
    return look;
  }

  /** The style of a folded element as the reader can make it, by pressing what they see. */
  #unfolded(node: Node, parent: Inherited, outer: Look): Inherited | undefined {
    // Many pages stay blank until a script has run.
    const isWhole = node.name === "body" || node.name === "html";
    const isControlled = isWhole ? this.page.nodes.some(({ name }) => name === "script") : this.#isControlled(node);
    if (outer.pen || !(isControlled || this.#styles.canUnfold)) return undefined;
    const open = this.#styles.unfolded(node, parent);
    const style = new Map([...open.style].filter(([name]) => !(isControlled && FOLDING.includes(name))));
    return this.#lookOf(node, style, parent.style, outer).gone ? undefined : { style, variables: open.variables };
  }

  #hidingOf(node: Node, look: Look): Hiding | undefined {
    if (look.invisible) return HIDINGS.element;
    if (look.pen && this.#drawings.holdsData(node, look.pen)) return HIDINGS.inert;
    const size = look.fonts.em * look.scale;
    const isShown = look.pen
      ? this.#drawings.showsText(node, look.pen, look)
      : size >= LEGIBLE && (look.legible ??= standsOut(look.paint, look.opacity));
    return !isShown ? HIDINGS.element : look.named ? HIDINGS.namedHidden : undefined;
  }

  #hideAll(element: Element, hiding: Hiding): void {
    this.removed.add(element);
    this.hidings.set(element, element.tagName === "style" ? HIDINGS.sheet : hiding);
    for (const child of (element.content ?? element).childNodes) if ("tagName" in child) this.#hideAll(child, hiding);
  }

  #visit(node: Node, styled: Inherited, parent: Inherited, outer: Look): void {
    this.budget.spend(20);
    let look = this.#lookOf(node, styled.style, parent.style, outer);
    const unfolded = (look.gone ?? look.invisible) && this.#unfolded(node, parent, outer);
    if (unfolded) look = this.#lookOf(node, (styled = unfolded).style, parent.style, outer);
    if (look.gone) return this.#hideAll(node.element, look.gone);
    if (this.#styles.isNamedHidden(node) && !this.#isControlled(node)) look = { ...look, named: true };

    const { children } = node;
    const styles: Inherited[] = [];
    let hasLayers = styled.style.has("position");
    for (const child of children) {
      const own = this.#styles.of(child, styled, child.name === "svg" || look.pen !== undefined);
      hasLayers ||= isLifted(own.style);
      styles.push(own);
    }
    const layers = hasLayers ? this.#layersOf(node, styled, styles) : undefined;
    if (layers && hasBackdrop(layers)) look = overUnknown(look);
    const hiding = this.#hidingOf(node, look);
    if (look.named) this.removed.add(node.element);
    if (hiding) this.hidings.set(node.element, hiding);
    else if (this.#controls.size > 0 && (node.texts.length > 0 || PICTURES.has(node.name) || node.name === "button"))
      for (let it: Node | undefined = node; it && !this.#seen.has(it); it = it.parent) this.#seen.add(it);
    const lifted = layers && hasGround(styled.style, layers) ? overUnknown(look) : look;
    for (let i = 0; i < children.length; i++) {
      const own = styles[i] as Inherited;
      this.#visit(children[i] as Node, own, styled, lifted !== look && isLifted(own.style) ? lifted : look);
    }
  }

  #layersOf(node: Node, styled: Inherited, children: Inherited[]): Layer[] {
    const generated = ["before", "after"].map((name) => this.#styles.of(node, styled, false, name));
    return [...children, ...generated].map(({ style }, i) => ({ node: node.children[i], style }));
  }
}

function overruledIn({ nodes }: StyledPage, shown: (node: Node) => boolean, bare: Map<Element, Hiding>): Span[] {
  const causes = new Set<Node>();
  for (const node of nodes) {
    if (!bare.has(node.element) || !shown(node) || node.texts.length === 0) continue;
    // In SVG only elements with text are judged, so the others may be the cause too.
    const mayCause = (it: Node): boolean => bare.has(it.element) || it.name === "g" || it.name === "text";
    for (let it: Node | undefined = node; it && mayCause(it) && !causes.has(it); it = it.parent) causes.add(it);
  }
  return [...causes].flatMap((node) => node.element.tag?.attributes.filter(({ name }) => isStyling(node, name)) ?? []);
}

/**
 * @param sourceAt The source of a span of the page.
 * @param source All of it.
 */
export function hiddenElements(root: Element, sourceAt: (span: Span) => string, source: string): HiddenElements {
  const page = { nodes: nodesOf(root), sourceAt, quirksMode: !/<!doctype html/i.test(source.slice(0, 2000)) };
  // Matching takes more steps than parsing: each element meets many rules.
  const look = (sheets: SheetUse): ReturnType<Looking["run"]> =>
    new Looking(page, sheets, new Budget(10 * Math.min(source.length, MOST_PAID))).run();
  try {
    const { hidings, removed } = look("follow");
    const shown = ({ element }: Node): boolean => !hidings.has(element);
    const mayOverrule = (): boolean =>
      page.nodes.some(({ name }) => name === "style") &&
      page.nodes.some(
        (it) => !removed.has(it.element) && it.element.tag?.attributes.some(({ name }) => isStyling(it, name)),
      );
    return { hidings, removed, overruled: () => (mayOverrule() ? overruledIn(page, shown, look("drop").hidings) : []) };
  } catch (error) {
    if (!(error instanceof PastLimit || error instanceof RangeError)) throw error;
    const isTooLong = error.message.startsWith("a style sheet");
    const unchecked = isTooLong ? error.message : "its style sheets are too tangled to follow";
    return { ...look("assume"), overruled: () => [], unchecked };
  }
}
