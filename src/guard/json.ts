// Parses JSON that may be the attacker's. `JSON.parse` alone would fill the heap with 20 MB of `{}`, and give values
// too deep for anything to walk.
import { endOfString } from "../detect/strip/json";
import { parsed } from "./protocol";

/** Deeper than any tool's schema, and well within the stack. */
const DEEPEST = 200;
/** About 50 MB of objects, lists and their members. */
const MOST_PARTS = 500_000;
const TOKEN = /["[\]{},]/g;

/** Calls back with each bracket and comma outside strings. Returns where a string opens that is never closed. */
function forEachToken(text: string, visit: (token: string, index: number) => void): number | undefined {
  for (let from = 0; (TOKEN.lastIndex = from), TOKEN.test(text);) {
    const index = TOKEN.lastIndex - 1;
    from = index + 1;
    if (text[index] !== '"') visit(text.charAt(index), index);
    else if ((from = endOfString(text, from) + 1) > text.length) return index;
  }
  return undefined;
}

const opens = (token: string): boolean => token === "{" || token === "[";

/** Each value at this depth that is too deep or has too many parts becomes a string that holds its JSON. */
function flattened(text: string, level: number): string {
  const pieces: string[] = [];
  let [depth, start, copied, parts, deepest] = [0, 0, 0, 0, 0];
  forEachToken(text, (token, index) => {
    parts++;
    if (opens(token)) {
      if (depth === level) [start, parts, deepest] = [index, 0, 0];
      deepest = Math.max(deepest, ++depth);
    } else if (token !== "," && --depth === level && (deepest > DEEPEST || parts > MOST_PARTS)) {
      pieces.push(text.slice(copied, start), JSON.stringify(text.slice(start, index + 1)));
      copied = index + 1;
    }
  });
  return pieces.join("") + text.slice(copied);
}

/** Nothing if it is not a JSON object or list, or is too deep or has too many parts. */
export function parsedIfSimple(text: string): object | undefined {
  return parsed(flattened(text, 0));
}

/** An agent's input. A member that is too deep or has too many parts is left as text, and is checked as that. */
export function parsedInput(text: string): object | undefined {
  return parsed(text.length <= DEEPEST * 2 ? text : flattened(text, 1));
}

/** The start of a JSON text, closed so that it parses. */
export function closed(head: string): string {
  const closers: string[] = [];
  let end = 0;
  const open = forEachToken(head, (token, index) => {
    if (opens(token)) closers.push(token === "{" ? "}" : "]");
    else if (token !== ",") closers.pop();
    end = token === "," ? index : index + 1;
  });
  const isValue = open !== undefined && (closers.at(-1) === "]" || head.slice(end, open).includes(":"));
  // The last escape may be incomplete.
  const tail = head.slice(-8).indexOf("\\");
  let cut = tail < 0 ? head.length : head.length - 8 + tail;
  while (head[cut - 1] === "\\") cut--;
  return (isValue ? `${head.slice(0, Math.max(cut, open + 1))}"` : head.slice(0, end)) + closers.reverse().join("");
}
