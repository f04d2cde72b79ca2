import { Argument, type Command } from "commander";
import { AGENT_IDS, type AgentId } from "../guard/protocol";
import type { HookAction, HookFlags } from "./commands/hook";
import { exitWith } from "./output";

/** Adds `hook` and its commands. */
export function addHookCommands(program: Command): void {
  const group = program.command("hook").description("stop hidden text before a coding agent reads it");
  const add = (name: HookAction, description: string): Command => {
    const command = group.command(name).description(description);
    return command.action(() =>
      exitWith(async () => {
        const { hookCommand } = await import("./commands/hook");
        return hookCommand(name, command.args[0] as AgentId | undefined, command.optsWithGlobals<HookFlags>());
      }),
    );
  };
  const agent = (byDefault: string): Argument => new Argument("[agent]", `default: ${byDefault}`).choices(AGENT_IDS);

  add("install", "add the hooks to an agent's settings")
    .addArgument(agent("those found"))
    .option("--user", "for all your workspaces; such a hook obeys nothing that they ship")
    .option("--strict", "also stop hidden words in any Markdown, and withhold what could not be checked");
  add("uninstall", "take them out again")
    .addArgument(agent("all"))
    .option("--user", "those for all your workspaces")
    .option("--purge", "also delete the program that all your hooks run");
  add("status", "say which agents are guarded; exit 1 unless all are")
    .addArgument(agent("those found"))
    .option("--user", "count only the hooks for all your workspaces");
  add("log", "show what was cut, refused or let through unchecked");
  const run = group
    .command("run")
    .description("what an agent calls, with JSON on standard input")
    .option("--user", "obey nothing that the workspace ships, and write nothing in it");
  run.action(async () => (await import("../guard/run")).runHook(process.argv.slice(2)));
}
