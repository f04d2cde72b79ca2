// The files that an agent file pulls into the model's context with `@path`.
import os from "node:os";
import path from "node:path";
import { agentFolderAt } from "../../detect/file-class";
import { Pace } from "../../system/pace";
import { relativePath } from "../../system/paths";

/** Instructions have one of these endings, or none. Scripts and settings import nothing. */
const INSTRUCTIONS = /(?:\.(?:md|mdc|mdx|markdown|txt|toml)|(?:^|\/)\.?[^./]+)$/i;
/** These agents know no fence of tildes. */
const BACKTICKS_ONLY = /(?:^|\/)(?:gemini|qwen)\.md$/i;
const FENCE = /^ {0,3}(`{3,}(?=[^`]*$)|~{3,})(.*)/s;
/** Not within a word, as in an address. A space in the path has a backslash before it. Gemini's commands use braces. */
const MENTION = /(?<![A-Za-z\d@/\\])@(?:\{([^{}\n]{1,1024})\}|((?:\\ |\S){1,1024}))/g;

/** A Markdown text without its fenced code. A fence that is never closed hides nothing. */
function outsideFences(text: string, tildes: boolean): string {
  if (!text.includes("```") && !text.includes("~~~")) return text.replace(/\r\n?/g, "\n");
  const kept: string[] = [];
  let open: { mark: string; at: number } | undefined;
  for (const line of text.split(/\r\n?|\n/)) {
    const [, mark, rest = ""] = FENCE.exec(line) ?? [];
    kept.push(line);
    if (mark === undefined || (!tildes && mark.startsWith("~"))) continue;
    if (!open) open = { mark, at: kept.length - 1 };
    else if (mark.startsWith(open.mark) && rest.trim() === "") {
      kept.splice(open.at, Infinity, "");
      open = undefined;
    }
  }
  return kept.join("\n");
}

/** A paragraph without its code spans. A run of backticks ends at the next run of the same length. */
function outsideSpans(paragraph: string): string {
  const pieces = paragraph.split(/(`+)/);
  const closers = new Map<number, number>();
  const next = new Map<string, number>();
  for (let i = pieces.length - 2; i > 0; i -= 2) {
    const run = pieces[i] ?? "";
    if (!pieces[i - 1]?.endsWith("\\")) closers.set(i, next.get(run) ?? i);
    next.set(run, i);
  }
  const kept: string[] = [];
  for (let i = 0; i < pieces.length; i = (closers.get(i + 1) ?? i + 1) + 1) kept.push(pieces[i] ?? "");
  return kept.join(" ");
}

/** What follows each `@` outside code. Agents differ on where a path ends, so each way to read one is given. */
export function* mentionsIn(text: string, relPath: string): Generator<string> {
  const blocks = outsideFences(text, !BACKTICKS_ONLY.test(relPath)).split(/\n(?=[ \t]*(?:\n|[-*+#>] |\d+[.)] ))/);
  for (const block of blocks.filter((it) => it.includes("@"))) {
    for (const [, braced, bare] of outsideSpans(block).matchAll(MENTION)) {
      const whole = (braced ?? bare ?? "").replaceAll("\\ ", " ");
      let end = whole.length;
      while (end > 0 && ".,;:!?)]}>*_~\"'".includes(whole.charAt(end - 1))) end--;
      const first = whole.split(/[#*\]<,;:\u3001\u3002\uff09\uff0c]/, 1)[0] ?? "";
      for (const reading of [whole, whole.slice(0, end), first]) if (reading !== "") yield reading;
    }
  }
}

export function holdsInstructions(relPath: string): boolean {
  return INSTRUCTIONS.test(relPath);
}

/**
 * The paths from the root that a text may import. Nothing is looked up, and most will not exist.
 * @param names The file's path, and its target's if it is a link.
 */
export async function importCandidates(root: string, text: string, names: string[]): Promise<Set<string>> {
  // Commands and rules in an agent folder name files from the project's top.
  const bases = new Set(
    names.flatMap((name) => {
      const at = agentFolderAt(name);
      return [path.posix.dirname(name), ...(at < 0 ? [] : [name.slice(0, at)])];
    }),
  );
  const candidates = new Set<string>();
  const seen = new Set<string>();
  const pace = new Pace(256);
  for (const mention of mentionsIn(text, names[0] ?? "")) {
    if (pace.due()) await pace.rest();
    if (seen.has(mention)) continue;
    seen.add(mention);
    // On Windows, even looking such a path up would call another machine.
    if (/^[\\/]{2}/.test(mention)) continue;
    const file = mention.startsWith("~/") ? path.join(os.homedir(), mention.slice(2)) : mention;
    for (const base of bases) candidates.add(relativePath(root, path.resolve(root, base, file)));
  }
  return candidates;
}
