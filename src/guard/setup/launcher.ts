// The script that finds a runtime and starts the copy of the command line beside it.
import path from "node:path";

const NOTICE = "Plainsight checked nothing: it cannot find Node.js or its program. Install its hooks again.";
/** With no runtime the launcher still answers, since some agents refuse everything when a hook fails. */
const NO_RUNTIME = JSON.stringify({ systemMessage: NOTICE });
/** Copilot CLI shows only this form, and Codex drops it. The first sets COPILOT_CLI for its hooks. */
const NO_RUNTIME_FOR_COPILOT = JSON.stringify({ type: "progress", message: NOTICE });

/** The first would let a workspace's environment load code into the hook. The second only slows the start. */
const DROPPED = ["NODE_OPTIONS", "NODE_EXTRA_CA_CERTS"];

export function shellQuoted(text: string): string {
  return `'${text.replaceAll("'", "'\\''")}'`;
}

function shellScript(folder: string, runtimes: string[]): string[] {
  return [
    "#!/bin/sh",
    "# Written by plainsight hook install.",
    `unset ${DROPPED.join(" ")}`,
    "export ELECTRON_RUN_AS_NODE=1",
    `program="\${0%/*}/${folder}/cli.js"`,
    'if [ -f "$program" ]; then',
    `  for node in ${runtimes.map(shellQuoted).join(" ")}; do`,
    '    [ -f "$node" ] && [ -x "$node" ] && exec "$node" "$program" "$@"',
    "  done",
    '  command -v node >/dev/null && exec node "$program" "$@"',
    "fi",
    `[ -n "$COPILOT_CLI" ] && echo ${shellQuoted(NO_RUNTIME_FOR_COPILOT)} && exit`,
    `echo ${shellQuoted(NO_RUNTIME)}`,
  ];
}

/** cmd.exe reads a batch file in the console's code page, so a user's name in a path is left to a variable. */
function batchPath(file: string): string {
  const escaped = (text: string): string => text.replaceAll("%", "%%");
  for (const name of ["LOCALAPPDATA", "APPDATA", "USERPROFILE"]) {
    const folder = process.env[name];
    if (folder && file.toLowerCase().startsWith(folder.toLowerCase() + path.sep))
      return `%${name}%${escaped(file.slice(folder.length))}`;
  }
  return escaped(file);
}

function batchFile(folder: string, runtimes: string[]): string[] {
  return [
    "@echo off",
    "rem Written by plainsight hook install.",
    "setlocal DisableDelayedExpansion",
    ...DROPPED.map((name) => `set "${name}="`),
    'set "ELECTRON_RUN_AS_NODE=1"',
    `set "program=%~dp0${folder}\\cli.js"`,
    'if not exist "%program%" goto missing',
    ...runtimes.flatMap((file) => [`set "node=${batchPath(file)}"`, 'if exist "%node%" goto run']),
    // A bare "node" would be looked for in the workspace first.
    'for %%n in (node.exe) do set "node=%%~$PATH:n"',
    'if exist "%node%" goto run',
    ":missing",
    `if defined COPILOT_CLI echo ${NO_RUNTIME_FOR_COPILOT}`,
    `if not defined COPILOT_CLI echo ${NO_RUNTIME}`,
    "exit /b 0",
    ":run",
    '"%node%" "%program%" %*',
  ];
}

/** @param folder The name of the program's folder. @param runtimes Tried in order, and then Node on PATH. */
export function launcherText(folder: string, runtimes: string[]): string {
  return process.platform === "win32"
    ? `${batchFile(folder, runtimes).join("\r\n")}\r\n`
    : `${shellScript(folder, runtimes).join("\n")}\n`;
}
