import { Argument, Command, CommanderError, Option } from "commander";
import { errorCode, errorMessage } from "../system/errors";
import type { CacheMode } from "../cache/mode";
import { CACHE_SETTINGS } from "../scan/caching/setup";
import { VERSION } from "../version";
import * as cache from "./commands/cache";
import { fixCommand } from "./commands/fix";
import { failOnFlag, severityFlag, shardFlag, sizeFlag, threadsFlag, type Flags } from "./options";
import { EXIT, inert, warn } from "./output";
import { rulesCommand } from "./commands/rules";
import { scanCommand } from "./commands/scan";

function withScanFlags(command: Command): Command {
  return command
    .argument("[paths...]", "files and folders (default: the whole root)")
    .option("--min-severity <severity>", "lowest severity reported (default: LOW)", severityFlag)
    .option("--no-inline-ignore", "report what directives silence")
    .option("--force-full-scan", "scan everything afresh, and refresh the cache")
    .option("--shard <I/N>", "take one of N stable, disjoint parts", shardFlag)
    .option("--threads <count>", "worker threads to start (default: as many as pay)", threadsFlag);
}

function createProgram(): Command {
  const program = new Command("plainsight")
    .description("Shows text that people cannot see and coding agents obey.")
    .version(VERSION)
    .option("--root <dir>", "workspace root (default: the nearest folder upward with plainsight.json or .git)")
    .addOption(
      new Option("--format <format>", "report format; sarif and github are for scan").choices([
        "text",
        "json",
        "sarif",
        "github",
      ]),
    )
    .option("--json", "short for --format json")
    .addOption(new Option("--cache-mode <mode>", "cache layout (default: auto)").choices(CACHE_SETTINGS))
    .option("--no-cache", "short for --cache-mode none")
    .option("--untrusted", "obey nothing that the workspace ships, and write nothing in it")
    .addHelpText("after", "\nExit codes: 0 passed, 1 findings, 2 wrong usage or a file that could not be checked.")
    .configureHelp({ showGlobalOptions: true })
    .configureOutput({ outputError: (message, write) => write(message.split("\n").map(inert).join("\n")) })
    .exitOverride();

  const act = (command: Command, action: (flags: Flags, args: string[]) => number | Promise<number>): void => {
    command.action(async () => {
      const flags = command.optsWithGlobals<Flags>();
      if (flags.json && flags.format && flags.format !== "json")
        throw new Error(`--json cannot go with --format ${flags.format}`);
      if ((flags.format === "sarif" || flags.format === "github") && command.name() !== "scan")
        throw new Error(`--format ${flags.format} is for scan only`);
      process.exitCode = await action({ ...flags, json: flags.json ?? flags.format === "json" }, command.args);
    });
  };

  const scan = withScanFlags(program.command("scan").description("scan for hidden text"));
  scan.option("--fail-on <severity>", "lowest severity that gives exit code 1, or never (default: MEDIUM)", failOnFlag);
  act(scan, (flags, paths) => scanCommand(paths, flags));
  const fix = withScanFlags(program.command("fix").description("show the safe fixes"))
    .option("--write", "apply them")
    .option("--unsafe", "also the fixes that may change a program");
  act(fix, (flags, paths) => fixCommand(paths, flags));
  act(program.command("rules [id]").description("list the rules, or explain one"), (flags, [id]) =>
    rulesCommand(id, flags),
  );

  const group = program.command("cache").description("manage the cache");
  act(group.command("stats").description("show mode, entries, size and advice"), cache.stats);
  act(group.command("verify").description("rescan, compare and repair; exit 1 on a mismatch"), cache.verify);
  const prune = group.command("prune").description("drop entries that are of no more use");
  act(prune.option("--max-size <size>", "size cap (default: 256MB)", sizeFlag), cache.prune);
  act(group.command("clear [glob]").description("drop all entries, or those that match"), (flags, [glob]) =>
    cache.clear(glob, flags),
  );
  const migrate = group.command("migrate").description("change the layout");
  migrate.addArgument(new Argument("[mode]", "default: the recommended one").choices(["single", "split"]));
  act(migrate, (flags, [mode]) => cache.migrate(mode as CacheMode | undefined, flags));
  return program;
}

export async function main(argv: string[]): Promise<void> {
  for (const stream of [process.stdout, process.stderr]) {
    // A reader such as `head` may leave early. The verdict stands, so the exit code does too.
    stream.on("error", (error) => {
      if (errorCode(error) === "EPIPE") return;
      if (stream === process.stdout) warn(`The report could not be written: ${errorMessage(error)}`);
      process.exit(EXIT.trouble);
    });
  }
  try {
    await createProgram().parseAsync(argv);
  } catch (error) {
    if (!(error instanceof CommanderError)) {
      for (const cause of error instanceof AggregateError ? error.errors : [error]) warn(errorMessage(cause));
    }
    process.exitCode = error instanceof CommanderError && error.exitCode === 0 ? EXIT.passed : EXIT.trouble;
  }
}
