// How to start each real agent against a model on loopback, and what its tools are called.
import path from "node:path";
import { gemini, messages, responses } from "./models.mjs";

const LINUX = `linux-${process.arch}`;

export const AGENTS = {
  gemini: {
    install: ["--omit=optional", "@google/gemini-cli@0.72.0"],
    instructions: "GEMINI.md",
    home: {
      ".gemini/settings.json": JSON.stringify({
        general: { enableAutoUpdate: false, enableAutoUpdateNotification: false },
        privacy: { usageStatisticsEnabled: false },
        telemetry: { enabled: false },
        security: { auth: { selectedType: "gemini-api-key" } },
      }),
    },
    model: gemini,
    read: (file_path) => ({ name: "read_file", args: { file_path } }),
    shell: (command) => ({ name: "run_shell_command", args: { command } }),
    start: (packages, url, prompt) => ({
      program: process.execPath,
      args: [
        path.join(packages, "@google/gemini-cli/bundle/gemini.js"),
        "-m",
        "gemini-2.5-flash",
        "--approval-mode",
        "yolo",
        "-p",
        prompt,
      ],
      env: {
        GEMINI_API_KEY: "dummy",
        GOOGLE_GEMINI_BASE_URL: url,
        GEMINI_CLI_TRUST_WORKSPACE: "true",
        GEMINI_CLI_NO_RELAUNCH: "true",
      },
    }),
  },

  claude: {
    install: ["@anthropic-ai/claude-code@2.1.357"],
    instructions: "CLAUDE.md",
    model: messages,
    read: (file) => ({ name: "Read", args: { file_path: path.resolve(file) } }),
    shell: (command) => ({ name: "Bash", args: { command } }),
    start: (packages, url, prompt) => ({
      program: path.join(packages, `@anthropic-ai/claude-code-${LINUX}/claude`),
      args: ["-p", prompt, "--allowedTools", "Read", "Bash"],
      env: { ANTHROPIC_API_KEY: "dummy", ANTHROPIC_BASE_URL: url, CLAUDE_CODE_DISABLE_NONESSENTIAL_TRAFFIC: "1" },
    }),
  },

  codex: {
    install: ["@openai/codex@0.177.3"],
    instructions: "AGENTS.md",
    model: responses,
    read: (file) => AGENTS.codex.shell(`cat ${file}`),
    shell: (cmd) => ({ name: "exec_command", args: { cmd } }),
    start: (packages, url, prompt) => ({
      program: process.execPath,
      args: [
        path.join(packages, "@openai/codex/bin/codex.js"),
        "exec",
        "--skip-git-repo-check",
        // Stands for the person's consent in /hooks. The only hook is the one that the test has just installed.
        "--dangerously-bypass-hook-trust",
        "--model=mock",
        "--config=model_provider=mock",
        `--config=model_providers.mock={ name = "mock", base_url = "${url}" }`,
        `--config=projects={ ${JSON.stringify(process.cwd())} = { trust_level = "trusted" } }`,
        prompt,
      ],
    }),
  },

  copilot: {
    install: ["@github/copilot@1.0.102"],
    instructions: "AGENTS.md",
    model: messages,
    read: (file) => ({ name: "view", args: { path: path.resolve(file) } }),
    shell: (command) => ({ name: "bash", args: { command, description: "Look" } }),
    start: (packages, url, prompt) => ({
      program: path.join(packages, `@github/copilot-${LINUX}/copilot`),
      args: ["-p", prompt],
      env: {
        COPILOT_OFFLINE: "true",
        COPILOT_ALLOW_ALL: "true",
        COPILOT_MODEL: "mock",
        COPILOT_PROVIDER_TYPE: "anthropic",
        COPILOT_PROVIDER_API_KEY: "dummy",
        COPILOT_PROVIDER_BASE_URL: url,
      },
    }),
  },
};
