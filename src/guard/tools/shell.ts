// Splits a command line into the programs that it runs. It reads POSIX shells, and enough of PowerShell. It expands
// nothing and runs nothing.
import type { Span } from "../../detect/types";

export interface Command {
  /** In lower case, without its folder or `.exe`. */
  program: string;
  args: string[];
  /** With its program, and the assignments and wrappers before that. */
  words: string[];
  /** Its here-documents. */
  script: string;
  /** The files that `<` gives it. */
  inputs: string[];
  /** The file that its output ends in, at the end of its pipeline. Without one the output is printed. */
  savedTo?: string;
  /** The command that its output is piped into. */
  next?: Command;
  /** Where it stands in the line, unless it is in parentheses, a substitution or a script. */
  span?: Span;
}

type Parsed = Omit<Command, "program" | "args" | "next"> & { next?: Parsed };

/** Deeper than any honest command, and well within the stack. */
const DEEPEST = 20;
const PLAIN = /[^\s;|&<>(){}"'`$\\]+/y;
const QUOTED = /[^"`$\\]+/y;
const REDIRECTION = /<<<|<<-?|<&?|&?>[>|&]?/y;
const SEPARATOR = /&&|\|\||&(?!>)|[;\n)]|\{(?=\s)/y;
const OPENER = /(?:do|then|else)(?=\s)/y;
const PRINTS = /^\/dev\/(?:std(?:out|err)|tty|fd\/[12])$/;

class Parser {
  readonly commands: Parsed[] = [];
  #at = 0;
  #documents: { command: Parsed; end: string }[] = [];

  constructor(private readonly text: string) {}

  #take(pattern: RegExp): string {
    pattern.lastIndex = this.#at;
    const taken = pattern.exec(this.text)?.[0] ?? "";
    this.#at += taken.length;
    return taken;
  }

  #upTo(end: string): string {
    const found = this.text.indexOf(end, this.#at);
    const taken = this.text.slice(this.#at, found < 0 ? undefined : found);
    this.#at += taken.length + 1;
    return taken;
  }

  #start(): Parsed {
    const command: Parsed = { words: [], script: "", inputs: [] };
    this.commands.push(command);
    return command;
  }

  /** Reads commands up to the character that closes them. */
  list(closer: string, depth: number): void {
    let command = this.#start();
    while (this.#at < this.text.length) {
      const [start, character] = [this.#at, this.text.charAt(this.#at)];
      if (character === closer) return void this.#at++;
      if (character === "#") this.#take(/.*/y);
      else if (this.#take(/[^\S\n]+|\\\r?\n/y)) continue;
      else if (this.#take(/\|(?!\|)&?\s*/y)) command = command.next = this.#start();
      else if (this.#take(SEPARATOR) || (command.words.length === 0 && this.#take(OPENER))) {
        if (character === "\n") this.#hereDocuments();
        command = this.#start();
      } else {
        if (this.#take(/[<>]?\(/y)) this.#nested(")", depth);
        else if (!this.#redirection(command, closer, depth)) command.words.push(this.#word(closer, depth));
        if (depth === 0) command.span = { start: command.span?.start ?? start, end: this.#at };
      }
    }
  }

  #nested(closer: string, depth: number): string {
    if (depth < DEEPEST) this.list(closer, depth + 1);
    return "$";
  }

  #redirection(command: Parsed, closer: string, depth: number): boolean {
    const descriptor = this.#take(/\d(?=[<>])/y);
    const operator = this.#take(REDIRECTION);
    if (!operator) return false;
    this.#take(/[ \t]+/y);
    const target = this.#word(closer, depth);
    if (operator === "<<<") command.script += target;
    else if (operator.startsWith("<<")) this.#documents.push({ command, end: target });
    else if (operator === "<") command.inputs.push(target);
    else if (target && !operator.endsWith("&") && ["", "1"].includes(descriptor) && !PRINTS.test(target))
      command.savedTo = target;
    return true;
  }

  #hereDocuments(): void {
    for (const { command, end } of this.#documents.splice(0)) {
      for (let line; this.#at < this.text.length && (line = this.#upTo("\n")).trim() !== end;)
        command.script += `${line}\n`;
    }
  }

  /** A substitution stands in the word as `$`. */
  #word(closer: string, depth: number): string {
    let word = "";
    for (let quoted = false; this.#at < this.text.length;) {
      word += this.#take(quoted ? QUOTED : PLAIN);
      const character = this.text.charAt(this.#at);
      if (!quoted && (character === closer || /[\s;|&<>()]/.test(character))) break;
      this.#at++;
      if (character === '"') quoted = !quoted;
      else if (character === "'") word += this.#upTo("'");
      else if (character === "`") word += this.#nested("`", depth);
      else if (character === "$" && this.#take(/\(/y)) word += this.#nested(")", depth);
      // Before a letter it is a separator of Windows.
      else if (character === "\\") word += this.#take(/\r?\n/y) ? "" : this.#take(/\W/y) || character;
      else word += character;
    }
    return word;
  }
}

const KEYWORDS = /^(?:[a-z_]\w*=|(?:if|elif|while|until|!|\$\w+|=)$)/i;
/** Programs that run another. */
const WRAPPERS = new Set(
  "builtin command doas env exec nice nohup parallel stdbuf sudo time timeout unbuffer watch xargs".split(" "),
);
/** A wrapper's options that take a value, and the words that are no program. */
const WRAPPER_VALUE = /^-[uCgnIPLsk]$/;
const WRAPPER_WORD = /^(?:-|\d|\w+=)/;
const SHELLS = /^(?:(?:ba|da|k|z|fi)?sh|pwsh|powershell|cmd)$/;
const SCRIPT_FLAG = /^(?:-[a-z]{0,4}c|-command|\/c)$/i;

export function programOf(word: string): string {
  const name = word.slice(Math.max(word.lastIndexOf("/"), word.lastIndexOf("\\")) + 1);
  return name.toLowerCase().replace(/\.(?:exe|cmd|bat)$/, "");
}

/** Where the program's name stands, behind assignments, keywords and wrappers. */
function programAt(words: string[]): number {
  let wrapped = false;
  for (let at = 0; at < words.length; at++) {
    const word = words[at] as string;
    if (WRAPPERS.has(programOf(word))) wrapped = true;
    else if (wrapped && WRAPPER_VALUE.test(word)) at++;
    else if (!KEYWORDS.test(word) && !(wrapped && WRAPPER_WORD.test(word))) return at;
  }
  return words.length;
}

/** The command line that a command hands to a shell. */
function scriptOf({ program, args, script }: Command): string | undefined {
  if (program === "eval") return args.join(" ");
  if (!SHELLS.test(program)) return undefined;
  const flag = args.findIndex((arg) => SCRIPT_FLAG.test(arg));
  return flag >= 0 ? args.slice(flag + 1).join(" ") : script || undefined;
}

/** Every command in a line, also those in substitutions and in the scripts that it gives to a shell. */
export function commandsIn(line: string, depth = 0): Command[] {
  const parser = new Parser(line);
  parser.list("", 0);
  const made = new Map<Parsed | undefined, Command>();
  for (const parsed of parser.commands.toReversed()) {
    const { words, savedTo, ...rest } = parsed;
    const [name = "", ...args] = words.slice(programAt(words));
    const next = made.get(parsed.next);
    made.set(parsed, { ...rest, words, program: programOf(name), args, savedTo: savedTo ?? next?.savedTo, next });
  }
  return [...made.values()].reverse().flatMap((command) => {
    const script = depth < 3 ? scriptOf(command) : undefined;
    if (script === undefined) return command.words.length + command.inputs.length > 0 ? [command] : [];
    return commandsIn(script, depth + 1).map((it) => ({
      ...it,
      span: undefined,
      savedTo: it.savedTo ?? command.savedTo,
    }));
  });
}

/**
 * The arguments that are no options.
 * @param takesValue Matches the options whose value is the next argument.
 */
export function operandsOf(args: string[], takesValue: RegExp): string[] {
  const operands: string[] = [];
  for (let at = 0; at < args.length; at++) {
    const arg = args[at] as string;
    if (!arg.startsWith("-")) operands.push(arg);
    else if (takesValue.test(arg)) at++;
  }
  return operands;
}

/** The value of an option, as `-o x` or `--output=x`. */
export function optionValue(args: string[], option: RegExp): string | undefined {
  for (const [at, arg] of args.entries()) {
    const [name = ""] = arg.split("=", 1);
    if (option.test(name)) return name === arg ? args[at + 1] : arg.slice(name.length + 1);
  }
  return undefined;
}
