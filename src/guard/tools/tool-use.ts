// What a tool call does, and what kind of text it gives back. This goes by the tool and its arguments alone, since
// the text is the attacker's.
import { absolute, expand, isFile, isNear } from "./paths";
import { fileIn, type Json, type ToolCall } from "../protocol";
import { addressesIn, fetchedFrom, UNKNOWN_PAGE, type Fetched } from "./addresses";
import { readCommandLine, type CommandLine } from "./command-line";
import { fetchedByMcp, isSearchTool, isShellTool, isWritingTool, localPathsOf } from "./mcp";

export type Role = "read" | "write" | "shell" | "search" | "fetch" | "mcp" | "other";

/** The built-in tools of all agents. No name has two meanings among them. */
const BUILT_IN: Record<Exclude<Role, "mcp" | "other">, string> = {
  read: "Read NotebookRead read_file view read_notebook_cell_output",
  write:
    "Write Edit MultiEdit NotebookEdit StrReplace write_file replace create edit str_replace_editor apply_patch " +
    "create_file insert_edit_into_file replace_string_in_file multi_replace_string_in_file edit_notebook_file",
  shell:
    "Bash PowerShell Shell bash powershell shell exec_command local_shell run_shell_command run_in_terminal send_to_terminal",
  search:
    "Grep Glob LS grep rg glob grep_search search_file_content file_search semantic_search list_directory list_dir " +
    "read_many_files",
  fetch: "WebFetch WebSearch Fetch web_fetch web_search google_web_search fetch_webpage github_repo github_text_search",
};

export interface ToolUse {
  role: Role;
  /** What it brings from elsewhere. */
  fetched: Fetched[];
  /** The files that it is a read of. */
  reads: string[];
  /** The local files that it names, from which its output may come. */
  named: () => string[];
  /** Of a shell tool, with the folder that it runs in. */
  line?: CommandLine & { folder: string };
}

/** The command line of a shell tool. Some agents send a list of words. */
export function commandOf({ command, cmd }: Json): string | undefined {
  const given = command ?? cmd;
  if (Array.isArray(given)) return given.map((word) => `'${String(word).replaceAll("'", "'\\''")}'`).join(" ");
  return typeof given === "string" ? given : undefined;
}

export function roleOf({ tool, args, mcp }: ToolCall): Role {
  const role = Object.entries(BUILT_IN).find(([, names]) => ` ${names} `.includes(` ${tool} `))?.[0] as
    Role | undefined;
  if (role && !mcp) return role;
  // Copilot CLI joins the names of a server and its tool with a hyphen.
  if (mcp === true || /mcp|__|-/i.test(tool)) return isShellTool(tool) && commandOf(args) ? "shell" : "mcp";
  if (/fetch|web|browser|_page$/i.test(tool)) return "fetch";
  return commandOf(args) && isShellTool(tool) ? "shell" : "other";
}

function fetchedByTool({ tool, args }: ToolCall): Fetched[] {
  if (tool.startsWith("github_")) return [{ host: "github.com", page: false }];
  if (/search/i.test(tool)) return [UNKNOWN_PAGE];
  const given = [args.url, args.urls].flat().filter((it) => typeof it === "string");
  // Gemini CLI takes the addresses from a prompt.
  const addresses = given.length > 0 ? given : addressesIn(typeof args.prompt === "string" ? args.prompt : "");
  return addresses.length > 0 ? addresses.map(fetchedFrom) : [UNKNOWN_PAGE];
}

/** @param cwd The folder that the agent works in. */
export function useOf(call: ToolCall, cwd: string): ToolUse {
  const { tool, args } = call;
  const role = roleOf(call);
  const near = (name: string): string[] => (isNear(name) || role === "read" ? [absolute(cwd, name)] : []);
  if (role === "shell") {
    const given = [args.workdir, args.dir_path, args.working_directory, args.cwd].find((it) => typeof it === "string");
    const [folder = cwd] = near(given ?? ".");
    const line = { ...readCommandLine(commandOf(args) ?? ""), folder };
    return { role, fetched: line.fetched, reads: [], named: () => expand(folder, line.named), line };
  }
  if (role === "fetch") {
    const files = [args.url, args.urls].flat().filter((it) => typeof it === "string" && it.startsWith("file:///"));
    const reads = (files as string[]).flatMap(near);
    return { role, fetched: fetchedByTool(call), reads, named: () => reads };
  }
  const paths = role === "mcp" ? localPathsOf(args, near) : [fileIn(args) ?? []].flat().flatMap(near);
  const reading = role === "read" || (role === "mcp" && !isWritingTool(tool) && !isSearchTool(tool));
  return {
    role,
    fetched: role === "mcp" && paths.length === 0 ? fetchedByMcp(tool, args) : [],
    reads: reading ? paths.filter((it) => role === "read" || isFile(it)) : [],
    named: () => paths.filter(isFile),
  };
}
