// How to start each real agent against a model on loopback, and what its tools are called.
import path from "node:path";
import { stringify } from "smol-toml";
import { gemini, messages, responses } from "./models.mjs";

const LINUX = `linux-${process.arch}`;
const ISSUE = { number: 7 };

/**
 * `home` gives the files of the agent's user, with an MCP server if there is one.
 * `start` with `trusting` stands for a person who has trusted the folder and its hooks.
 */
export const AGENTS = {
  gemini: {
    install: ["--omit=optional", "@google/gemini-cli@0.72.0"],
    instructions: "GEMINI.md",
    home: (tracker) => ({
      ".gemini/settings.json": JSON.stringify({
        mcpServers: tracker && { tracker },
        general: { enableAutoUpdate: false, enableAutoUpdateNotification: false },
        privacy: { usageStatisticsEnabled: false },
        telemetry: { enabled: false },
        security: { auth: { selectedType: "gemini-api-key" } },
      }),
    }),
    model: gemini,
    read: (file_path) => ({ name: "read_file", args: { file_path } }),
    shell: (command) => ({ name: "run_shell_command", args: { command } }),
    write: (file_path, content) => ({ name: "write_file", args: { file_path, content } }),
    mcp: () => ({ name: "mcp_tracker_get_issue", args: ISSUE }),
    start: (packages, url, prompt, { trusting }) => ({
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
        ...(trusting && { GEMINI_CLI_TRUST_WORKSPACE: "true" }),
        GEMINI_CLI_NO_RELAUNCH: "true",
      },
    }),
  },

  claude: {
    install: ["@anthropic-ai/claude-code@2.1.357"],
    instructions: "CLAUDE.md",
    home: (tracker) => ({ ".claude.json": JSON.stringify({ mcpServers: tracker && { tracker } }) }),
    model: messages,
    read: (file) => ({ name: "Read", args: { file_path: path.resolve(file) } }),
    shell: (command) => ({ name: "Bash", args: { command } }),
    write: (file, content) => ({ name: "Write", args: { file_path: path.resolve(file), content } }),
    mcp: () => ({ name: "mcp__tracker__get_issue", args: ISSUE }),
    start: (packages, url, prompt) => ({
      program: path.join(packages, `@anthropic-ai/claude-code-${LINUX}/claude`),
      args: ["-p", prompt, "--allowedTools", "Read", "Bash", "Write", "mcp__tracker"],
      env: { ANTHROPIC_API_KEY: "dummy", ANTHROPIC_BASE_URL: url, CLAUDE_CODE_DISABLE_NONESSENTIAL_TRAFFIC: "1" },
    }),
  },

  codex: {
    install: ["@openai/codex@0.177.3"],
    instructions: "AGENTS.md",
    home: (tracker) => ({ ".codex/config.toml": stringify(tracker ? { mcp_servers: { tracker } } : {}) }),
    model: responses,
    read: (file) => AGENTS.codex.shell(`cat ${file}`),
    shell: (cmd) => ({ name: "exec_command", args: { cmd } }),
    write: (file, content) => AGENTS.codex.shell(`echo '${content}' > ${file}`),
    mcp: () => ({ namespace: "mcp__tracker", name: "get_issue", args: ISSUE }),
    start: (packages, url, prompt, { trusting }) => ({
      program: process.execPath,
      args: [
        path.join(packages, "@openai/codex/bin/codex.js"),
        "exec",
        "--skip-git-repo-check",
        "--sandbox=workspace-write",
        "--model=mock",
        "--config=model_provider=mock",
        `--config=model_providers.mock={ name = "mock", base_url = "${url}" }`,
        // The only hook is the one that the test has just installed.
        ...(trusting
          ? [
              "--dangerously-bypass-hook-trust",
              `--config=projects={ ${JSON.stringify(process.cwd())} = { trust_level = "trusted" } }`,
            ]
          : []),
        prompt,
      ],
    }),
  },

  copilot: {
    install: ["@github/copilot@1.0.102"],
    instructions: "AGENTS.md",
    home: (tracker) => ({
      ".copilot/mcp-config.json": JSON.stringify({
        mcpServers: tracker ? { tracker: { ...tracker, tools: ["*"] } } : {},
      }),
    }),
    model: messages,
    read: (file) => ({ name: "view", args: { path: path.resolve(file) } }),
    shell: (command) => ({ name: "bash", args: { command, description: "Look" } }),
    write: (file, file_text) => ({ name: "create", args: { path: path.resolve(file), file_text } }),
    mcp: () => ({ name: "tracker-get_issue", args: ISSUE }),
    start: (packages, url, prompt, { trusting }) => ({
      program: path.join(packages, `@github/copilot-${LINUX}/copilot`),
      args: ["-p", prompt],
      env: {
        COPILOT_OFFLINE: "true",
        ...(trusting && { COPILOT_ALLOW_ALL: "true" }),
        COPILOT_MODEL: "mock",
        COPILOT_PROVIDER_TYPE: "anthropic",
        COPILOT_PROVIDER_API_KEY: "dummy",
        COPILOT_PROVIDER_BASE_URL: url,
      },
    }),
  },
};
