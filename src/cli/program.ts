import { errorMessage } from "../system/errors";
import type { Flags } from "./options";
import { EXIT, warn } from "./output";

/** The flags of a scan that need no parser. Loading it takes longer than scanning a small file. */
const SWITCHES = new Map<string, Flags>([
  ["--json", { json: true }],
  ["--no-cache", { cache: false }],
  ["--untrusted", { untrusted: true }],
  ["--staged", { staged: true }],
]);

async function run(argv: string[]): Promise<void> {
  const [command, ...args] = argv.slice(2);
  const paths = args.filter((arg) => !SWITCHES.has(arg));
  if (command !== "scan" || paths.some((arg) => /^-./s.test(arg))) return (await import("./grammar")).runProgram(argv);
  const flags = args.reduce<Flags>((all, arg) => ({ ...all, ...SWITCHES.get(arg) }), {});
  process.exitCode = await (await import("./commands/scan")).scanCommand(paths, flags);
}

export async function main(argv: string[]): Promise<void> {
  try {
    await run(argv);
  } catch (error) {
    for (const cause of error instanceof AggregateError ? error.errors : [error]) warn(errorMessage(cause));
    process.exitCode = EXIT.trouble;
  }
}
