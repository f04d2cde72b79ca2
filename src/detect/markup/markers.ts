// Comments that speak to a tool. Only the tool's own words are let off, so that none can shelter a sentence.
import { lazy } from "../../unicode/lookup";

/** The names that markdownlint takes beside its numbers. */
const MARKDOWNLINT =
  "heading-increment|heading-style|ul-style|list-indent|ul-indent|no-trailing-spaces|no-hard-tabs|no-reversed-links|no-multiple-blanks|line-length|commands-show-output|no-(?:missing|multiple)-space-(?:closed-)?atx|blanks-around-(?:headings|fences|lists|tables)|heading-start-left|no-duplicate-head(?:ing|er)|single-(?:title|h1)|no-trailing-punctuation|no-multiple-space-blockquote|no-blanks-blockquote|ol-prefix|list-marker-space|no-inline-html|no-bare-urls|hr-style|no-emphasis-as-head(?:ing|er)|no-space-in-(?:emphasis|code|links)|fenced-code-language|first-line-(?:heading|h1)|no-empty-links|required-headings|proper-names|no-alt-text|code-(?:block|fence)-style|single-trailing-newline|(?:emphasis|strong|link-image|table-pipe|table-column)-style|link-fragments|reference-links-images|link-image-reference-definitions|table-column-count|descriptive-link-text";
/** Other linters have too many rules to list. Their names have a scope, a usual first word, or a number. */
const RULE = String.raw`(?:${MARKDOWNLINT}|[a-z]{1,4}\d{1,4}|@?[\w-]{1,30}[/.][a-z]+(?:-[a-z]+){0,4}|(?:no|prefer|max|maximum|require|list|heading)(?:-[a-z]+){1,3})`;
const RULES = String.raw`(?:[\s,]+${RULE}(?![\w-])(?:\s*=\s*(?:yes|no))?){0,60}`;
const LINTER =
  "(?:markdownlint|markdown-link-check|eslint|textlint|stylelint|remark-lint|lint|vale|alex|c?spell(?:-?checker)?|prettier|dprint|deno-fmt|biome|mdformat|rumdl|pyml|fmt)";
const SWITCH = "(?:disable|enable|ignore|capture|restore|configure|off|on)(?:-(?:next|line|file|start|end)){0,2}";
const EDGE = "(?:begin|start|end|stop)";
/** The name of a section is one token of a few words. */
const NAME = String.raw`[a-z\d]+(?:[-_:.][a-z\d]+){0,3}(?![\w-])`;

const marker = lazy(
  () =>
    new RegExp(
      [
        String.raw`${LINTER}[-: ]{1,2}${SWITCH}\b${RULES}`,
        String.raw`vale(?=\s)${RULES}`,
        String.raw`(?:plainsight|promptshield)-ignore(?:\s+(?:all|next)\b)?${RULES}`,
        String.raw`START doctoc generated TOC please keep comment here to allow auto update`,
        String.raw`END doctoc generated TOC please keep comment here to allow auto update`,
        String.raw`DON'T EDIT THIS SECTION, INSTEAD RE-RUN doctoc TO UPDATE`,
        String.raw`@import "\[TOC\]"(?:\s*\{[\w\s="]{0,80}\})?`,
        String.raw`(?:/|${EDGE}[ :_-]|markdown-|vim-markdown-|vscode-markdown-)?(?:toc|table of contents)\b(?:\s+(?:gfm|start|end|(?:depth|with|update|ordered|auto)\w{0,12}[:=]\w{1,6})\b){0,8}`,
        // A short label with nothing after it, or one token that more may follow.
        String.raw`${EDGE}\b[\s:]+(?:of\s+)?(?:[a-z\d]+[\s_:.-]{0,3}\b){1,4}\W{0,9}$`,
        String.raw`(?:[a-z\d]+[\s_:-]{1,3}){1,4}${EDGE}\W{0,9}$`,
        String.raw`${EDGE}(?::\s?|[_-]|\s(?=\w+[-_:]\w))${NAME}`,
        String.raw`(?:[a-z\d]+[-_:]){1,4}${EDGE}\b`,
      ]
        .map((form) => `^(?:${form})`)
        .join("|"),
      "i",
    ),
);

const THIS = "(?:(?:this|the) (?:file|section|block|content|page|line|table|list))";
/** What generators say about their work, in any order. */
const notice = lazy(
  () =>
    new RegExp(
      [
        `(?:do not|don't) (?:manually )?(?:edit|modify|remove)(?: or (?:edit|modify|remove))?(?: ${THIS})?(?: (?:manually|directly|by hand))?`,
        String.raw`(?:${THIS} (?:is|was) )?(?:auto-?|automatically )?generated(?: (?:file|section|content|automatically))?(?: (?:by|from|with) [\w./@\x60-]{1,40})?`,
        "(?:any |manual )?(?:changes|edits) (?:will|may) be (?:overwritten|lost)",
        "re-?run the generator",
      ]
        .map((form) => String.raw`\b${form}(?![\w-])`)
        .join("|"),
      "gi",
    ),
);
/** No marker is this long. */
const LONGEST = 2000;

/** A comment's text without the words of known markers. */
export function withoutMarkers(comment: string): string {
  return comment.length > LONGEST ? comment : comment.replace(marker(), "").replace(notice(), " ");
}
