// Decides whether a hidden message in passing text may stay: its rule is off, or it comes from a file of this
// machine in which it is accepted or in plain view. No directive in the passing text counts.
import { isRuleId } from "../../detect/catalog";
import { detect } from "../../detect/detect";
import { fileInfo } from "../../detect/file-class";
import type { Message } from "../../detect/strip";
import { lazy } from "../../unicode/lookup";
import { expand } from "../tools/paths";
import type { CheckedFile, FileChecker } from "./files";
import type { Finding } from "./outcome";

/** What a program puts before each line of a file. */
const LINE_PREFIXES = [
  // A diff, also in the graph of `git log`, and that of a merge.
  /^(?:[|* ] ){0,8}[-+ ]/,
  /^[-+ ]{2}/,
  // `cat -n`, `grep -n` and the agents' viewers.
  /^ {0,12}\d{1,9}(?:[.:|] ?|[\t\u2192-])/,
  // `grep` in several files, and `git grep` in a commit.
  /^(?:[^\s:]{1,300}:){0,2}?[^\s:]{1,300}?[:-]\d{1,9}[:-]/,
  /^[^\s:]{1,300}:/,
  // `git blame`.
  /^\^?[\da-f]{7,64} [^)]{0,400}\) ?/,
];
// eslint-disable-next-line no-control-regex -- programs colour their output
const COLOUR = /\x1b\[(?:[0-24-79]|[349][0-7]|[01];[349][0-7]|0[01]|01;3[0-7])?[mK]/g;
const FILE_IN_PREFIX = /^([^\s:]{1,300}?)(?::|-\d{1,9}-)/;
/** A longer finding is cut without looking for its file. */
const LONGEST = 64 * 1024;
/** So that a flood of messages does not have every file read. */
const MOST_FILES = 50;

export interface OriginOptions {
  /** No baseline applies to text from elsewhere. */
  remote: boolean;
  /** The files that the tool or the prompt names. */
  named: () => string[];
  /** Whether the directives in those count. A command may have fetched the file that it prints. */
  directives: boolean;
}

/** The spellings that a line may have had in its file. */
function spellingsOf(line: string): string[] {
  return [line, ...LINE_PREFIXES.map((prefix) => line.replace(prefix, ""))].map((it) => it.trim());
}

export class Origins {
  /** The messages of the files that the text was seen to come from. They say better than a line of output where to look. */
  readonly blamed = new Set<Finding>();
  readonly #examined = new Map<string, CheckedFile | undefined>();
  readonly #named: () => string[];

  constructor(
    private readonly files: FileChecker,
    private readonly options: OriginOptions,
  ) {
    this.#named = lazy(options.named);
  }

  readonly accepts = (message: Pick<Message, "ruleId" | "start" | "end" | "digest">, document: string): boolean => {
    const { config, policy } = this.files.workspace;
    const setting = isRuleId(message.ruleId) ? config.rules[message.ruleId] : undefined;
    if (setting === "off" || setting === "LOW") return true;
    if (this.options.remote || message.end - message.start > LONGEST) return false;
    if (policy.baseline.acceptsAnywhere(message)) return true;
    const lines = document
      .slice(message.start, message.end)
      .replace(COLOUR, "")
      .split(/\r\n?|\n/);
    return this.#isAcceptedWithoutPrefixes(lines) || this.#comesFromCleanFile(lines, document, message.start);
  };

  #isAcceptedWithoutPrefixes([first = "", ...rest]: string[]): boolean {
    const { baseline } = this.files.workspace.policy;
    const bare = LINE_PREFIXES.map((prefix) => [first, ...rest.map((line) => line.replace(prefix, ""))].join("\n"));
    return [...new Set(rest.length > 0 ? bare : [])].some((text) =>
      detect(text, fileInfo("text.md", "agent")).threats.some(
        (it) => it.loc.index === 0 && (it.end?.index ?? 0) >= text.trimEnd().length && baseline.acceptsAnywhere(it),
      ),
    );
  }

  /** A part of a file is judged as the whole file is, with its code blocks and its baseline. */
  #comesFromCleanFile(lines: string[], document: string, start: number): boolean {
    const before = document.slice(Math.max(0, start - LONGEST), start).replace(COLOUR, "");
    const opening = before.slice(before.lastIndexOf("\n") + 1);
    const header = before.slice(before.lastIndexOf("\n+++ ") + 1, before.length).split("\n", 1)[0] ?? "";
    const names = [opening, ...lines.slice(1)].flatMap((line) => FILE_IN_PREFIX.exec(line)?.[1] ?? []);
    const changed = header.startsWith("+++ b/") ? expand(this.files.workspace.root, [header.slice(6).trim()]) : [];
    const paths = [...new Set([...expand(this.files.cwd, names), ...changed, ...this.#named()])];
    const candidates = paths.flatMap((file) => this.#examine(file) ?? []);
    const holders = lines.map((line) => {
      const spellings = spellingsOf(line);
      return candidates.filter(({ text }) => spellings.some((it) => text().includes(it)));
    });
    const isBlank = (line: string): boolean => spellingsOf(line).includes("");
    if (holders.some((files, i) => files.length === 0 && (i === 0 || !isBlank(lines[i] as string)))) return false;
    const tainted = holders.filter((files) => files.length > 0 && files.every(({ messages }) => messages.length > 0));
    for (const { messages } of new Set(tainted.flat())) for (const finding of messages) this.blamed.add(finding);
    return tainted.length === 0;
  }

  #examine(file: string): CheckedFile | undefined {
    const { files, options } = this;
    if (!this.#examined.has(file) && this.#examined.size < MOST_FILES)
      this.#examined.set(file, files.examineQuietly(files.pathOf(file), { directives: options.directives }));
    return this.#examined.get(file);
  }
}
