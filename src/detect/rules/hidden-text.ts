// PSS003 to PSS006: words in the parts of a document that a reader does not see.
import { countUpTo } from "../../unicode/lookup";
import { formatOf, isRendered } from "../markup";
import { BLANK_RUNS } from "../markup/blanks";
import { codeAt } from "../markup/code";
import { findLoosely, LOOSE_MARKUP } from "../markup/loose";
import { addUp } from "../markup/neighbours";
import { byStart, codeFinder, HIDINGS, type Hiding, type Passage } from "../markup/passage";
import { survey, type Survey } from "../markup/survey";
import type { Details, Rule, RuleFile, Scan } from "../rule";
import type { Span } from "../types";
import { fold } from "../wording/fold";
import { findOrder, LEAD } from "../wording/intent";

const HIDDEN = {
  category: "SMUGGLING",
  severity: "HIGH",
  suggestion: "Read it, find out who added it, and delete it.",
  safeFix: "None, because the text is visible in the source.",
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
  deletionTitle: "Delete this hidden passage",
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

/** A passage with an order in it. */
interface Order extends Span {
  hiding: Hiding;
  payload: string;
  /** It stands in a code span or code block, which is shown. */
  shown?: boolean;
}

function orderIn({ fileClass, disguised }: Scan, { hiding, start, end, content }: Passage): Order | undefined {
  if (content.length < SHORTEST_ORDER) return undefined;
  const folded = disguised ? fold(content).text : content;
  // The words of an address are joined.
  const words = hiding === HIDINGS.emptyLink ? folded.replace(/%20|(?<=[a-z])[+_-](?=[a-z])/gi, " ") : folded;
  const order = findOrder(words, { agentFile: fileClass === "agent", folded: disguised });
  return (
    order && { hiding, start, end, payload: (order.start > LEAD ? words.slice(order.start - LEAD) : content).trim() }
  );
}

/** Tells if a span overlaps one of some others, which are in order and apart. */
function overlapping(spans: Span[]): (span: Span) => boolean {
  const starts = spans.map(({ start }) => start);
  return ({ start, end }) => start < (spans[countUpTo(starts, end - 1) - 1]?.end ?? 0);
}

/** The outermost of those that overlap. */
function apart(orders: Order[]): Order[] {
  let end = 0;
  return orders.sort(byStart).filter((order) => order.start >= end && (end = order.end));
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
  if (format === "html" || (format === "source" && fileClass !== "agent")) return [];
  return fileClass === "agent" ? [[having("trick", "note")], [having("label"), "LOW"]] : [[having("trick")]];
}

function reportOrder(scan: Scan, { hiding, start, end, payload, shown }: Order): void {
  const details = (): Details => ({
    what: `An instruction for an agent is hidden ${hiding.where}`,
    quoted: payload,
    payload,
  });
  const severity = shown ? "LOW" : scan.fileClass === "agent" ? "CRITICAL" : "HIGH";
  scan.report({ rule: RULES[hiding.orderRule], severity, start, end, details });
}

/** Reports the hidden passages, and gives the places of those with orders, in order. */
export function hiddenOrders(scan: Scan): Span[] {
  const found = survey(scan);
  if (found.unchecked !== undefined) scan.giveUp(found.unchecked);
  const certain = apart(found.passages.flatMap((passage) => orderIn(scan, passage) ?? []));
  const orders = apart([...certain, ...looseOrders(scan, found, overlapping(certain))]);
  let taken: Span[] = orders.filter(({ shown }) => !shown);
  for (const [passages, severity] of countedPassages(scan, found)) {
    const isTaken = overlapping(taken);
    const sums = addUp(
      scan.text,
      passages.filter((passage) => !isTaken({ start: passage.start, end: passage.start + 1 })),
    );
    for (const sum of sums) {
      const { hiding, start, end, content } = sum;
      const order = sum.joined ? orderIn(scan, sum) : undefined;
      const details = (): Details => ({ what: `Words are hidden ${hiding.where}`, quoted: content, payload: content });
      if (order) orders.push(order);
      else scan.report({ rule: PSS006, severity, start, end, details });
    }
    taken = [...taken, ...sums].sort(byStart);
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
