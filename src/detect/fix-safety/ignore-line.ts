// "Ignore this line": a directive in a comment, at a place where one more comment changes nothing.
import type { FileInfo } from "../file-class";
import { syntaxOf, type Syntax } from "../syntax";
import { lineEnd } from "../text";
import type { Edit } from "../types";
import { isDirective } from "./comments";

const DIRECTIVE = "plainsight-ignore";

/** How each language writes a comment. */
const COMMENTS = new Map(
  Object.entries({
    "// %": "javascript typescript c java csharp kotlin dart swift rust zig go scss php",
    "# %":
      "python julia r elixir ruby perl shell powershell makefile dockerfile cmake hcl yaml toml ini properties patterns",
    "<!-- % -->": "html xml template markdown",
    "-- %": "haskell lua sql",
    "/* % */": "css",
    "; %": "lisp",
    "REM %": "batch",
    "%": "text",
  }).flatMap(([form, names]) => names.split(" ").map((name) => [name, form.replace("%", DIRECTIVE)])),
);
/** Plain JSON has no comments. A file that has one already is read by something that allows them. */
const JSON_WITH_COMMENTS = /\.(?:jsonc|json5|code-workspace)$|(?:^|\/)(?:[jt]sconfig[\w.-]{0,40}|\.vscode\/\w+)\.json$/;

/** Documents that would show the directive, or not compile with it. */
const NO_DIRECTIVE = /\.(?:mdx|rst|adoc|asciidoc|org|tex|srt|vtt|pod)$/i;
/** A line that counts only at the top of a file, and so cannot move down. */
const STAYS_ON_TOP =
  /^(?:#!|%%|<\?|#.{0,80}coding[:=]|# ?(?:syntax|escape|check)=|#cloud-config|\/\/ ?swift-tools|@charset|<!doctype)/i;
/** A line that goes on in the next, or that speaks of the next. */
const BINDS_NEXT = /[\\`^][ \t]*$|next[- ]?line|(?:plainsight|promptshield)-ignore|-ignore[ */}]*$/i;

const YAML_ENTRY = /^\s*(?:#|- |[^\s:][^:]*:(?:[ \t]|$))/;

/** The line that holds an offset. */
function lineAt(text: string, offset: number): { start: number; end: number; text: string } {
  let start = offset;
  while (start > 0 && text[start - 1] !== "\n" && text[start - 1] !== "\r") start--;
  const end = lineEnd(text, offset);
  return { start, end, text: text.slice(start, end) };
}

/** The edit that silences the line which holds an offset. Nothing where a comment could change the program or the page. */
export function planIgnoreLine(text: string, file: FileInfo, offset: number): Edit | undefined {
  if (NO_DIRECTIVE.test(file.path)) return undefined;
  const syntax = syntaxOf({ ...file, text });
  const line = lineAt(text, offset);
  const breakAt = line.start - (text.startsWith("\r\n", line.start - 2) ? 2 : 1);
  const above = breakAt < 0 ? "" : lineAt(text, breakAt).text;
  // What is open at the end of the line above is what a new line would stand in.
  const before = breakAt < 0 ? undefined : syntax.at(breakAt);
  const { language } = before ?? syntax;
  const name = language.name;
  if (syntax.language.name === "markdown" && (name !== "yaml" || before?.example))
    return inMarkdown(text, syntax, line, above);
  if (name !== syntax.at(offset).language.name || syntax.at(offset).place === "unsure") return undefined;

  const hasComments = name === "json" && (JSON_WITH_COMMENTS.test(file.path) || /^[ \t]*\/\//m.test(text));
  const comment = hasComments && syntax.language === language ? `// ${DIRECTIVE}` : COMMENTS.get(name);
  if (comment === undefined || STAYS_ON_TOP.test(line.text) || BINDS_NEXT.test(above.slice(-200))) return undefined;
  // Before `<?php`, and between the lines of a template, a comment is output.
  if (!before && name === "php") return undefined;
  // In YAML a line without a key or a dash may go on with a value, and a shell's arithmetic has no comments.
  if (name === "yaml" && !YAML_ENTRY.test(line.text.slice(0, 400))) return undefined;
  if (name === "shell" && text.lastIndexOf("((", line.start - 1) > text.lastIndexOf("))", line.start - 1))
    return undefined;
  // Make shows a comment that is indented like a command.
  const indent = name === "makefile" ? "" : (/^[ \t]*/.exec(line.text)?.[0] ?? "");
  const eol = text.includes("\r\n") ? "\r\n" : "\n";
  const insert = (added: string): Edit => ({ start: line.start, end: line.start, text: indent + added + eol });

  if (comment.startsWith("<!--")) {
    // Between two elements, where blanks mean nothing.
    const between = !before || (/>\s*$/.test(above.slice(-200)) && /^\s*</.test(line.text));
    const inContent = !before || before.place === "prose" || before.form === "text";
    return between && inContent && !keepsBlanks(text, line.start) ? insert(comment) : undefined;
  }
  if (before?.place === "comment" && before.form !== "line") {
    // Rust compiles the examples in its documentation.
    const isRead = isDirective(text, before) || (name === "rust" && /[*!]/.test(text.charAt(before.start)));
    return isRead ? undefined : insert(DIRECTIVE);
  }
  // The comments that end one of Go's examples are the output that its test expects.
  if (
    name === "go" &&
    /\/\/ (?:Unordered o|O)utput:/.test(text.slice(text.lastIndexOf("\n}", line.start) + 1, line.start))
  )
    return undefined;
  if (before && before.place !== "code" && before.place !== "prose") return undefined;
  // The first line of a here-document follows code.
  const first = syntax.at(line.start);
  if (first.place !== "code" && first.place !== "prose" && (first.form !== "plain" || name !== "yaml"))
    return undefined;
  return insert(comment);
}

/** True inside an element whose blanks or raw text are shown. */
function keepsBlanks(text: string, offset: number): boolean {
  const before = text.slice(0, offset).toLowerCase();
  const isOpen = (name: string): boolean => before.lastIndexOf(`<${name}`) > before.lastIndexOf(`</${name}`);
  return ["pre", "textarea", "title"].some(isOpen) || before.includes("xml:space");
}

/** A link's definition, an underline, a table's row, and a line whose end is a break or closes a heading. */
const ENDS_IN_SYNTAX = /^[\s>]*\[[^\]]*\]:|^[\s>=-]*$|\|\s*$|(?: {2}|\\|#\s*)$/;

/** A line of its own would split a paragraph or a table, so the comment ends the line. */
function inMarkdown(text: string, syntax: Syntax, line: ReturnType<typeof lineAt>, above: string): Edit | undefined {
  const comment = `<!-- ${DIRECTIVE} -->`;
  const isOpen = (offset: number, open: string, close: string): boolean =>
    offset > 0 && text.lastIndexOf(open, offset - 1) > text.lastIndexOf(close, offset - 1);
  const isFree = (offset: number): boolean => {
    const paragraph = text.slice(Math.max(0, text.lastIndexOf("\n\n", offset)), offset);
    const inTagOrLink = /<[a-z/][^<>]*$|\]\([^()]*$|\[[^[\]]*$/i.test(paragraph.slice(-2000));
    const { place } = syntax.at(Math.min(offset, text.length - 1));
    return place === "prose" && !inTagOrLink && !isOpen(offset, "<!--", "-->") && !keepsBlanks(text, offset);
  };
  if (line.text.startsWith("<!--") && isFree(line.start) && !isFree(line.end))
    return { start: line.start, end: line.start, text: comment + (text.includes("\r\n") ? "\r\n" : "\n") };
  // A definition may have its address or its title on the next line.
  const endsDefinition = /^\s*\[[^\]]*\]:/.test(above);
  const endsCode = syntax.at(line.end - 1).example;
  if (
    endsDefinition ||
    endsCode ||
    ENDS_IN_SYNTAX.test(line.text) ||
    !isFree(line.end) ||
    /^[\s>]*(?:```|~~~)/.test(line.text)
  )
    return undefined;
  return { start: line.end, end: line.end, text: ` ${comment}` };
}
