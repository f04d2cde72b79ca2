// Where agents keep a user's own instructions, skills, plugins and MCP settings. Only what they load is listed: the
// same folders hold gigabytes of transcripts, and credentials.
import os from "node:os";
import path from "node:path";
import { AGENT_SETTINGS, type AgentSettings } from "../../detect/agent-paths";
import { relativePath } from "../../system/paths";

export interface HomePlace {
  folder: string;
  /** Files and folders in it. `*` stands for any part of one name. */
  parts: string[];
}

/** What most agents call these things. */
const USUAL = [
  ...["*.md", "settings.json", "settings.local.json", "mcp.json", "hooks.json"],
  ...["agents", "commands", "hooks", "instructions", "plugins", "prompts", "rules", "skills", "workflows"],
];

/** Within a part, what is installed or written as the agent runs. */
export const NOT_LOADED = /\/(?:\.git|node_modules|__pycache__|\.venv|plugins\/data|hooks\/logs?)$|\.log$/;

/** The user's own settings, which hold in every project, by their paths from a root. */
export function userSettings(root: string, env: NodeJS.ProcessEnv): Map<string, AgentSettings> {
  const fileOf = ({ path: usual }: AgentSettings): string => {
    if (usual.startsWith(".codex/") && env.CODEX_HOME) return path.join(env.CODEX_HOME, path.basename(usual));
    return path.join((usual.startsWith(".gemini/") && env.GEMINI_CLI_HOME) || os.homedir(), usual);
  };
  return new Map(AGENT_SETTINGS.map((it) => [relativePath(root, path.resolve(fileOf(it))), it]));
}

export function homePlaces(home: string, env: NodeJS.ProcessEnv, platform: NodeJS.Platform): HomePlace[] {
  const inHome = (...names: string[]): string => path.join(home, ...names);
  const config = env.XDG_CONFIG_HOME || inHome(".config");
  const roaming = env.APPDATA || inHome("AppData/Roaming");
  const apps = platform === "win32" ? roaming : platform === "darwin" ? inHome("Library/Application Support") : config;
  const agent = (folder: string, ...more: string[]): HomePlace => ({ folder, parts: [...USUAL, ...more] });
  const opencode = ["opencode.json", "opencode.jsonc", "agent", "command", "plugin", "skill", "modes", "tools"];
  const editor = [
    "mcp.json",
    "prompts",
    "profiles/*/mcp.json",
    "profiles/*/prompts",
    "globalStorage/*/settings/*mcp_settings.json",
  ];
  return [
    { folder: home, parts: ["AGENTS.md", "CLAUDE.md", "GEMINI.md", ".mcp.json"] },
    { folder: env.CLAUDE_CONFIG_DIR || home, parts: [".claude.json"] },
    agent(env.CLAUDE_CONFIG_DIR || inHome(".claude"), "output-styles", "agent-memory", "projects/*/memory"),
    agent(env.CODEX_HOME || inHome(".codex"), "config.toml"),
    agent(env.COPILOT_HOME || inHome(".copilot"), "mcp-config.json", "installed-plugins"),
    agent(path.join(env.GEMINI_CLI_HOME || home, ".gemini"), "extensions", "tmp/*/memory"),
    // Where it keeps them in macOS's sandbox.
    { folder: path.join(env.GEMINI_CLI_HOME || home, ".cache/.gemini"), parts: ["tmp/*/memory"] },
    agent(inHome(".factory"), "droids"),
    { folder: env.HERMES_HOME || inHome(".hermes"), parts: ["SOUL.md", "memories", "skills"] },
    agent(inHome(".qwen"), "extensions"),
    agent(inHome(".kiro"), "steering", "settings/mcp.json"),
    agent(inHome(".roo"), "rules-*"),
    agent(inHome(".continue"), "config.yaml", "config.json", "mcpServers"),
    agent(inHome(".aws/amazonq"), "cli-agents"),
    agent(inHome(".junie"), "mcp"),
    agent(inHome(".codeium/windsurf"), "memories/global_rules.md", "mcp_config.json", "global_workflows"),
    agent(inHome("Documents/Cline"), "Rules", "Workflows", "Hooks"),
    ...[".agents", ".augment", ".cline", ".cursor", ".kilo", ".kilocode"].map((name) => agent(inHome(name))),
    ...["agents", "devin", "kilo"].map((name) => agent(path.join(config, name))),
    agent(path.join(config, "goose"), ".goosehints", "config.yaml", "recipes"),
    agent(path.join(config, "opencode"), ...opencode),
    ...(env.OPENCODE_CONFIG_DIR ? [agent(env.OPENCODE_CONFIG_DIR, ...opencode)] : []),
    { folder: path.join(apps, "Claude"), parts: ["claude_desktop_config.json"] },
    ...["Code", "Code - Insiders", "VSCodium"].map((name) => ({
      folder: path.join(apps, name, "User"),
      parts: editor,
    })),
  ];
}
