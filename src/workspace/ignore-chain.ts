import type ignore from "ignore";

interface Link {
  /** The folder of the ignore file, with its closing slash; empty for the root. */
  prefix: string;
  matcher: ignore.Ignore;
  /** Rules out most paths several times faster than the matcher does. */
  mayMatch: RegExp;
}

/** Text that every path has which a pattern matches, taken from the pattern's last part if that has any. */
function literalOf(pattern: string): string {
  const sure = pattern.replace(/^!/, "").replace(/[[\\][^]*/, "");
  const longest = (part: string): string => part.split(/[*?\s]/).reduce((a, b) => (b.length > a.length ? b : a));
  return sure.split("/").map(longest).findLast(Boolean) ?? "";
}

function createMatcher(): ignore.Ignore {
  // eslint-disable-next-line @typescript-eslint/no-require-imports -- loaded on first use: start-up time counts
  const create = require("ignore") as typeof ignore;
  return create({ ignorecase: false, allowRelativePaths: true });
}

/** The ignore files that apply in one folder, with git's precedence: the deepest that has a say decides. */
export class IgnoreChain {
  static readonly EMPTY = new IgnoreChain([]);

  private constructor(private readonly links: readonly Link[]) {}

  with(prefix: string, patterns: string): IgnoreChain {
    const lines = patterns.split(/\r\n?|\n/).filter((line) => line.trim() !== "" && !line.startsWith("#"));
    if (lines.length === 0) return this;
    const mayMatch = new RegExp(lines.map((line) => literalOf(line).replace(/[$()+.\]^{|}]/g, "\\$&")).join("|"));
    return new IgnoreChain([{ prefix, matcher: createMatcher().add(lines), mayMatch }, ...this.links]);
  }

  /** @param relPath From the root; a folder's ends with a slash. */
  ignores(relPath: string): boolean {
    for (const { prefix, matcher, mayMatch } of this.links) {
      if (!mayMatch.test(relPath)) continue;
      const { ignored, unignored } = matcher.test(relPath.slice(prefix.length));
      if (ignored || unignored) return ignored;
    }
    return false;
  }

  /**
   * The chain for the inside of a folder that is entered. If an outer file ignores the folder and was overruled,
   * it must stop ignoring everything below for that reason.
   */
  inside(folder: string): IgnoreChain {
    const links = this.links.map((link) => {
      const below = folder.slice(link.prefix.length);
      if (!link.matcher.test(below).ignored) return link;
      return {
        ...link,
        matcher: createMatcher()
          .add(link.matcher)
          .add(`!/${below.replace(/[\\*?[\] ]/g, "\\$&")}`),
      };
    });
    return links.every((link, i) => link === this.links[i]) ? this : new IgnoreChain(links);
  }
}
