import { Argument, type Command } from "commander";
import { EXIT, exitWith, inert, print, toJson, warn } from "../output";
import { findRoot } from "../../workspace/root";
import { installHooks, uninstallHooks } from "../../guard/install";
import { AGENT_IDS, type AgentId } from "../../guard/protocol";

interface HookFlags {
  root?: string;
  user?: boolean;
  untrusted?: boolean;
  json?: boolean;
  format?: string;
}

async function change(verb: "install" | "uninstall", agent: AgentId | undefined, flags: HookFlags): Promise<number> {
  const changes = await (verb === "install" ? installHooks : uninstallHooks)({
    root: flags.root ?? findRoot(process.cwd()),
    user: flags.user,
    agents: agent && [agent],
    dist: __dirname,
  });
  if (changes.length === 0) throw new Error(`No coding agent was found. Name one: ${AGENT_IDS.join(", ")}.`);
  const failed = changes.filter(({ outcome }) => outcome === "failed");
  for (const { message } of failed) warn(message);
  // An uninstall looks at every agent, and most people have one or two.
  const passedOver = verb === "uninstall" && !agent ? ["failed", "unchanged"] : ["failed"];
  const lines = changes.filter(({ outcome }) => !passedOver.includes(outcome)).map(({ message }) => inert(message));
  if (flags.json === true || flags.format === "json") print(toJson({ changes }));
  else if (lines.length > 0) print(lines.join("\n"));
  else if (failed.length === 0)
    print(`There is no hook to remove${flags.user ? "" : " here. For your own, add --user"}.`);
  return failed.length > 0 ? EXIT.trouble : EXIT.passed;
}

/** Adds `hook install`, `hook uninstall` and `hook run`. */
export function addHookCommands(program: Command): void {
  const group = program.command("hook").description("stop hidden text before a coding agent reads it");
  for (const [verb, description, byDefault] of [
    ["install", "add the hooks to an agent's settings", "those found"],
    ["uninstall", "take them out again", "all"],
  ] as const) {
    const command = group
      .command(verb)
      .description(description)
      .addArgument(new Argument("[agent]", `default: ${byDefault}`).choices(AGENT_IDS))
      .option("--user", "for all your workspaces; such a hook obeys nothing that they ship");
    command.action((agent: AgentId | undefined) =>
      exitWith(() => change(verb, agent, command.optsWithGlobals<HookFlags>())),
    );
  }
  const run = group
    .command("run")
    .description("what an agent calls, with JSON on standard input")
    .option("--user", "obey nothing that the workspace ships, and write nothing in it");
  run.action(async () => (await import("../../guard/run")).runHook(process.argv.slice(2)));
}
