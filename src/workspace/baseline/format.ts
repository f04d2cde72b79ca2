// The text of a baseline: JSON with one entry to a line, in order.
import type { Node, ParseError } from "jsonc-parser";
import { locate } from "../../detect/text";
import type { Location } from "../../detect/types";
import { jsonc } from "../../system/on-demand";
import { BASELINE_FILE, entriesFor, type BaselineEntry, type Identity } from "./baseline";

const VERSION = 1;
const CONFLICT_MARKER = /^(?:<{7}|={7}|>{7})/m;

/** Its message quotes nothing from the file, and follows the file's name and place. */
export class DamagedBaseline extends Error {
  readonly loc: Location;

  constructor(message: string, text: string, offset: number) {
    super(message);
    this.loc = locate(text, [offset])(offset);
  }
}

function member(node: Node, name: string): Node | undefined {
  const properties = node.type === "object" ? node.children : undefined;
  return properties?.find(({ children }) => children?.[0]?.value === name)?.children?.[1];
}

/** @throws DamagedBaseline */
export function parseBaseline(marked: string): BaselineEntry[] {
  const text = marked.replace(/^\ufeff/, "");
  const damage = (message: string, offset = 0): Error => new DamagedBaseline(message, text, offset);
  const conflict = CONFLICT_MARKER.exec(text);
  if (conflict)
    throw damage("has a merge conflict; keep the lines of both sides, and delete the markers", conflict.index);
  if (text.trim() === "") throw damage("is empty");
  const { parseTree, printParseErrorCode } = jsonc();
  const errors: ParseError[] = [];
  let tree: Node | undefined;
  try {
    tree = parseTree(text, errors, { allowTrailingComma: true });
  } catch {
    throw damage("is nested too deeply to be a baseline");
  }
  const [syntax] = errors;
  if (syntax) {
    const cause = printParseErrorCode(syntax.error).replace(/\B[A-Z]/g, " $&");
    throw damage(`is not valid JSON: ${cause.toLowerCase()}`, syntax.offset);
  }
  const [version, accepted] = ["version", "accepted"].map((name) => tree && member(tree, name));
  if (typeof version?.value === "number" && version.value > VERSION)
    throw damage(`has version ${version.value}, which needs a newer Plainsight`, version.offset);
  if (version?.value !== VERSION || accepted?.type !== "array")
    throw damage(`is not a baseline: it needs "version": ${VERSION} and a list "accepted"`);
  return (accepted.children ?? [])
    .filter(({ type }) => type !== "null")
    .map((node) => {
      const field = (name: string, form: RegExp, description: string): string => {
        const value: unknown = member(node, name)?.value;
        if (typeof value === "string" && form.test(value)) return value;
        throw damage(`an entry needs "${name}": ${description}`, node.offset);
      };
      return {
        path: field("path", /./, "a file's path"),
        rule: field("rule", /^[A-Z]{3}\d{3}$/, "a rule's id"),
        digest: field("digest", /^[\da-f]{32}$/, "32 hexadecimal digits"),
      };
    });
}

/** In a word that has ASCII letters, other characters are written as escapes, so that a look-alike shows. */
function pathLiteral(path: string): string {
  const escape = (unit: string): string => `\\u${unit.charCodeAt(0).toString(16).padStart(4, "0")}`;
  return JSON.stringify(path).replace(/[A-Za-z\x80-\uffff]+/g, (word) =>
    /[A-Za-z]/.test(word) ? word.replace(/[^A-Za-z]/g, escape) : word,
  );
}

const orderOf = ({ path, rule, digest }: BaselineEntry): string => `${path}\0${rule}${digest}`;
const lineOf = ({ path, rule, digest }: BaselineEntry): string =>
  `    { "path": ${pathLiteral(path)}, "rule": "${rule}", "digest": "${digest}" },`;

/**
 * @param previous The sound baseline that this one replaces. Its line endings stay, and so does all that a person has
 * added to it: comments, and members such as a reason.
 */
export function formatBaseline(entries: readonly BaselineEntry[], previous = ""): string {
  const sorted = entries.toSorted((a, b) => (orderOf(a) < orderOf(b) ? -1 : 1));
  const eol = previous.includes("\r\n") ? "\r\n" : "\n";
  const tree = jsonc().parseTree(previous, [], { allowTrailingComma: true });
  const list = tree && member(tree, "accepted");
  if (list) {
    const hasMembers = (tree.children?.length ?? 0) > 2 || list.children?.some((it) => (it.children?.length ?? 0) > 3);
    if (hasMembers || jsonc().stripComments(previous) !== previous) return amended(previous, list, sorted, eol);
  }
  // The closing null gives every entry a comma. So adding one changes no other line, and any choice of lines is valid.
  const lines = ["{", `  "version": ${VERSION},`, '  "accepted": [', ...sorted.map(lineOf), "    null", "  ]", "}", ""];
  return lines.join(eol);
}

/** Takes entries out of the list and puts lines into it, and touches nothing else. */
function amended(text: string, list: Node, sorted: readonly BaselineEntry[], eol: string): string {
  const wanted = new Map<string, number>();
  for (const entry of sorted) wanted.set(orderOf(entry), (wanted.get(orderOf(entry)) ?? 0) + 1);
  const take = (order: string): boolean => (wanted.set(order, (wanted.get(order) ?? 0) - 1).get(order) ?? 0) >= 0;
  const old = (list.children ?? []).map((node) => {
    const order = node.type === "null" ? undefined : orderOf(jsonc().getNodeValue(node) as BaselineEntry);
    return { node, order, stays: order === undefined || take(order) };
  });
  const added = sorted.filter((entry) => take(orderOf(entry)));

  const pieces: string[] = [];
  let copied = 0;
  const copyTo = (offset: number): void => void pieces.push(text.slice(copied, (copied = Math.max(copied, offset))));
  let next = 0;
  /** Just past the bracket or the last comma. */
  let gap = list.offset + 1;
  /** A comment on the line of an entry is about that entry, and one on a line of its own is about the next. */
  const addUpTo = (order: string | undefined): void => {
    const first = next;
    while (next < added.length && (order === undefined || orderOf(added[next] as BaselineEntry) < order)) next++;
    if (next === first) return;
    copyTo(skip(text, gap, { lineBreaks: false }));
    pieces.push(...added.slice(first, next).map((entry) => eol + lineOf(entry)));
  };
  for (const { node, order, stays } of old) {
    addUpTo(order);
    const end = node.offset + node.length;
    const comma = skip(text, end, { lineBreaks: true });
    const hasComma = text[comma] === ",";
    gap = hasComma ? comma + 1 : end;
    if (!stays) {
      const indent = text.slice(copied, node.offset).trimEnd().length + copied;
      const alone = /^[ \t]*[\r\n]/.test(text.slice(gap, gap + 80)) && text.slice(end, gap).length <= 1;
      copyTo(alone ? indent : node.offset);
      if (hasComma) pieces.push(text.slice(end, comma));
      copied = gap;
    } else if (!hasComma && next < added.length) {
      copyTo(end);
      pieces.push(",");
    }
  }
  addUpTo(undefined);
  copyTo(text.length);
  return pieces.join("");
}

/** The offset of the next token that is no comment or blank. */
function skip(text: string, from: number, { lineBreaks }: { lineBreaks: boolean }): number {
  const scanner = jsonc().createScanner(text);
  for (scanner.setPosition(from); ;) {
    scanner.scan();
    const start = scanner.getTokenOffset();
    if (!(lineBreaks ? /[\s/]/ : /[ \t/]/).test(text.charAt(start))) return start;
  }
}

/**
 * The text of a baseline with one more entry for each of these findings. Throws if it is damaged.
 * @param text Empty if there is no baseline yet.
 */
export function withAccepted(text: string, relPath: string, threats: readonly Identity[]): string {
  try {
    return formatBaseline([...(text.trim() === "" ? [] : parseBaseline(text)), ...entriesFor(relPath, threats)], text);
  } catch (error) {
    if (!(error instanceof DamagedBaseline)) throw error;
    throw new Error(`Mend ${BASELINE_FILE} first. Line ${error.loc.line}: ${error.message}`, { cause: error });
  }
}
