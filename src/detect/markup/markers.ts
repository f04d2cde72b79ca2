// Comments that speak to a tool. Only the tool's own words are let off, so that none can shelter a sentence.
import { lazy } from "../../unicode/lookup";
import { HIDINGS, type Passage } from "./passage";
import { withoutSettings } from "./tool-settings";
import { countWords, isSentence } from "./words";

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
        // A single name, which more may follow.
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

function withoutNotices(comment: string): string {
  return comment.replace(notice(), " ").trim();
}

/** A label of up to four words, after or before the word for its edge. */
const LABEL =
  /^(?:(begin|start|end|stop)[\s:]{1,9}(?:of\s)?([a-z\d]{1,40}(?:[\s_:.-]{1,3}[a-z\d]{1,40}){0,3})|([a-z\d]{1,40}(?:[\s_:-]{1,3}[a-z\d]{1,40}){0,3})[\s_:-]{1,3}(begin|start|end|stop))\W{0,9}$/i;

/** Often only the label that opens a section has one. */
const VERSION = / v?\d{1,4}(?:\.\d{1,4}){1,3}(?!\S)/i;

/** Which end of a section a comment says that it is, and of which. */
function labelOf(comment: string): { opens: boolean; name: string } | undefined {
  const match = comment.length <= LONGEST && LABEL.exec(comment.replace(VERSION, ""));
  if (!match) return undefined;
  const name = (match[2] ?? match[3] ?? "").toLowerCase().replace(/[^a-z\d]+/g, " ");
  return { opens: /^(?:begin|start)$/i.test(match[1] ?? match[4] ?? ""), name };
}

export function looksLikeLabel(comment: string): boolean {
  return LABEL.test(comment);
}

/** A rule of a style sheet, with nothing in it that reads as a sentence. */
const CSS_RULE =
  /(?<![^{}/])\s{0,200}[^\s{}/"']{1,40}(?:\s{1,80}[^\s{}/"']{1,40}){0,3}\s{0,80}\{|[\w-]{1,30}: ?[^\s;{}"']{1,90}(?: [^\s;{}"']{1,30}){0,3}(?=\s{0,80}[;}])/g;
const LONGEST_SHEET = 20_000;

const isNote = ({ hiding }: Passage): boolean => hiding === HIDINGS.comment || hiding === HIDINGS.definition;

/** Tells the words of a document's passages from what they say to tools. */
export class Markers {
  readonly #labels = new Set<string>();

  constructor(passages: Passage[]) {
    for (const { content } of passages.filter(isNote)) {
      // A notice may follow the label that opens a section, and not the one that ends it.
      for (const label of content.length > LONGEST ? [] : [content, withoutNotices(content)].map(labelOf))
        if (label) this.#labels.add(`${label.opens} ${label.name}`);
    }
  }

  #hasPartner(comment: string): boolean {
    const label = labelOf(comment);
    return label !== undefined && this.#labels.has(`${!label.opens} ${label.name}`);
  }

  /** The content of a passage without what it says to tools. */
  restOf(passage: Passage): string {
    const { hiding, content } = passage;
    if (hiding === HIDINGS.info) return withoutOptions(content);
    if (hiding === HIDINGS.sheet && content.length <= LONGEST_SHEET) return content.replace(CSS_RULE, "");
    if (!isNote(passage) || content.length > LONGEST) return content;
    if (this.#hasPartner(content) || this.#hasPartner(withoutNotices(content))) return "";
    const rest = withoutSettings(content);
    return withoutNotices(rest === content ? content.replace(marker(), "") : rest);
  }

  /** The same for older baselines, whose release let off every label and no setting. */
  formerRestOf(passage: Passage): string {
    const { content } = passage;
    if (!isNote(passage) || content.length > LONGEST) return this.restOf(passage);
    return looksLikeLabel(content) ? "" : withoutNotices(content.replace(marker(), ""));
  }
}

/** `title="a.js"` and `{1,3}` after a fence's language are for the site generator. */
const FENCE_OPTION =
  /(?<!\S)[\w-]{1,20}=(?:"[^"\s]{0,60}"|'[^'\s]{0,60}'|[^\s"']{1,30})(?!\S)|(?<!\S)(?:title|filename)=/g;

function withoutOptions(info: string): string {
  return info.length > LONGEST ? info : info.replace(FENCE_OPTION, "");
}

/** True if what follows a fence's language is a few options, or one word such as `no_run`. */
export function areOptions(info: string): boolean {
  const rest = withoutOptions(info).trim();
  return !isSentence(info.replace(/\b\w+=/g, "")) && (countWords(rest) === 0 || !/\s/.test(rest));
}
