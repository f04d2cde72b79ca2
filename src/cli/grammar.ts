// The commands and their flags. A command other than `scan` is loaded when it runs.
import { Argument, Command, CommanderError, Option } from "commander";
import type { CacheMode } from "../cache/mode";
import { CACHE_SETTINGS } from "../scan/caching/setup";
import { VERSION } from "../version";
import type * as CacheCommands from "./commands/cache";
import { scanCommand } from "./commands/scan";
import { failOnFlag, secondsFlag, severityFlag, shardFlag, sizeFlag, threadsFlag } from "./flag-values";
import { addHookCommands } from "./hook-grammar";
import type { Flags } from "./options";
import { EXIT, exitWith, inert, write } from "./output";
import { FORMATS, reporterFor } from "./reports/formats";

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

const redactOption = (): Option =>
  new Option("--redact", "leave hidden text out of the report, for when an agent reads it");

function createProgram(): Command {
  const program = new Command("plainsight")
    .description("Shows text that people cannot see and coding agents obey.")
    .version(VERSION)
    .option("--root <dir>", "workspace root (default: the nearest folder upward with plainsight.json or .git)")
    .addOption(new Option("--format <format>", "report format; sarif and github are for scan and vet").choices(FORMATS))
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
        if ((flags.format === "sarif" || flags.format === "github") && !["scan", "vet"].includes(command.name()))
          throw new Error(`--format ${flags.format} is for scan only, and for vet`);
        return action({ ...flags, json: flags.json ?? flags.format === "json" }, command.args);
      }),
    );
  };

  const scan = withScanFlags(program.command("scan").description("scan for hidden text"));
  scan.option("--fail-on <severity>", "lowest severity that gives exit code 1, or never (default: MEDIUM)", failOnFlag);
  scan
    .addOption(shardOption())
    .option("--stdin-filename <name>", "with the path -, scan standard input as if it had this name")
    .option("--commits", "with --since, also check the messages of the commits since then")
    .option("--staged", "scan what the next commit changes, as git's index has it")
    .option("--since <ref>", "report only what the merge base with this ref does not have")
    .option("--home", "scan your own agent files, in the home folder");
  act(scan.addOption(redactOption()), async (flags, paths) => scanCommand(paths, flags, await reporterFor(flags)));
  const vet = program
    .command("vet")
    .description("check a folder, archive, document or MCP server from someone else, before you install it")
    .argument("[paths...]", "folders, archives and documents; with --mcp, the server's command, after --")
    .option("--min-severity <severity>", "lowest severity reported (default: LOW)", severityFlag)
    .option("--fail-on <severity>", "lowest severity that gives exit code 1, or never (default: MEDIUM)", failOnFlag)
    .option("--mcp", "start the MCP server, and check all that it would tell a model")
    .option("--timeout <seconds>", "how long the server may take over an answer (default: 20)", secondsFlag);
  act(vet.addOption(redactOption()), async (flags, args) =>
    (await import("./commands/vet")).vetCommand(args, flags, await reporterFor(flags)),
  );
  const fix = withScanFlags(program.command("fix").description("show the safe fixes"))
    .addOption(shardOption())
    .option("--write", "apply them")
    .option("--unsafe", "also the fixes that may change a program")
    .option("--passages", "also delete the hidden passages that are findings");
  act(fix, async (flags, paths) => (await import("./commands/fix")).fixCommand(paths, flags));
  const baseline = withScanFlags(program.command("baseline").description("accept today's findings"))
    .option("--user", "accept them for you alone, in a baseline outside the workspace")
    .option("--home", "accept those in your own agent files; implies --user");
  act(baseline, async (flags, paths) => (await import("./commands/baseline")).baselineCommand(paths, flags));
  const strip = program
    .command("strip [file]")
    .description("print a file, or standard input, with its hidden text cut")
    .option("--stdin-filename <name>", "read it as a file of this name (default: told from the content)")
    .option("--joined", "it is several documents in a row, as from gh --jq '.[].body'");
  act(strip, async (flags, [file]) => (await import("./commands/strip")).stripCommand(file, flags));
  act(program.command("rules [id]").description("list the rules, or explain one"), async (flags, [id]) =>
    (await import("./commands/rules")).rulesCommand(id, flags),
  );

  addHookCommands(program);

  const cache = (): Promise<typeof CacheCommands> => import("./commands/cache");
  const group = program.command("cache").description("manage the cache");
  act(group.command("stats").description("show mode, entries, size and advice"), async (flags) =>
    (await cache()).stats(flags),
  );
  act(group.command("verify").description("rescan, compare and repair; exit 1 on a mismatch"), async (flags) =>
    (await cache()).verify(flags),
  );
  const prune = group.command("prune").description("drop entries that are of no more use");
  act(prune.option("--max-size <size>", "size cap (default: 256MB)", sizeFlag), async (flags) =>
    (await cache()).prune(flags),
  );
  act(group.command("clear [glob]").description("drop all entries, or those that match"), async (flags, [glob]) =>
    (await cache()).clear(glob, flags),
  );
  const migrate = group.command("migrate").description("change the layout");
  migrate.addArgument(new Argument("[mode]", "default: the recommended one").choices(["single", "split"]));
  act(migrate, async (flags, [mode]) => (await cache()).migrate(mode as CacheMode | undefined, flags));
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
