// Whether a name can be respelled in this file alone.
import { isNoPartOfNames, isStrict, LONGEST_NAME, plainSpelling, type Name } from "../characters/names";
import type { Region } from "../syntax";
import { isKeyword } from "../syntax/keywords";
import { hasCodePoint } from "../text";
import { RISKS } from "./risks";

/** A name that is used more often than this is not looked into. */
const MAX_USES = 10_000;

/** What stands before and after one use of a name. */
interface Use {
  before: string;
  after: string;
}

/** A member, or a line that passes names between files. */
const SHARED =
  /(?:(?<!\.)\.|->|::|[#@])\s*$|\b(?:export|exports|import|pub|public|protected|extern|declare|global)\b[^=(;\n]*$/;
/** A function or class, in the languages that offer these to other files unasked. */
const DEFINED = /\b(?:def|func|function|class|struct|module|sub|define)\s+$/;
/** Declarations that only the block around them can see. */
const LOCAL: Record<string, ((use: Use) => boolean) | undefined> = {
  rust: ({ before }) => /\blet\s+(?:mut\s+)?$/.test(before),
  go: ({ after }) => /^(?:, ?\w+)* ?:=/.test(after),
  lua: ({ before }) => /\blocal\s+(?:function\s+)?$/.test(before),
  perl: ({ before }) => /\bmy\s+[$@%]$/.test(before),
};

function isSharedInScript(uses: Use[]): boolean {
  const declares = ({ before }: Use): boolean =>
    /\b(?:let|const)\s+$/.test(before) || /\n[ \t].*\b(?:var|function)\s+$/.test(before);
  const declared = uses.some(declares);
  return uses.some((use) => {
    const { before, after } = use;
    if (declares(use)) return false;
    // A key, a shorthand property or a JSX attribute.
    if (/^\s*\??:/.test(after) || /^=["'{]/.test(after)) return true;
    if (/[{,]\s*$/.test(before) && /^\s*(?:[,}=(]|\/[/*]|as\b)/.test(after)) return true;
    if (/(?:\*\/|\/\/.*)\s*$/.test(before) && /^\s*[,}]/.test(after)) return true;
    // A global, a method or a field.
    return !declared && (/^\s*[(=.<;]/.test(after) || /(?:\b(?:var|class|enum|type|interface)\s+|<\/?)$/.test(before));
  });
}

/** Why the plain spelling of a name may change the program, if it may. */
export function riskOfRenaming(text: string, name: Name, region: Region): string | undefined {
  const { spelling } = name;
  const language = region.language.name;
  const plain = plainSpelling(spelling);
  // Python reads both as one name already.
  if (language === "python" && spelling.length <= LONGEST_NAME && spelling.normalize("NFKC") === plain)
    return undefined;
  const accident = hasCodePoint(spelling, isNoPartOfNames);
  if (isKeyword(plain)) return accident ? undefined : RISKS.keyword;
  if (/^(?:\d|$)/.test(plain)) return accident ? undefined : RISKS.noName;
  if (name.alike.length > 1) return RISKS.twin;
  if (region.example || (accident && isStrict(region))) return undefined;
  if (name.quoted) return RISKS.quoted;

  if (name.uses.length > MAX_USES) return RISKS.shared;
  const uses = name.uses.map((start) => ({
    before: text.slice(Math.max(0, start - 120), start),
    after: text.slice(start + spelling.length, start + spelling.length + 80),
  }));
  if (uses.some(({ before }) => SHARED.test(before))) return RISKS.shared;
  if (/^(?:java|type)script$/.test(language)) return isSharedInScript(uses) ? RISKS.shared : undefined;
  if (accident) {
    const called = uses.some(({ before, after }) => DEFINED.test(before) || after.startsWith("("));
    return called ? RISKS.shared : undefined;
  }
  const isLocal = LOCAL[language];
  return isLocal && uses.some(isLocal) ? undefined : RISKS.shared;
}
