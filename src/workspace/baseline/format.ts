// The text of a baseline: JSON with one entry to a line, in order.
import type { Node, ParseError } from "jsonc-parser";
import { locate } from "../../detect/text";
import type { Location, Threat } from "../../detect/types";
import { jsonc } from "../../system/on-demand";
import { BASELINE_FILE, entriesFor, type BaselineEntry } from "./baseline";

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

/** @param previous The text that this one replaces, whose line endings it keeps. */
export function formatBaseline(entries: readonly BaselineEntry[], previous = ""): string {
  const order = ({ path, rule, digest }: BaselineEntry): string => `${path}\0${rule}${digest}`;
  const lines = entries
    .toSorted((a, b) => (order(a) < order(b) ? -1 : 1))
    .map(({ path, rule, digest }) => `    { "path": ${pathLiteral(path)}, "rule": "${rule}", "digest": "${digest}" },`);
  // The closing null gives every entry a comma. So adding one changes no other line, and any choice of lines is valid.
  return ["{", `  "version": ${VERSION},`, '  "accepted": [', ...lines, "    null", "  ]", "}", ""].join(
    previous.includes("\r\n") ? "\r\n" : "\n",
  );
}

/**
 * The text of a baseline with one more entry for each of these findings. Throws if it is damaged.
 * @param text Empty if there is no baseline yet.
 */
export function withAccepted(
  text: string,
  relPath: string,
  threats: readonly Pick<Threat, "ruleId" | "digest">[],
): string {
  try {
    return formatBaseline([...(text.trim() === "" ? [] : parseBaseline(text)), ...entriesFor(relPath, threats)], text);
  } catch (error) {
    if (!(error instanceof DamagedBaseline)) throw error;
    throw new Error(`Mend ${BASELINE_FILE} first. Line ${error.loc.line}: ${error.message}`, { cause: error });
  }
}
