// A safe fix needs a judge. These are the languages whose compiler or parser checks the fixes, in test/detect/fixes/.
import type { Region } from "../syntax";

/** Where in a language a fix may be safe. */
export const JUDGED: Readonly<Record<string, "anywhere" | "comments" | undefined>> = {
  javascript: "anywhere",
  typescript: "anywhere",
  python: "anywhere",
  shell: "anywhere",
  json: "anywhere",
  yaml: "anywhere",
  toml: "anywhere",
  xml: "anywhere",
  // A macro can make a string of any code.
  c: "comments",
  perl: "comments",
  css: "comments",
  html: "comments",
};

/** Prose is no program, and nor is an example in it. */
export function isJudged({ place, language, example }: Region): boolean {
  const judged = JUDGED[language.name];
  return place === "prose" || example || judged === "anywhere" || (judged === "comments" && place === "comment");
}
