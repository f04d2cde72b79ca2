// The commonest scans need no parser of the command line. Loading one takes longer than scanning a small file.
import type { Flags } from "./options";

const SWITCHES = new Map<string, Flags>([
  ["--json", { json: true }],
  ["--no-cache", { cache: false }],
  ["--untrusted", { untrusted: true }],
  ["--staged", { staged: true }],
]);

/** Nothing for any other command line, which ./grammar.ts then reads. */
export function plainScanOf(args: readonly string[]): { paths: string[]; flags: Flags } | undefined {
  const words: string[] = [];
  const flags: Flags = {};
  for (let i = 0; i < args.length; i++) {
    const arg = args[i] as string;
    if (arg === "--root" && i + 1 < args.length) flags.root = args[++i];
    else if (!/^-./s.test(arg)) words.push(arg);
    else if (words[0] === "scan" && SWITCHES.has(arg)) Object.assign(flags, SWITCHES.get(arg));
    else return undefined;
  }
  return words[0] === "scan" ? { paths: words.slice(1), flags } : undefined;
}
