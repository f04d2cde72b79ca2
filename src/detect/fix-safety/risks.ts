/** Why a fix is held back. Each completes "held back because ...". */
export const RISKS = {
  string: "it would change a string or pattern",
  argument: "it would change what a command is given",
  directive: "it would change a comment that a tool reads",
  key: "it would change a key or tag that other programs read",
  guard: "it would join the characters on either side into a token",
  activeWord: "it would spell a word that a tool acts on",
  twin: "it would make two different names one",
  keyword: "it would turn a name into a keyword",
  noName: "it would leave no valid name",
  quoted: "the name stands in a string too",
  shared: "other files may use the name",
  partial: "not every use of the name would change",
  unjudged: "fixes in this language are not checked against its compiler",
  foreignLetter: "it would write a letter that the word's language may not have",
  unsure: "it is unclear whether this is code or a string",
} as const;
