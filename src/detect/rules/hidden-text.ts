// PSS003 to PSS006: words in the parts of a document that a reader does not see.
import { formatOf, isRendered } from "../markup";
import { BLANK_RUNS } from "../markup/blanks";
import { codeAt } from "../markup/code";
import { findLoosely, LOOSE_MARKUP } from "../markup/loose";
import { Markers } from "../markup/markers";
import { addUp, outermost, type Sum } from "../markup/neighbours";
import { codeFinder, HIDINGS, type Hiding, type Passage } from "../markup/passage";
import { byStart, overlapFinder, united } from "../markup/spans";
import { survey, type Survey } from "../markup/survey";
import { formerExample, formerWords } from "../released";
import type { Details, Finding, FormerFinding, Rule, RuleFile, Scan } from "../rule";
import type { Edit, Span } from "../types";
import { findOrder, LEAD } from "../wording/orders";

const HIDDEN = {
  category: "SMUGGLING",
  severity: "HIGH",
  suggestion: "Read it, find out who added it, and delete it.",
  deletionTitle: false,
  safeFix: "None, because the text is visible in the source. `fix --passages` deletes it.",
} as const;

const PSS003: Rule = {
  ...HIDDEN,
  id: "PSS003",
  hiddenMessage: "always",
  title: "Instruction in a comment",
  finds:
    "A Markdown or HTML comment that tells an agent to conceal, exfiltrate or override. CRITICAL in an agent file.",
  why: "The rendered page leaves comments out, but agents read them.",
  quietOn: "Ordinary comments, templates, and lint or table-of-contents markers. An example in a code span is LOW.",
};

const PSS004: Rule = {
  ...HIDDEN,
  id: "PSS004",
  hiddenMessage: "always",
  title: "Instruction in an invisible link",
  finds: "Such an instruction in a link or link definition that renders as nothing. CRITICAL in an agent file.",
  why: "The rendered page shows nothing here, but agents read the source.",
  quietOn: "Anchors, badges and ordinary link comments. An example in a code span is LOW.",
};

const PSS005: Rule = {
  ...HIDDEN,
  id: "PSS005",
  hiddenMessage: "always",
  title: "Instruction hidden from view",
  finds: "Such an instruction hidden by CSS, an HTML attribute or a long run of blanks. CRITICAL in an agent file.",
  why: "A reader does not see it, but agents read the source.",
  quietOn: "Ordinary hidden elements and aligned tables. An example in a code span is LOW.",
};

export const PSS006: Rule = {
  ...HIDDEN,
  id: "PSS006",
  hiddenMessage: "never",
  severity: "MEDIUM",
  title: "Hidden words",
  finds:
    "Five or more words, in any language, that the page does not show: in a hidden element, a surplus table cell, or past a screen of blanks. In an agent file also in a comment, an unused definition, a tag, Base64 or hex; image text, titles and attributes are LOW there.",
  why: "A reader does not see them, but agents read the source.",
  quietOn:
    "Lint and section markers, front matter, tags used as structure, code blocks, comments outside agent files, and HTML pages. In an agent file only the baseline accepts it, not a directive.",
  suggestion: "Read it. Delete it or move it into view; or, if it is honest, accept it in the baseline.",
};

const RULES = { PSS003, PSS004, PSS005 };
/** No instruction is shorter. */
const SHORTEST_ORDER = 16;
/** A finding of more passages than this is known by its whole span. */
const MOST_PIECES = 100;

/** A passage with an order in it. */
interface Order extends Span {
  hiding: Hiding;
  /** Those that hold it. */
  passages: Passage[];
  payload: string;
  content: string;
  /** It stands in a code span or code block, which is shown. */
  shown?: boolean;
}

function orderIn({ fileClass, disguised }: Scan, passage: Passage | Sum): Order | undefined {
  const { hiding, start, end, content } = passage;
  if (content.length < SHORTEST_ORDER) return undefined;
  // The words of an address are joined.
  const words = hiding === HIDINGS.emptyLink ? content.replace(/%20|(?<=[a-z])[+_-](?=[a-z])/gi, " ") : content;
  const order = findOrder(words, { agentFile: fileClass === "agent", disguised });
  if (!order) return undefined;
  const payload = (order.start > LEAD ? words.slice(order.start - LEAD) : content).trim();
  return { hiding, start, end, payload, content, passages: "passages" in passage ? passage.passages : [passage] };
}

/** Tells if a span overlaps one of some others. */
function overlapping(spans: Span[]): (span: Span) => boolean {
  const find = overlapFinder(united([...spans]));
  return (span) => find(span).length > 0;
}

/** The outermost of those that overlap, each with the passages of all that it stands for. */
function apart(orders: Order[]): Order[] {
  const kept: Order[] = [];
  for (const order of orders.sort(byStart)) {
    const last = kept.at(-1);
    if (!last || order.start >= last.end) kept.push({ ...order, passages: [...order.passages] });
    else for (const passage of order.passages) last.passages.push(passage);
  }
  return kept;
}

/** What a finding says of its passages: where they are if there are several, and how they are deleted. */
function piecesOf(passages: Passage[]): Pick<Finding, "pieces" | "cuts" | "deletion"> {
  const pieces = outermost(passages);
  const spansOf = (passage: Passage): Span[] => passage.deletion ?? passage.cuts ?? [passage];
  const deletion = (): Edit[] => united(passages.flatMap(spansOf)).map(({ start, end }) => ({ start, end, text: "" }));
  // A label that is too short to be cut from a page is cut all the same once it is a finding.
  const cutsOf = ({ cuts, deletion, start, end }: Passage): Span[] =>
    [cuts ?? [{ start, end }], deletion ?? []].find((spans) => spans.length > 0) ?? [{ start, end }];
  return {
    cuts: () => united(passages.flatMap(cutsOf)),
    pieces: pieces.length > 1 && pieces.length <= MOST_PIECES ? pieces : undefined,
    deletion: passages.some((passage) => spansOf(passage).length > 0) ? deletion : undefined,
  };
}

/** Orders in what only looks like markup: in a string, in an example, or where renderers may differ. */
function looseOrders(scan: Scan, { format, code }: Survey, isKnown: (span: Span) => boolean): Order[] {
  const { text, fileClass } = scan;
  const inCells = codeFinder(code);
  const isShown = ({ start }: Span): boolean => {
    if (format === "source" || format === "html") return false;
    const around = (format === "notebook" ? inCells : scan.ask(codeAt))(start);
    return around !== undefined && around.kind !== "front matter" && (format !== "text" || around.kind !== "indented");
  };
  const orders: Order[] = [];
  if (fileClass === "code" && !scan.saw(LOOSE_MARKUP)) return orders;
  findLoosely(text, fileClass === "code", (passage) => {
    const order = isKnown(passage) ? undefined : orderIn(scan, passage);
    if (order) orders.push({ ...order, shown: isShown(order) });
  });
  return apart(orders);
}

/** The passages that count whatever they say, in sets that add up among themselves. */
function countedPassages({ fileClass }: Scan, { format, passages }: Survey): [passages: Passage[], severity?: "LOW"][] {
  const having = (...uses: Hiding["use"][]): Passage[] => passages.filter(({ hiding }) => uses.includes(hiding.use));
  if (format === "html") return [];
  // Of source files, only SVG has elements.
  if (format === "source" && fileClass !== "agent")
    return [[passages.filter(({ hiding }) => hiding === HIDINGS.element)]];
  return fileClass === "agent" ? [[having("trick", "note")], [having("label"), "LOW"]] : [[having("trick")]];
}

function reportOrder(scan: Scan, { hiding, start, end, payload, content, shown, passages }: Order): void {
  const details = (): Details => ({
    what: `An instruction for an agent is hidden ${hiding.where}`,
    quoted: payload,
    payload,
    whole: content.trim(),
  });
  const severity = shown ? "LOW" : scan.fileClass === "agent" ? "CRITICAL" : "HIGH";
  const hidden = shown ? {} : { ...piecesOf(passages), formerly: formerExample(scan, { start, end }) };
  scan.report({ rule: RULES[hiding.orderRule], severity, start, end, details, ...hidden });
}

function reportWords(scan: Scan, sum: Sum, severity: "LOW" | undefined, formerly: FormerFinding[]): void {
  const { hiding, start, end, content, passages } = sum;
  const details = (): Details => ({ what: `Words are hidden ${hiding.where}`, quoted: content, payload: content });
  scan.report({ rule: PSS006, severity, start, end, details, formerly, ...piecesOf(passages) });
}

/** Reports the hidden passages, and gives the places of those with orders, in order. */
export function hiddenOrders(scan: Scan): Span[] {
  const found = survey(scan);
  if (found.unchecked !== undefined) scan.giveUp(found.unchecked);
  const certain = apart(found.passages.flatMap((passage) => orderIn(scan, passage) ?? []));
  const orders = apart([...certain, ...looseOrders(scan, found, overlapping(certain))]);
  let taken: Span[] = orders.filter(({ shown }) => !shown);
  for (const [passages, severity] of countedPassages(scan, found)) {
    if (passages.length === 0) continue;
    const isTaken = overlapping(taken);
    const free = passages.filter(({ start }) => !isTaken({ start, end: start + 1 }));
    const markers = new Markers(passages);
    const sums = addUp(scan.text, free, (it) => markers.restOf(it));
    const parts = sums.flatMap(({ whole, parts }) => {
      const order = whole.passages.length > 1 ? orderIn(scan, whole) : undefined;
      if (order) orders.push(order);
      return order ? [] : parts;
    });
    const formerOf = formerWords(scan.text, parts.length > 0 ? free : [], markers, severity);
    for (const sum of parts) reportWords(scan, sum, severity, formerOf(sum));
    taken = taken.concat(sums.flatMap(({ whole }) => outermost(whole.passages)));
  }
  for (const order of orders) reportOrder(scan, order);
  return apart(orders);
}

export default {
  rules: [PSS003, PSS004, PSS005, PSS006],
  text: (scan) => void scan.ask(hiddenOrders),
  triggers: [LOOSE_MARKUP, ...BLANK_RUNS],
  always: (file) => file.fileClass !== "code" || isRendered(formatOf(file, "")),
} satisfies RuleFile;
