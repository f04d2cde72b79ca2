// Where a space that is not ASCII stands in for one that syntax needs.
import { partOf } from "./commands";
import { inTag, isPage, MAY_BE_NAME, MAY_BE_VALUE, replacing, STRICT, type Spot, type Verdict } from "./verdict";

/** Languages that take any space of Unicode for a space. */
const TOLERANT = new Set(["javascript", "typescript", "csharp", "powershell", "haskell", "julia"]);
/** The lines of `tree`, and other drawings that examples hold. */
const DRAWING = /[\u2500-\u257f]/;

export function judgeSpaces(spot: Spot): Verdict | undefined {
  const { region, before, after } = spot;
  const { name, family } = region.language;
  const spaces = spot.text.slice(spot.start, spot.end);
  const fixed = (risk?: string): Verdict => replacing(spot, " ".repeat(spaces.length), risk);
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

function judgeInCommand(spot: Spot, fixed: (risk?: string) => Verdict): Verdict | undefined {
  const part = partOf(spot);
  if (part === "printed" && !/^(?:[|>&;]|$)/.test(spot.after)) return undefined;
  if (part === "assigned" && spot.before.endsWith("=") && /^(?:[ \t;]|$)/.test(spot.after)) return undefined;
  const name = spot.region.language.name;
  // A recipe needs a tab, and other lines of a makefile are no commands.
  const runs = name === "shell" || name === "dockerfile" || (name === "makefile" && /^\t/.test(spot.before));
  return fixed(part === "command" && runs ? undefined : MAY_BE_VALUE);
}

function judgeInYaml(spot: Spot, fixed: (risk?: string) => Verdict): Verdict | undefined {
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
  const entry = /^(?:- |#|[\w"'.$/-][^:]*:(?:\s|$))/.test(after);
  if (before.trim() === "") return after === "" ? fixed(MAY_BE_VALUE) : fixed(entry ? undefined : MAY_BE_VALUE);
  // With an ASCII space first, the mark has done its work and the value begins here.
  if (/[:-][ \t]+$/.test(before) || (/[:-]$/.test(before) && /[ \t]/.test(spot.text.charAt(spot.start)))) {
    return after === "" ? undefined : fixed(MAY_BE_VALUE);
  }
  if (/^\s*(?:-|[\w"'.$/-]+:)$/.test(before)) return fixed();
  if (/^\s*- +[\w.-]+:$/.test(before)) return fixed(MAY_BE_VALUE);
  // A key may be a phrase, with the spaces that its language puts before a colon.
  return /^\s*(?:- +)?[a-z_][\w.-]*$/.test(before) && after.startsWith(":")
    ? fixed(MAY_BE_NAME)
    : /["'\]}]$/.test(before) && /^(?:#|$)/.test(after)
      ? fixed()
      : undefined;
}
