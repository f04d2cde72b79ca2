// The HTML of the preview's marks and of their summary. media/preview.css styles it, and preview.js follows its links.
import type { Mark } from "../../detect/reveal/marks";
import { count } from "../../scan/messages";

/** A page may bring styles of its own, which must not hide the marks. */
const shownAs = (display: string): string =>
  `style="display:${display}!important;visibility:visible!important;opacity:1!important"`;
/** A longer list is folded. */
const LISTED_OPEN = 5;
const EXCERPT = 70;

const escaped = (text: string): string => text.replace(/[&<>"]/g, (sign) => `&${ENTITIES[sign]};`);
const ENTITIES: Record<string, string> = { "&": "amp", "<": "lt", ">": "gt", '"': "quot" };
const idOf = (number: number): string => `plainsight-place-${number}`;

/** @param inline It stands beside its word, and not between blocks. */
export function markHtml({ label, text }: Mark, number: number, inline: boolean): string {
  const id = `id="${idOf(number)}" role="note"`;
  return inline
    ? `<span class="plainsight-characters" ${id} title="${escaped(label)}" ${shownAs("inline")}>${escaped(text)}</span>`
    : `<span class="plainsight-hidden" ${id} ${shownAs("block")}><strong>${escaped(label)}</strong> ${escaped(text)}</span>`;
}

function itemHtml({ line, label, text }: Mark, number: number): string {
  const flat = [...text.slice(0, 2 * EXCERPT + 2).replace(/\s+/g, " ")];
  const excerpt = flat.slice(0, EXCERPT).join("") + (flat.length > EXCERPT ? "\u2026" : "");
  return `<li><a href="#${idOf(number)}">Line ${line + 1}</a> ${escaped(label)}: <q>${escaped(excerpt)}</q></li>`;
}

/** Says how much is hidden, with a link to each place. */
export function summaryHtml(marks: Mark[]): string {
  const [words = 0, characters = 0] = ["words", "characters"].map(
    (kind) => marks.filter((it) => it.kind === kind).length,
  );
  const counts = [
    ...(words > 0 ? [count(words, "hidden passage")] : []),
    ...(characters > 0 ? [`${count(characters, "word")} with misleading characters`] : []),
  ];
  const notices = marks.flatMap(({ kind, label, text }) => (kind === "notice" ? `${label}: ${text}.` : []));
  const heading = [...notices, ...(counts.length > 0 ? [`This page has ${counts.join(" and ")}.`] : [])].join(" ");
  const items = marks.flatMap((mark, number) => (mark.kind === "notice" ? [] : itemHtml(mark, number)));
  return (
    `<details class="plainsight-summary" ${items.length <= LISTED_OPEN ? "open " : ""}${shownAs("block")}>` +
    `<summary><strong>Plainsight:</strong> ${escaped(heading)}</summary><ol>${items.join("")}</ol></details>`
  );
}
