// The paths that coding agents load, at any depth and in any letter case. `*` stands for any part of one name.
// docs/agent-files.md has the same list, and a test compares them.

export interface AgentPaths {
  agent: string;
  files?: string[];
  /** Folders that the agent also writes to. All in them counts but its records. */
  homes?: string[];
  /** Folders in which everything counts. */
  folders?: string[];
}

export const AGENT_PATHS: AgentPaths[] = [
  { agent: "Many", files: ["AGENTS.md", "AGENT.md", "AGENTS.*.md", "SKILL.md", ".mcp.json"], homes: [".agents"] },
  { agent: "Amazon Q", files: ["AmazonQ.md"], homes: [".amazonq"] },
  { agent: "Augment", homes: [".augment"] },
  { agent: "Claude Code", files: ["CLAUDE.md", "CLAUDE.local.md"], homes: [".claude"], folders: [".claude-plugin"] },
  { agent: "Cline", files: [".clinerules", ".clinerules-*"], homes: [".cline"], folders: [".clinerules"] },
  { agent: "Codex", homes: [".codex"], folders: [".codex-plugin"] },
  { agent: "Continue", files: [".continuerules"], folders: [".continue/rules"] },
  {
    agent: "Copilot",
    files: [
      ...["*.prompt.md", "*.instructions.md", "*.agent.md"],
      ...[".github/copilot-instructions.md", ".github/mcp.json", ".vscode/mcp.json"],
    ],
    homes: [".copilot", ".github/hooks"],
    folders: ["agents", "copilot", "instructions", "plugin", "prompts", "skills"].map((name) => `.github/${name}`),
  },
  { agent: "Cursor", files: ["*.mdc", ".cursorrules"], homes: [".cursor"], folders: [".cursor-plugin"] },
  { agent: "Devin, Windsurf", files: [".windsurfrules"], homes: [".devin", ".windsurf"] },
  { agent: "Factory", homes: [".factory"], folders: [".factory-plugin"] },
  { agent: "Gemini CLI", files: ["GEMINI.md", "gemini-extension.json"], homes: [".gemini"] },
  { agent: "Goose", files: [".goosehints"], homes: [".goose"] },
  { agent: "Hermes", files: ["HERMES.md", ".hermes.md", "SOUL.md"] },
  { agent: "Junie", homes: [".junie"] },
  { agent: "Kilo Code", homes: [".kilo", ".kilocode"] },
  { agent: "Kiro", homes: [".kiro"] },
  { agent: "OpenCode", files: ["opencode.json", "opencode.jsonc"], homes: [".opencode"] },
  { agent: "Qwen Code", files: ["QWEN.md", "qwen-extension.json"], homes: [".qwen"] },
  { agent: "Roo Code", files: [".roorules*", ".roomodes"], homes: [".roo"] },
  { agent: "Zed", files: [".rules"] },
];

/** What agents look for in the folder that they run in, and in every folder above it. */
export const LOADED_FROM_ABOVE = {
  instructions: [
    ...[
      "AGENTS.md",
      "AGENTS.override.md",
      "AGENTS.local.md",
      "AGENT.md",
      "GEMINI.md",
      "QWEN.md",
      "HERMES.md",
      ".hermes.md",
    ],
    ...["CLAUDE.md", "CLAUDE.local.md", ".claude/CLAUDE.md", ".claude/rules"],
  ],
  skills: [".claude/skills", ".claude/commands", ".claude/agents", ".agents/skills", ".codex/config.toml"],
};

/** A file of settings, and its keys that name instruction files. */
export interface AgentSettings {
  path: string;
  /** Keys with names that count in every folder of the project. */
  names?: string[];
  /** Keys with the paths of single files. */
  files?: string[];
  /** Keys with more folders in which the agent looks for those names, and for its usual ones. */
  folders?: string[];
  usualNames?: string[];
}

const GEMINI_KEYS = { names: ["context.fileName", "contextFileName"], folders: ["includeDirectories"] };

export const AGENT_SETTINGS: AgentSettings[] = [
  { path: ".gemini/settings.json", ...GEMINI_KEYS, usualNames: ["GEMINI.md"] },
  { path: ".qwen/settings.json", ...GEMINI_KEYS, usualNames: ["QWEN.md"] },
  {
    path: ".codex/config.toml",
    names: ["project_doc_fallback_filenames"],
    files: ["model_instructions_file", "experimental_instructions_file"],
  },
];

/** What agents and their hooks call the folders for logs, transcripts, caches and worktrees. */
export const RECORD_FOLDERS = [
  ...["log", "logs", "debug", "telemetry", "statsig"],
  ...["sessions", "archived_sessions", "session-state", "transcripts", "agent-transcripts", "chats", "history"],
  ...["projects", "todos", "shell-snapshots", "file-history", "checkpoints", "backups", "cache", "tmp"],
  "worktrees",
];
