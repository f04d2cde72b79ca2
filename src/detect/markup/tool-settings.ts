// The `key: value` settings that known tools read from comments.
import { lazy } from "../../unicode/lookup";
import { hasCommonWord } from "./words";

/** One token that is too short for a sentence: a name of a few parts, a path or an address. */
const VALUE = String.raw`["']?(?:[^\s"'_-]{1,60}(?:[_-]{1,2}[^\s"'_-]{1,60}){0,3})["']?(?![^\s,;])`;
const SPDX_ID = String.raw`[\w.+]{1,20}(?:-[\w.+]{1,20}){0,4}(?!\S)`;

/** How each tool's comment begins, and the keys that may follow. */
const TOOLS: [opening: string, keys: string][] = [
  // Marp
  [
    "",
    "_?(?:marp|theme|paginate|class|size|math|lang|color|transition|headingDivider|background(?:Color|Image|Position|Repeat|Size))",
  ],
  // reveal.js
  [String.raw`\.(?:slide|element):`, "class|id|data-[a-z]{1,12}(?:-[a-z]{1,12}){0,2}"],
  ["renovate:", "datasource|depName|packageName|versioning|extractVersion|registryUrl|currentValue"],
  ["(?:ltex|vale):", String.raw`language|enabled|dictionary\+?`],
  ["mdformat-toc (?:start|end)", "--(?:slug|maxlevel|minlevel|no-anchors|anchors)"],
  [
    "(?:vim?|ex): ?(?:set? )?",
    "(?:no)?(?:ft|filetype|tw|textwidth|ts|tabstop|sw|shiftwidth|sts|softtabstop|et|expandtab|ai|autoindent|wrap|spell|spelllang|fenc|fileencoding|ff|fdm|foldmethod|syntax|cc|colorcolumn)",
  ],
  [String.raw`-\*-|Local Variables:`, "mode|coding|fill-column|tab-width|indent-tabs-mode|ispell-local-dictionary"],
  ["c?spell(?:-?checker)?:", "locale|language|dictionaries"],
  // Node.js's own manual
  ["YAML", "added|deprecated|removed|napiVersion|type"],
];

const setting = lazy(() => {
  const pairs = (keys: string): string =>
    String.raw`(?:[\s,;:]{0,9}(?:${keys})(?![\w-])(?:(?:=|: {0,3})${VALUE})?){1,30}`;
  return new RegExp(
    [
      ...TOOLS.map(([opening, keys]) => `(?:${opening || String.raw`(?=\w{1,20}:)`})${pairs(keys)}`),
      String.raw`SPDX-License-Identifier: ?${SPDX_ID}(?: (?:AND|OR|WITH) ${SPDX_ID}){0,3}`,
      "omit (?:in|from) toc",
      String.raw`SPDX-FileCopyrightText:(?: Copyright)?(?: \(c\))?`,
      String.raw`markdownlint-configure-file(?:[\s{}[\],:]|"[\w-]{1,30}"|true|false|\d){0,600}`,
    ]
      .map((form) => `^(?:${form})`)
      .join("|"),
    "i",
  );
});

/** Words that a spelling checker is told to accept. None has to be taught common ones. */
const WORD_LIST =
  /^(?:c?spell(?:-?checker)?: ?(?:words?|ignore(?:-?words?)?)|LocalWords:|codespell:ignore)\s[\w\s,'.-]*$/i;

/** A comment's text without the settings that it begins with. */
export function withoutSettings(comment: string): string {
  return WORD_LIST.test(comment) && !hasCommonWord(comment) ? "" : comment.replace(setting(), "");
}
