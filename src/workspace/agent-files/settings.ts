// The instruction files that an agent's settings name.
import { AGENT_SETTINGS, type AgentSettings } from "../../detect/agent-paths";
import { jsonc } from "../../system/on-demand";

export type Named = Record<"names" | "files" | "folders", string[]>;

/** A profile repeats keys two tables down. */
const DEEPEST_KEY = 3;

export function settingsAt(relPath: string): AgentSettings | undefined {
  const slashed = `/${relPath.toLowerCase()}`;
  return AGENT_SETTINGS.find(({ path }) => slashed.endsWith(`/${path}`));
}

/** The strings under a dotted key, wherever that stands. */
function stringsAt(value: unknown, key: string, way = "", depth = 0): string[] {
  if (way.endsWith(`.${key}`)) return [value].flat().filter((it) => typeof it === "string");
  if (typeof value !== "object" || value === null || depth === DEEPEST_KEY) return [];
  return Object.entries(value).flatMap(([name, inner]) => stringsAt(inner, key, `${way}.${name}`, depth + 1));
}

async function parse(text: string, { path }: AgentSettings): Promise<unknown> {
  try {
    return path.endsWith(".toml") ? (await import("smol-toml")).parse(text) : jsonc().parse(text);
  } catch {
    // Nor can the agent read it.
    return undefined;
  }
}

export async function namedBy(text: string, settings: AgentSettings): Promise<Named> {
  const { names = [], files = [], folders = [] } = settings;
  // Most settings have none of the keys, and need no parser. An escape could spell one.
  const words = ["\\u", "\\U", "\\x", ...[...names, ...files, ...folders].map((key) => key.split(".").at(-1) ?? "")];
  const value = words.some((word) => text.includes(word)) ? await parse(text, settings) : undefined;
  const under = (keys: string[]): string[] => keys.flatMap((key) => stringsAt(value, key)).map((it) => it.trim());
  return { names: under(names), files: under(files), folders: under(folders) };
}
