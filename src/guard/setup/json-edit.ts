// Edits to somebody else's JSON that touch no byte but their own. jsonc-parser's `modify` reformats the lines around.
import { createScanner, type Node } from "jsonc-parser";

/** jsonc-parser's `SyntaxKind` is a const enum, which a bundler cannot import. */
const [COMMA, LINE_COMMENT, BLOCK_COMMENT, BLANKS] = [5, 12, 13, 15];

export interface Layout {
  eol: string;
  indent: string;
}

export interface Insertion {
  offset: number;
  text: string;
}

export function layoutOf(text: string): Layout {
  return { eol: text.includes("\r\n") ? "\r\n" : "\n", indent: /^[ \t]+(?=")/m.exec(text)?.[0] ?? "  " };
}

/** Of two members with one name, the last counts. */
export function member(object: Node | undefined, name: string): Node | undefined {
  if (object?.type !== "object") return undefined;
  return object.children?.findLast(({ children }) => children?.[0]?.value === name)?.children?.[1];
}

const endOf = (node: Node): number => node.offset + node.length;

function indentAt(text: string, offset: number): string {
  return /^[ \t]*/.exec(text.slice(text.lastIndexOf("\n", offset) + 1, offset))?.[0] ?? "";
}

/** The offset of the comma after a node, if one follows. */
function commaAfter(text: string, node: Node): number | undefined {
  const scanner = createScanner(text, true);
  scanner.setPosition(endOf(node));
  return Number(scanner.scan()) === COMMA ? scanner.getTokenOffset() : undefined;
}

/** Past the comments that follow an offset on its line. */
function pastComments(text: string, offset: number): number {
  const scanner = createScanner(text, false);
  scanner.setPosition(offset);
  for (;;) {
    const kind = Number(scanner.scan());
    if (kind === LINE_COMMENT || kind === BLOCK_COMMENT) offset = scanner.getPosition();
    else if (kind !== BLANKS) return offset;
  }
}

/**
 * What adds a value at the end of a list, or with a name at the end of an object. Apply them in order.
 * A container that stands on one line stays on it.
 */
export function appending(text: string, parent: Node, name: string | undefined, value: unknown): Insertion[] {
  const { eol, indent } = layoutOf(text);
  const last = parent.children?.at(-1);
  const oneLine = !text.slice(parent.offset, endOf(parent)).includes("\n");
  const label = name === undefined ? "" : `${JSON.stringify(name)}: `;
  const outer = eol + indentAt(text, parent.offset);
  const ownLine = last && text.slice(parent.offset, last.offset).includes("\n");
  const inner = ownLine ? eol + indentAt(text, last.offset) : outer + indent;
  const item =
    last && oneLine
      ? ` ${label}${JSON.stringify(value)}`
      : inner + label + JSON.stringify(value, null, indent).replaceAll("\n", inner);
  if (!last) return [{ offset: pastComments(text, parent.offset + 1), text: item + (oneLine ? outer : "") }];

  const comma = commaAfter(text, last);
  if (comma !== undefined) return [{ offset: pastComments(text, comma + 1), text: `${item},` }];
  return [
    { offset: pastComments(text, endOf(last)), text: item },
    { offset: endOf(last), text: "," },
  ];
}

/** The text without an item of a list or a property of an object, and its comma. Comments around it stay. */
export function removing(text: string, node: Node): string {
  const siblings = node.parent?.children ?? [];
  const previous = siblings[siblings.indexOf(node) - 1];
  const own = commaAfter(text, node);
  const comma = own ?? (previous && commaAfter(text, previous));
  let start = text.slice(0, node.offset).trimEnd().length;
  let after = text.slice(endOf(node));
  if (own !== undefined) after = text.slice(endOf(node), own) + text.slice(own + 1);
  // The line break before it may end a comment, so it goes only if another follows.
  if (text.slice(start, node.offset).includes("\n") && !/^[ \t]*\r?\n/.test(after)) start = node.offset;
  const before = text.slice(0, start);
  return own === undefined && comma !== undefined
    ? before.slice(0, comma) + before.slice(comma + 1) + after
    : before + after;
}
