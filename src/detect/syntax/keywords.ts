// The reserved words of the common languages, taken together.
const KEYWORDS = new Set(
  `False None True abstract and as assert async await begin bool break byte case catch char class const continue
  debugger def default defer del delete do double elif else elsif end enum except export extends extern false final
  finally float fn for from func function global go goto if impl implements import in include instanceof int interface
  is lambda let local long loop match module mut namespace new nil nonlocal not null or package pass private protected
  pub public raise range ref require return select self short signed sizeof static struct super switch then this throw
  trait true try type typedef typeof union unless unsafe unsigned until use using var void volatile when where while
  with yield arguments undefined eval exports`.split(/\s+/),
);

export function isKeyword(word: string): boolean {
  return KEYWORDS.has(word);
}
