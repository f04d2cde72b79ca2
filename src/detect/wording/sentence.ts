// What stands before a phrase: the start of its sentence, and the lines that introduce it.

/** The bounds keep a flood of phrases linear. */
const LONGEST_SENTENCE = 300;
const LONGEST_LIST = 1500;

const LINE_BREAK = /\r\n?|\n|\\n/;
const SENTENCE_END = /(?<!\b(?:e\.g|i\.e|eg|etc|vs))[.!?](?![\w/])|[|{}\u00b7\u3002]|-->|", ?"/;
const HEADING = /^ {0,3}#{1,6} [^a-z]/;
/** An indented star before a small letter goes on with a comment. */
const ITEM = /^(?:\s*(?:[-+\u2022]|\d{1,3}[.)])\s|\*\s|\s+\*\s[^a-z])/;
const KEY = /^\s*["']?[\w-]+["']?[ \t]?[:=]/;

export interface Sentence {
  /** From its start up to the phrase. */
  before: string;
  /** It stands in an item of a list. */
  listed: boolean;
  /** The lines that say what it is there for. */
  introduction: string[];
}

const lastSentence = (text: string): string => text.slice(-LONGEST_SENTENCE).split(SENTENCE_END).at(-1) ?? "";
const indentOf = (line: string): number => line.length - line.trimStart().length;

/** The items that hold an item, the sentence above them all, and the heading above that. */
function introductionOf(item: string, above: string[]): string[] {
  const found: string[] = [];
  for (let i = above.length - 1, indent = indentOf(item); i >= 0; i--) {
    const line = (above[i] as string).trimEnd();
    if (HEADING.test(line)) return [...found, line.slice(0, LONGEST_SENTENCE)];
    const isItem = ITEM.test(line);
    if (line === "" || indentOf(line) >= indent + Number(!isItem)) continue;
    // The line may be the end of a wrapped one.
    const whole = isItem || ITEM.test(above[i - 1] ?? "") ? line : `${above[i - 1] ?? ""} ${line}`;
    found.push(lastSentence(whole.slice(0, -1)) + whole.slice(-1));
    indent = isItem ? indentOf(line) : -1;
  }
  return found;
}

export function sentenceAt(text: string, start: number): Sentence {
  // With the phrase's first letter, which tells an item from a wrapped comment.
  const lines = text.slice(Math.max(0, start - LONGEST_LIST), start + 1).split(LINE_BREAK);
  let block = lines.pop() ?? "";
  const isWrapped = (above = ""): boolean =>
    above.trim() !== "" && !HEADING.test(above) && ![ITEM, HEADING, KEY].some((opener) => opener.test(block));
  while (isWrapped(lines.at(-1))) block = `${lines.pop()}\n${block}`;
  const before = lastSentence(block.slice(0, -1));
  if (ITEM.test(block)) return { before, listed: true, introduction: introductionOf(block, lines) };
  const above = lines.findLast((line) => line.trim() !== "")?.trimEnd() ?? "";
  const isIntroduced = before.length === block.length - 1 && (/:[*_]{0,3}$/.test(above) || /^#{2,6} /.test(above));
  return { before, listed: false, introduction: isIntroduced ? [lastSentence(above)] : [] };
}
