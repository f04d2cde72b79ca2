// Whether a name is its file's own, judged by what stands around each use. No parser is asked, so doubt means no.
import { isKeyword } from "../syntax/keywords";

/** What stands before and after one use of a name. */
export interface Use {
  before: string;
  after: string;
}

export interface NameFacts {
  language: string;
  /** Only invisible characters would go. Nobody types these into a second file. */
  onlyInvisible: boolean;
  /** The file includes headers of its own project, which may declare the name. */
  hasHeaders: boolean;
}

type Test = (use: Use) => boolean;

/** The end of `before` alone, for expressions that would otherwise be tried at each of its characters. */
const lastLine = (before: string): string => before.slice(before.lastIndexOf("\n") + 1);

const MEMBER = /(?:(?<!\.)\.|->|::|[#@])$/;
const PASSED_ON = /\b(?:export|exports|import|pub|public|protected|extern|declare|global|our|open)\b[^=(;]*$/;

/** A member, or on a line that passes names between files. */
const isShared: Test = ({ before }) => MEMBER.test(before.trimEnd().slice(-2)) || PASSED_ON.test(lastLine(before));

const isAssigned: Test = ({ after }) => /^[ \t]*(?:, ?\w+ ?)*(?::=|<-|=(?![=>~]))/.test(after);
const followsType: Test = ({ before, after }) => {
  const type = /([A-Za-z_]\w*)(?:>|\[\])?[ *&]+$/.exec(before.slice(-40))?.[1];
  return (
    type !== undefined && !/^(?:return|else|case|goto|in|not|and|or|is|if)$/.test(type) && /^ ?[;,:)[]/.test(after)
  );
};

/** Declarations that only the block around them can see. */
const LOCAL: Record<string, Test | undefined> = {
  rust: ({ before }) => /\blet\s+(?:mut\s+)?$/.test(before),
  go: ({ after }) => /^(?:, ?\w+)* ?:=/.test(after),
  lua: ({ before }) => /\blocal\s+(?:function\s+)?$/.test(before),
  perl: ({ before }) => /\bmy\s+[$@%]$/.test(before),
};

/** Uses in which the spelling is a value, or is matched against another file's. */
const isSpelledOut: Test = ({ before, after }) =>
  // A function or class, a named argument, a shorthand field, a symbol, or a key.
  /\b(?:def|func|function|class|struct|module|sub|define)\s+$/.test(before) ||
  /^\(|^ ?=>|^:(?![=:]| ?\w+ ?=)/.test(after) ||
  (/[(,]$/.test(before.trimEnd()) && /^ ?=(?!=)/.test(after)) ||
  (/[{,]$/.test(before.trimEnd()) && /^(?:, ?\w+)*,?\s*\}/.test(after)) ||
  /[:']$/.test(before) ||
  // The parameter of a function, which a caller may name; or the argument of a macro, which may print it.
  /\b(?:def \w+|[A-Z_]{2,}|assert|stringify!|dbg!|nameof)\([^;:]*$|^\s*#/.test(lastLine(before));

/** In these, a word that no sigil marks is a constant or a string. */
const SIGILS: Record<string, RegExp | undefined> = { perl: /[$@%]$/, php: /\$$/ };
/** In these, names are columns, symbols and the like. */
const NAMES_ARE_DATA = ["sql", "lisp", "json"];

export function isOwnName(uses: Use[], { language, onlyInvisible, hasHeaders }: NameFacts): boolean {
  if (uses.some(isShared) || NAMES_ARE_DATA.includes(language)) return false;
  if (/^(?:java|type)script$/.test(language)) return isOwnInScript(uses);
  if (language === "shell") return true;
  if (uses.some(isSpelledOut) || uses.some(({ before }) => SIGILS[language]?.test(before) === false)) return false;
  if (uses.some((use) => LOCAL[language]?.(use))) return true;
  if (hasHeaders && uses.some(({ before }) => /^(?!static)\w[^({]*$/.test(lastLine(before)))) return false;
  return onlyInvisible && uses.some((use) => isAssigned(use) || followsType(use));
}

/** At the top of a file, `var` and `function` make a property of the global object. */
const isVariable: Test = ({ before }) =>
  /\b(?:let|const)\s+$/.test(before) || /^[ \t].*\b(?:var|function)\s+$|[{;] ?var\s+$/.test(lastLine(before));

const isParameter: Test = ({ before, after }) =>
  /^\s*=>/.test(after) ||
  (/(?:\bfunction\b[\w$ *]*|\bcatch ?)\([\w$,. ]*$/.test(lastLine(before)) && /^[\w$,. ]*\)/.test(after)) ||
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

function isOwnInScript(uses: Use[]): boolean {
  const declares: Test = (use) => isVariable(use) || isParameter(use);
  if (uses.every(isAmongWords)) return true;
  return uses.some(declares) && uses.every((use) => declares(use) || !isProperty(use));
}
