import type { Ignore } from "ignore";
import { ignore } from "../../system/on-demand";

/** The patterns of one ignore file, spelled byte by byte. */
export interface Patterns {
  lines: string[];
  ignoreCase: boolean;
}

/** Git matches bytes, so `?` is half of a Cyrillic letter. Private-use characters stand for the high ones: they have no case. */
function spell(bytes: Buffer): string {
  return bytes.toString("latin1").replace(/[\x80-\xff]/g, (byte) => String.fromCharCode(0xe000 + byte.charCodeAt(0)));
}

function spelled(text: string): string {
  return /[\x80-\uffff]/.test(text) ? spell(Buffer.from(text)) : text;
}

/** As git reads a file: it knows only UTF-8's byte-order mark, drops one CR from a line, and stops reading it at a NUL. */
export function gitPatterns(bytes: Uint8Array, ignoreCase: boolean): Patterns {
  const text = spell(Buffer.from(bytes)).replace(/^\ue0ef\ue0bb\ue0bf/, "");
  const lines = text.split("\n").map((line) => line.replace(/\0[^]*|\r$/, ""));
  return { lines: lines.filter((line) => /^(?!#) *[^ ]/.test(line)), ignoreCase };
}

/** The scanner's own ignore files may also have a lone CR for a line ending. */
export function textPatterns(texts: string[]): Patterns {
  const joined = texts.map((text) => (text.includes("\n") ? text : text.replaceAll("\r", "\n"))).join("\n");
  return gitPatterns(Buffer.from(joined), false);
}

/** What a path must have for a pattern to match it, as a regular expression for its last name or else for all of it. */
function clueOf(pattern: string): { inName: boolean; source: string } {
  const bare = pattern.replace(/^!|(?<! ) +$/g, "").replace(/\/$/, "");
  const sure = /^[^[\\]*/.exec(bare)?.[0] ?? "";
  const rest = bare.slice(sure.length);
  const longest = (part: string): string =>
    part.split(/[*?\x80-\uffff]/).reduce((a, b) => (b.length > a.length ? b : a));
  const escaped = (text: string): string => text.replace(/[$()+.\]^{|}]/g, "\\$&");
  const parts = sure.split("/");
  const name = rest.includes("/") ? "" : (parts.at(-1) ?? "");
  const literal = longest(name);
  if (literal === "") return { inName: false, source: escaped(parts.map(longest).findLast(Boolean) ?? "") };
  const [start, end] = [name.startsWith(literal) ? "^" : "", rest === "" && name.endsWith(literal) ? "$" : ""];
  return { inName: true, source: start + escaped(literal) + (start && name !== literal ? "" : end) };
}

/** Where an ignore file stands. */
interface Place {
  /** Its folder from the root, with the closing slash; empty for the root and above. */
  prefix: string;
  /** For one above the root: the way down to the root, with the closing slash. */
  lead?: string;
}

class Link {
  /** These rule out most paths many times faster than the matcher does. */
  readonly #nameClue: RegExp | undefined;
  readonly #pathClue: RegExp | undefined;
  #matcher: Ignore | undefined;

  constructor(
    private readonly place: Place,
    private readonly patterns: Patterns,
  ) {
    const clues = patterns.lines.map(clueOf);
    [this.#nameClue, this.#pathClue] = [true, false].map((inName) => {
      const sources = new Set(clues.filter((it) => it.inName === inName).map(({ source }) => source));
      return sources.size > 0 ? new RegExp([...sources].join("|"), patterns.ignoreCase ? "i" : "") : undefined;
    });
  }

  #below(relPath: string): string {
    return (this.place.lead ?? "") + relPath.slice(this.place.prefix.length);
  }

  /** True if it ignores the path, false if it takes it back, and nothing if it has no say. */
  verdict(relPath: string, name: string): boolean | undefined {
    if (!this.#nameClue?.test(name) && !this.#pathClue?.test(this.#below(relPath))) return undefined;
    const { lines, ignoreCase } = this.patterns;
    this.#matcher ??= ignore()({ ignoreCase, allowRelativePaths: true }).add(`${lines.join("\r\n")}\r\n`);
    const { ignored, unignored } = this.#matcher.test(spelled(this.#below(relPath)));
    return ignored || unignored ? ignored : undefined;
  }

  /** The same, but for one folder that it no longer ignores. */
  except(folder: string): Link {
    const literal = spelled(this.#below(folder)).replace(/[\\*?[\] ]/g, "\\$&");
    const lines = [...this.patterns.lines, `!/${literal.replaceAll("\n", "?")}`];
    return new Link(this.place, { ...this.patterns, lines });
  }

  from(folder: string): Link {
    return new Link({ prefix: "", lead: this.#below(folder) }, this.patterns);
  }
}

/** The ignore files that apply in one folder, with git's precedence: the deepest that has a say decides. */
export class IgnoreChain {
  static readonly EMPTY = new IgnoreChain([]);

  private constructor(private readonly links: readonly Link[]) {}

  /** @param prefix The ignore file's folder, with its closing slash; empty for the root. */
  with(prefix: string, patterns: Patterns): IgnoreChain {
    return patterns.lines.length === 0 ? this : new IgnoreChain([new Link({ prefix }, patterns), ...this.links]);
  }

  /**
   * @param relPath From the root; a folder's ends with a slash.
   * @param name Its last name, without a slash.
   */
  ignores(relPath: string, name: string): boolean {
    for (const link of this.links) {
      const verdict = link.verdict(relPath, name);
      if (verdict !== undefined) return verdict;
    }
    return false;
  }

  /**
   * The chain for the inside of a folder that is entered. If an outer file ignores the folder and was overruled,
   * it must stop ignoring everything below for that reason.
   */
  inside(folder: string, name: string): IgnoreChain {
    if (!this.links.some((link) => link.verdict(folder, name))) return this;
    return new IgnoreChain(this.links.map((link) => (link.verdict(folder, name) ? link.except(folder) : link)));
  }

  /** The same rules, for paths that count from a folder further down. */
  from(folder: string): IgnoreChain {
    return new IgnoreChain(this.links.map((link) => link.from(folder)));
  }
}
