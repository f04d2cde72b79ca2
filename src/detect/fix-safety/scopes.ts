// Whether a name in JavaScript is its file's own, judged by what stands around each use. No parser is asked, so doubt means no.
import { isKeyword } from "../syntax/keywords";

/** What stands before and after one use of a name. */
export interface Use {
  before: string;
  after: string;
}

type Test = (use: Use) => boolean;

/** The end of `before` alone, for expressions that would otherwise be tried at each of its characters. */
const lastLine = (before: string): string => before.slice(before.lastIndexOf("\n") + 1);

const MEMBER = /(?:(?<!\.)\.|[#@])$/;
const PASSED_ON = /\b(?:export|exports|import|public|protected|declare|global)\b[^=(;]{0,300}$/;

/** A member, or on a line that passes names between files. */
const isShared: Test = ({ before }) => MEMBER.test(before.trimEnd().slice(-2)) || PASSED_ON.test(lastLine(before));

/** At the top of a file, `var` and `function` make a property of the global object. */
const isVariable: Test = ({ before }) =>
  /\b(?:let|const)\s+$/.test(before) || /^[ \t].*\b(?:var|function)\s+$|[{;] ?var\s+$/.test(lastLine(before));

const isParameter: Test = ({ before, after }) =>
  /^\s*=>/.test(after) ||
  (/(?:\bfunction\b[\w$ *]{0,100}|\bcatch ?)\([\w$,. ]*$/.test(lastLine(before)) && /^[\w$,. ]*\)/.test(after)) ||
  (/\([\w$,. ]*$/.test(lastLine(before)) && /^[\w$,. ]*\)\s*=>/.test(after));

/** A key, a shorthand property, a field or method, or a tag or attribute of JSX. */
const isProperty: Test = ({ before, after }) => {
  const lead = before.trimEnd();
  if (/^\s*[?!]?:|^=["'{]/.test(after) || /<\/?$|\b(?:get|set|static|async|readonly|private|accessor)$/.test(lead))
    return true;
  if (/<[A-Za-z][^<>{}]*\s$/.test(before) && /^\s*(?:\/?>|[\w-]+=)/.test(after)) return true;
  // A list in parentheses or square brackets holds no properties.
  if (/[([][\w$.,\s]*$/.test(before)) return false;
  if (/^\([^()]*\)\s*\{/.test(after) && !/\bfunction\s*\*?$/.test(lead)) return true;
  const inList = /[{,]$|\*\/$/.test(lead) || lastLine(lead).includes("//");
  return inList && /^\s*(?:[,}=]|\/[/*]|as\b)/.test(after);
};

/** Words alone, with no keyword or sign near them, do nothing. */
const isAmongWords: Test = ({ before, after }) =>
  !/[^\w\s\u00aa-\uffff]/.test(before + after) && !`${before} ${after}`.split(/\s+/).some(isKeyword);

export function isOwnName(uses: Use[]): boolean {
  if (uses.some(isShared)) return false;
  const declares: Test = (use) => isVariable(use) || isParameter(use);
  if (uses.every(isAmongWords)) return true;
  return uses.some(declares) && uses.every((use) => declares(use) || !isProperty(use));
}
