// Where a space that is not ASCII stands in for one that syntax needs.
import { partOf } from "./commands";
import { inTag, isPage, MAY_BE_NAME, MAY_BE_VALUE, replacing, STRICT, type Spot, type Mistake } from "./spot";

/** Languages that take any space of Unicode for a space. */
const TOLERANT = new Set(["javascript", "typescript", "csharp", "powershell", "haskell", "julia"]);
/** The lines of `tree`, and other drawings that examples hold. */
const DRAWING = /[\u2500-\u257f]/;

export function judgeSpaces(spot: Spot): Mistake | undefined {
  const { region, before, after } = spot;
  const { name, family } = region.language;
  const spaces = spot.text.slice(spot.start, spot.end);
  const fixed = (risk?: string): Mistake => replacing(spot, " ".repeat(spaces.length), risk);
  if (name === "yaml") return judgeInYaml(spot, fixed);
  if (region.place !== "code" || (region.example && DRAWING.test(before + after))) return undefined;
  if (TOLERANT.has(name)) return { ...fixed(name === "powershell" ? MAY_BE_VALUE : undefined), slip: true };
  if (isPage(region)) return inTag(spot) ? fixed(name === "xml" ? undefined : MAY_BE_NAME) : undefined;
  if (family === "command") return judgeInCommand(spot, fixed);
  if (name === "ini" || name === "properties") return betweenWords(spot) ? undefined : fixed(MAY_BE_NAME);
  if (family !== "program" && family !== "data") return undefined;
  // How wide such a space was meant to be decides which block a line of Python is in.
  if (name === "python" && before.trim() === "" && /[^ \u00a0]/.test(spaces))
    return fixed("the indentation may change");
  return fixed(STRICT.has(name) ? undefined : MAY_BE_NAME);
}

function betweenWords({ before, after }: Spot): boolean {
  return /\S$/.test(before) && /^[^\s=:]/.test(after);
}

function judgeInCommand(spot: Spot, fixed: (risk?: string) => Mistake): Mistake | undefined {
  const part = partOf(spot);
  if (part === "printed" && !/^(?:[|>&;]|$)/.test(spot.after)) return undefined;
  if (part === "assigned" && spot.before.endsWith("=") && /^(?:[ \t;]|$)/.test(spot.after)) return undefined;
  // No command has such a name. After a substitution, the word may be an argument.
  const fails = part === "command" && !/[)`]/.test(spot.before) && /^[^;)]/.test(spot.after);
  return fixed(fails && spot.region.language.name === "shell" ? undefined : MAY_BE_VALUE);
}

function judgeInYaml(spot: Spot, fixed: (risk?: string) => Mistake): Mistake | undefined {
  const { region, before, after } = spot;
  if (region.form === "plain") {
    // It turns a number or a truth value into a string, or a comment into a part of the value.
    const typed = /^(?:true|false|null|[\d.]+)$/.test(
      spot.text.slice(region.start, Math.min(spot.start, region.start + 20)),
    );
    return (typed && spot.end >= region.end) || /^# /.test(after) ? fixed(MAY_BE_VALUE) : undefined;
  }
  if (region.place !== "code") return undefined;
  if (/[[{,]$/.test(before.trimEnd()) && /[[{]/.test(before)) return fixed(MAY_BE_VALUE);
  if (before.trim() === "") return fixed(MAY_BE_VALUE);
  // With an ASCII space first, the mark has done its work and the value begins here.
  if (/[:-][ \t]+$/.test(before) || (/[:-]$/.test(before) && /[ \t]/.test(spot.text.charAt(spot.start)))) {
    return after === "" ? undefined : fixed(MAY_BE_VALUE);
  }
  if (/^\s*(?:-|[\w"'.$/-]+:)$/.test(before)) return fixed(cannotParse(spot) ? undefined : MAY_BE_VALUE);
  if (/^\s*- +[\w.-]+:$/.test(before)) return fixed(MAY_BE_VALUE);
  // A key may be a phrase, with the spaces that its language puts before a colon.
  return /^\s*(?:- +)?[a-z_][\w.-]*$/.test(before) && after.startsWith(":")
    ? fixed(MAY_BE_NAME)
    : /["'\]}]$/.test(before) && /^(?:#|$)/.test(after)
      ? fixed(MAY_BE_VALUE)
      : undefined;
}

const KEY_LINE = /^( *)[\w.$/-]+:(?:[ \t]|$)/;
const NEIGHBOUR_REACH = 1000;

/**
 * To YAML such a space is a letter, so most files that have one still parse, and mean something else. One that cannot
 * has a line of bare text next to a key that is indented as far or further.
 */
function cannotParse({ text, start, end, before, after, syntax }: Spot): boolean {
  const lineStart = start - before.length;
  const indent = before.search(/\S/);
  if (/:(?:[ \t]|$)/.test(after) || /^\s*["']/.test(before) || /^[^\r\n]/.test(text.charAt(end + after.length)))
    return false;
  if (lineStart > 0 && (text[lineStart - 1] !== "\n" || syntax.at(lineStart - 1).form === "list")) return false;
  const isContent = (line: string): boolean => !/^ *(?:#|$)/.test(line);
  const from = Math.max(0, lineStart - NEIGHBOUR_REACH);
  const above = text
    .slice(from, lineStart)
    .split(/\r?\n/)
    .slice(from > 0 ? 1 : 0)
    .findLast(isContent);
  const below = text
    .slice(end, end + NEIGHBOUR_REACH)
    .split(/\r?\n/)
    .slice(1, -1)
    .find(isContent);
  return [above, below].some((line) => (KEY_LINE.exec(line ?? "")?.[1]?.length ?? -1) >= indent);
}
