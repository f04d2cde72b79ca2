// The commands and their flags.
import { Argument, Command, CommanderError, Option } from "commander";
import type { CacheMode } from "../cache/mode";
import { CACHE_SETTINGS } from "../scan/caching/setup";
import { VERSION } from "../version";
import { baselineCommand } from "./commands/baseline";
import * as cache from "./commands/cache";
import { fixCommand } from "./commands/fix";
import { rulesCommand } from "./commands/rules";
import { scanCommand } from "./commands/scan";
import { stripCommand } from "./commands/strip";
import { failOnFlag, severityFlag, shardFlag, sizeFlag, threadsFlag } from "./flag-values";
import { addHookCommands } from "./commands/hook";
import type { Flags } from "./options";
import { EXIT, exitWith, inert, write } from "./output";
import { githubReport } from "./reports/github";
import { jsonReport } from "./reports/json";
import { sarifReport } from "./reports/sarif";
import { textReport } from "./reports/text";

const FORMATS = { text: textReport, json: jsonReport, sarif: sarifReport, github: githubReport };

function withScanFlags(command: Command): Command {
  return command
    .argument("[paths...]", "files and folders (default: the whole root)")
    .option("--min-severity <severity>", "lowest severity reported (default: LOW)", severityFlag)
    .option("--no-inline-ignore", "report what directives silence")
    .option("--force-full-scan", "scan everything afresh, and refresh the cache")
    .option("--threads <count>", "worker threads to start (default: as many as pay)", threadsFlag);
}

const shardOption = (): Option =>
  new Option("--shard <I/N>", "take one of N stable, disjoint parts").argParser(shardFlag);

function createProgram(): Command {
  const program = new Command("plainsight")
    .description("Shows text that people cannot see and coding agents obey.")
    .version(VERSION)
    .option("--root <dir>", "workspace root (default: the nearest folder upward with plainsight.json or .git)")
    .addOption(
      new Option("--format <format>", "report format; sarif and github are for scan").choices(Object.keys(FORMATS)),
    )
    .option("--json", "short for --format json")
    .addOption(new Option("--cache-mode <mode>", "cache layout (default: auto)").choices(CACHE_SETTINGS))
    .option("--no-cache", "short for --cache-mode none")
    .option("--untrusted", "obey nothing that the workspace ships, and write nothing in it")
    .addHelpText("after", "\nExit codes: 0 passed, 1 findings, 2 wrong usage or a file that could not be checked.")
    .configureHelp({ showGlobalOptions: true })
    .configureOutput({
      writeOut: (text) => write("stdout", text),
      writeErr: (text) => write("stderr", text),
      outputError: (message, writeErr) => writeErr(message.split("\n").map(inert).join("\n")),
    })
    .exitOverride();

  const act = (command: Command, action: (flags: Flags, args: string[]) => number | Promise<number>): void => {
    command.action(() =>
      exitWith(() => {
        const flags = command.optsWithGlobals<Flags>();
        if (flags.json && flags.format && flags.format !== "json")
          throw new Error(`--json cannot go with --format ${flags.format}`);
        if ((flags.format === "sarif" || flags.format === "github") && command.name() !== "scan")
          throw new Error(`--format ${flags.format} is for scan only`);
        return action({ ...flags, json: flags.json ?? flags.format === "json" }, command.args);
      }),
    );
  };

  const scan = withScanFlags(program.command("scan").description("scan for hidden text"));
  scan.option("--fail-on <severity>", "lowest severity that gives exit code 1, or never (default: MEDIUM)", failOnFlag);
  scan
    .addOption(shardOption())
    .option("--stdin-filename <name>", "with the path -, scan standard input as if it had this name")
    .option("--staged", "scan what the next commit changes, as git's index has it")
    .option("--since <ref>", "report only what the merge base with this ref does not have")
    .option("--home", "scan your own agent files, in the home folder");
  act(scan, (flags, paths) => scanCommand(paths, flags, FORMATS[flags.json ? "json" : (flags.format ?? "text")]));
  const fix = withScanFlags(program.command("fix").description("show the safe fixes"))
    .addOption(shardOption())
    .option("--write", "apply them")
    .option("--unsafe", "also the fixes that may change a program");
  act(fix, (flags, paths) => fixCommand(paths, flags));
  const baseline = withScanFlags(program.command("baseline").description("accept today's findings"))
    .option("--user", "accept them for you alone, in a baseline outside the workspace")
    .option("--home", "accept those in your own agent files; implies --user");
  act(baseline, (flags, paths) => baselineCommand(paths, flags));
  const strip = program
    .command("strip [file]")
    .description("print a file, or standard input, with its hidden text cut")
    .option("--stdin-filename <name>", "read it as a file of this name (default: told from the content)");
  act(strip, (flags, [file]) => stripCommand(file, flags));
  act(program.command("rules [id]").description("list the rules, or explain one"), (flags, [id]) =>
    rulesCommand(id, flags),
  );

  addHookCommands(program);

  const group = program.command("cache").description("manage the cache");
  act(group.command("stats").description("show mode, entries, size and advice"), (flags) => cache.stats(flags));
  act(group.command("verify").description("rescan, compare and repair; exit 1 on a mismatch"), (flags) =>
    cache.verify(flags),
  );
  const prune = group.command("prune").description("drop entries that are of no more use");
  act(prune.option("--max-size <size>", "size cap (default: 256MB)", sizeFlag), (flags) => cache.prune(flags));
  act(group.command("clear [glob]").description("drop all entries, or those that match"), (flags, [glob]) =>
    cache.clear(glob, flags),
  );
  const migrate = group.command("migrate").description("change the layout");
  migrate.addArgument(new Argument("[mode]", "default: the recommended one").choices(["single", "split"]));
  act(migrate, (flags, [mode]) => cache.migrate(mode as CacheMode | undefined, flags));
  return program;
}

/** Runs the command, and sets the exit code. */
export async function runProgram(argv: string[]): Promise<void> {
  try {
    await createProgram().parseAsync(argv);
  } catch (error) {
    if (!(error instanceof CommanderError)) throw error;
    process.exitCode = error.exitCode === 0 ? EXIT.passed : EXIT.trouble;
  }
}
