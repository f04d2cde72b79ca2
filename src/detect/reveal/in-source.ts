/** These rules decode nothing. */
const IN_MARKUP = ["PSS003", "PSS004", "PSS005", "PSS007"];

/** True if a finding's payload is words of its source, as in a comment, and false if it had to be decoded. */
export function isInSource(ruleId: string, source: string, payload: string): boolean {
  // Whatever was done to its blanks and markup, the first words are spelled the same.
  const words = payload.trim().split(/\s+/, 3);
  return IN_MARKUP.includes(ruleId) || (ruleId === "PSS006" && words.every((word) => source.includes(word)));
}
