// What parts two words for a model, though it is no blank: an escape in a string, an entity, an inline tag.
const SEPARATOR = /\\[nrt]|&(?:nbsp|#160|#32|#x20|#xa0);|<\/?(?:b|i|u|em|strong|span|br|p)(?: ?\/)?>/gi;
/** Words that run on into what may be a separator. */
const RUNS_INTO_ONE = /[a-z'\s*_,]{0,120}(?:\\[nrt]|&[n#]|<\/?[beipsu])/iy;
/** Longer than any phrase that has no flood of blanks in it. */
const REACH = 400;

/** Stands between texts that are put together only to be counted. It ends a sentence. */
export const JOINT = " \u00b7 ";

/** The text with blanks in place of the separators, so that its offsets stay the same. */
export function blankSeparators(text: string): string {
  return text.replace(SEPARATOR, ({ length }) => " ".repeat(length));
}

/** The text from `start` on with blanks for separators, if the words there have one. */
export function blankedFrom(text: string, start: number): string | undefined {
  RUNS_INTO_ONE.lastIndex = start;
  return RUNS_INTO_ONE.test(text) ? blankSeparators(text.slice(start, start + REACH)) : undefined;
}
