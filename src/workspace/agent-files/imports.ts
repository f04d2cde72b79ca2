// The files that an agent file pulls into the model's context with `@path`, and those that a skill links to.
import os from "node:os";
import path from "node:path";
import { agentFolderAt } from "../../detect/file-class";
import { markdownCode } from "../../detect/markup/code";
import { codeFinder } from "../../detect/markup/passage";
import { relativePath } from "../../system/paths";

/** Instructions have one of these endings, or none. Scripts and settings import nothing. */
const INSTRUCTIONS = /\.(?:md|mdc|mdx|markdown|txt|toml)$/i;
/** Not within a word, as in an address. A space in the path has a backslash before it. Gemini's commands use braces. */
const MENTION = /(?<![A-Za-z\d@/\\])@(?:\{([^{}\n]{1,1024})\}|((?:\\ |[^\s`]){1,1024}))/g;
/** The address of a link or of a link's definition, or a code span that could be a path. */
const LINK = /\](?:\(|:)\s{0,8}(?:<([^<>\n]{1,1024})>|([^\s<>()]{1,1024}))|`([^`\s]{1,1024})`/g;
/** Stands in for the root of a source that lies nowhere, such as an archive. No file names it by chance. */
const NOWHERE = "/\0";

export function holdsInstructions(relPath: string): boolean {
  return INSTRUCTIONS.test(relPath) || relPath.lastIndexOf(".") <= relPath.lastIndexOf("/") + 1;
}

/** What follows each `@`, in code or not, and where. Agents differ on where a path ends, so each way to read one is given. */
export function* mentionsIn(text: string): Generator<[mention: string, offset: number]> {
  for (const { 1: braced, 2: bare, index } of text.matchAll(MENTION)) {
    const whole = (braced ?? bare ?? "").replaceAll("\\ ", " ");
    let end = whole.length;
    while (end > 0 && ".,;:!?)]}>*_~\"'".includes(whole.charAt(end - 1))) end--;
    const first = whole.split(/[#*\]<,;:\u3001\u3002\uff09\uff0c]/, 1)[0] ?? "";
    for (const reading of new Set([whole, whole.slice(0, end), first])) if (reading !== "") yield [reading, index];
  }
}

/**
 * Tells whether code keeps the mention at an offset from being imported. Where agents differ, it does not.
 * @param byBackticks The agent only pairs backticks, as Gemini CLI does. It knows no tildes, and a stray backtick turns
 * the code after it into text.
 */
export function codeTest(text: string, byBackticks: boolean): (offset: number) => boolean {
  const firstMark = text.search(/`|~~~/);
  let test: ((offset: number) => boolean) | undefined;
  const parsed = (): typeof test => {
    const hiding = ["backticks", "span", ...(byBackticks ? [] : ["tildes"])];
    const code = markdownCode(text).code.filter(({ kind, unclosed }) => hiding.includes(kind) && !unclosed);
    let stray = byBackticks ? text.indexOf("`") : -1;
    for (const { start, end } of code) if (stray >= start && stray < end) stray = text.indexOf("`", end);
    const codeAt = codeFinder(code);
    return (offset) => (stray < 0 || offset < stray) && codeAt(offset) !== undefined;
  };
  return (offset) => firstMark >= 0 && offset > firstMark && (test ??= parsed())?.(offset) === true;
}

/** The paths that a Markdown text links to, or sets as code. */
export function linksIn(text: string): string[] {
  return Array.from(text.matchAll(LINK), ([, angled, bare, code]) => {
    const address = (angled ?? bare)?.split(/[#?]/, 1)[0];
    try {
      return address === undefined ? (/[./]/.test(code ?? "") ? (code ?? "") : "") : decodeURIComponent(address);
    } catch {
      return address ?? "";
    }
  });
}

/** The folders from which a file's imports count. Commands and rules in an agent folder name files from the project's top. */
export function basesOf(relPath: string): string[] {
  const at = agentFolderAt(relPath);
  return [path.posix.dirname(relPath), ...(at < 0 ? [] : [relPath.slice(0, at)])];
}

/** Where a path that a file gives may lead, from the root. Nothing is looked up. */
export function candidatesFor(given: string, bases: string[], root = NOWHERE): string[] {
  // On Windows, even looking such a path up would call another machine.
  if (given === "" || /^[\\/]{2}/.test(given)) return [];
  const file = /^~(?:\/|$)/.test(given) ? path.join(os.homedir(), given.slice(1)) : given;
  return [...new Set(bases.map((base) => relativePath(root, path.resolve(root, base, file))))];
}
