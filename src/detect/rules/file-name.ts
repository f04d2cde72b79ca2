// PSH004: a name that the character rules would report. ../names.ts applies it, since it needs no text.
import type { Rule, RuleFile } from "../rule";

export const PSH004: Rule = {
  id: "PSH004",
  subject: "file name",
  title: "Deceptive file name",
  category: "HOMOGLYPH",
  severity: "HIGH",
  finds:
    "A file or folder name that a character rule would report, at that rule's severity. A look-alike of `.` or `/` in a name is MEDIUM.",
  why: "The name passes for another, or for a file of another type.",
  quietOn: "Names in one script, emoji, and typography such as curly quotes and no-break spaces.",
  suggestion: "Find out who added it, and rename or remove it.",
  safeFix: "None. Other files may refer to the name.",
};

export default { rules: [PSH004] } satisfies RuleFile;
