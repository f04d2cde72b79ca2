// The text of one part of a Word file: its body, a header, its footnotes or its comments.
import { over, UNKNOWN, WHITE } from "../markup/parser/css/colours";
import { applyProperty, CLEAR, colourOf, isSeen, type Formatting } from "./formatting";
import type { WordStyles } from "./styles";
import { readXml, type XmlElement, type XmlVisitor } from "./xml";

/** A note is text that is no part of the page: a field's code, or what the XML has in attributes and comments. */
type Sight = "shown" | "hidden" | "note";

/** A table, a cell, a paragraph or a run that is open. A formula has runs of its own. */
interface Frame {
  element: XmlElement;
  formatting: Formatting;
  text: string;
}

const FRAMES = /^(?:tbl|tc|p|r)$/;
const FILLS = /^(?:solidFill|gradFill|blipFill|fill|imagedata)$/;
const MARKUP: Record<Sight, [string, string]> = {
  shown: ["", ""],
  hidden: ["<span hidden>", "</span>"],
  note: ["<!-- ", " -->"],
};
/** Word's layout does not depend on the blanks in its XML. */
const BLANKS = /[ \t\r\n]+/g;
/** Nearly all attributes are a word or a number in ASCII, or a bullet. */
const MAY_SPEAK = /[^!-~][^]{2}|[^]{2}[^!-~]/;

const escape = (text: string): string => text.replaceAll("&", "&amp;").replaceAll("<", "&lt;").replaceAll(">", "&gt;");
const marked = (sight: Sight, text: string): string => MARKUP[sight][0] + escape(text) + MARKUP[sight][1];

function isFill(element: XmlElement): boolean {
  if (FILLS.test(element.name)) return element.parent?.name !== "textFill";
  return !/^(?:white|#fff|#ffffff)\b/i.test(element.attribute("fillcolor") ?? "white");
}

class Story implements XmlVisitor {
  readonly lines: string[] = [];
  readonly notes = new Set<string>();
  readonly #frames: Frame[] = [];
  #line: { sight: Sight; text: string }[] = [];
  #page = WHITE;
  /** A filled shape or a picture has been drawn, which a text box may stand on. */
  #hasShapes = false;
  #boxes = 0;

  constructor(private readonly styles: WordStyles) {}

  open(element: XmlElement): void {
    const { name, isWord } = element;
    const frame = this.#frames.at(-1);
    if (isWord ? FRAMES.test(name) : name === "r") this.#frames.push({ element, formatting: {}, text: "" });
    else if (isWord && name === "background") this.#page = colourOf(element.attribute("color")) ?? WHITE;
    else if (isWord && /^(?:tab|br|cr)$/.test(name) && frame?.element === element.parent) this.text(" ", undefined);
    else if (name === "txbxContent") this.#boxes++;
    else if (!isWord && isFill(element)) this.#hasShapes = true;
    else if (frame) applyProperty(frame.formatting, element);
  }

  close(element: XmlElement): void {
    const frame = this.#frames.at(-1);
    if (element.name === "txbxContent") this.#boxes--;
    if (frame?.element === element) {
      if (frame.text) this.#add(this.#isRunSeen() ? "shown" : "hidden", frame.text);
      this.#frames.pop();
    }
    if ((element.isWord && element.name === "p") || !element.parent) this.#endLine();
  }

  text(text: string, within: XmlElement | undefined): void {
    const frame = this.#frames.at(-1);
    const isText = !within || /^(?:t|delText)$/.test(within.name);
    if (isText && frame?.element.name === "r") frame.text += text;
    else if (text.trim() !== "") this.#add(isText ? "shown" : "note", text);
  }

  note(text: string): void {
    if (MAY_SPEAK.test(text)) this.notes.add(text);
  }

  /** The nearest table, cell, paragraph and run each add their style and their own, in that order. */
  #isRunSeen(): boolean {
    const { defaults, byId } = this.styles;
    const styleOf = ({ element, formatting }: Frame): Formatting | undefined =>
      byId.get(formatting.style ?? "(none)") ?? (element.name === "p" ? byId.get("") : undefined);
    const formatting = { ...defaults };
    let toggled = false;
    for (const name of ["tbl", "tc", "p", "r"]) {
      const frame = this.#frames.findLast(({ element }) => element.name === name);
      const style = frame && styleOf(frame);
      // Hiding in a style undoes the hiding of another kind of style.
      toggled = toggled !== (style?.hidden === true);
      Object.assign(formatting, style, frame?.formatting);
      if (name === "r") formatting.hidden = frame?.formatting.hidden ?? (defaults.hidden === true || toggled);
    }
    let behind = over(defaults.shading ?? CLEAR, this.#boxes > 0 && this.#hasShapes ? UNKNOWN : this.#page);
    for (const frame of this.#frames)
      behind = over(frame.formatting.shading ?? styleOf(frame)?.shading ?? CLEAR, behind);
    return isSeen(formatting, behind);
  }

  #add(sight: Sight, text: string): void {
    const last = this.#line.at(-1);
    // Word splits a sentence into runs wherever it was edited.
    if (last && sight !== "note" && (last.sight === sight || (last.sight === "hidden" && text.trim() === "")))
      last.text += text;
    else if (text !== "") this.#line.push({ sight, text });
  }

  #endLine(): void {
    const pieces = this.#line.map(({ sight, text }) => marked(sight, text));
    const line = pieces.join("").replace(BLANKS, " ").trim();
    if (line !== "") this.lines.push(line);
    this.#line = [];
  }
}

/** A line of HTML for each paragraph. Throws if the XML is not well formed. */
export function readStory(xml: string, styles: WordStyles): string[] {
  const story = new Story(styles);
  readXml(xml, story);
  return [...story.lines, ...Array.from(story.notes, (text) => marked("note", text).replace(BLANKS, " "))];
}
