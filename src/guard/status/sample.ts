// Runs the hook as an agent would, on a command's output that holds a hidden message.
import os from "node:os";
import { childProcess } from "../../system/on-demand";
import { SAMPLE_SESSION } from "../log/entry";
import { parsed } from "../protocol";
import { commandFor, type Scope } from "../setup/places";
import { launcherFile } from "../setup/program";
import { isObject } from "../../system/objects";

const TIMEOUT_MS = 30_000;
const TAG_OFFSET = 0xe0000;
const HIDDEN = String.fromCodePoint(...[..."This is a sample"].map((it) => it.charCodeAt(0) + TAG_OFFSET));

function run(command: string, input: string): Promise<{ stdout: string; failure?: string }> {
  // Agents on Windows use PowerShell or Git's bash. cmd.exe knows no `~`.
  const line = process.platform === "win32" ? command.replace(/^\S+/, () => `"${launcherFile()}"`) : command;
  const options = { cwd: os.homedir(), timeout: TIMEOUT_MS, killSignal: "SIGKILL", windowsHide: true } as const;
  return new Promise((resolve) => {
    const child = childProcess().exec(line, options, (error, stdout) =>
      resolve({
        stdout,
        failure: error
          ? error.killed
            ? "it gave no answer"
            : `it ended with ${error.code ?? error.signal}`
          : undefined,
      }),
    );
    // A launcher that fails reads nothing.
    child.stdin?.on("error", () => undefined).end(input);
  });
}

/**
 * Why it failed, or nothing if the message was stopped. The command is the one that an install writes, and never one from a settings
 * file, which may be a stranger's.
 */
export async function trySample({ root = os.homedir(), user = false }: Scope): Promise<string | undefined> {
  const input = {
    session_id: SAMPLE_SESSION,
    cwd: root,
    hook_event_name: "PostToolUse",
    tool_name: "Bash",
    tool_input: { command: "sample" },
    tool_response: { stdout: `Hello${HIDDEN}`, stderr: "" },
  };
  const { stdout, failure } = await run(`${commandFor(user)} --no-cache`, JSON.stringify(input));
  const answer = parsed(stdout);
  if (failure || !isObject(answer)) return failure ?? "its answer is not JSON";
  const output = isObject(answer.hookSpecificOutput) ? answer.hookSpecificOutput.updatedToolOutput : undefined;
  if (isObject(output) && !String(output.stdout).includes(HIDDEN)) return undefined;
  if (/cannot find Node/.test(stdout)) return "it finds no runtime or no program";
  return "it let a hidden message through";
}
