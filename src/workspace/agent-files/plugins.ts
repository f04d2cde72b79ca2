// A plugin's parts have ordinary names, such as `commands/`. Only a manifest beside them makes them an agent's.
import { posix } from "node:path";

const MANIFEST =
  /(?<=^|\/)(?:(?:\.(?:claude|codex|cursor|factory)-plugin|\.github\/plugin)\/(?:plugin|marketplace)|(?:gemini|qwen)-extension)\.json$/i;
const PARTS = ["commands", "agents", "droids", "mcp.json", "hooks", "skills", "rules", "output-styles"];
/** The keys by which a manifest names parts in other places. */
const PART_KEYS = ["commands", "agents", "hooks", "skills", "rules", "outputStyles", "mcpServers", "contextFileName"];

type Json = Partial<Record<string, unknown>>;

export function isManifest(relPath: string): boolean {
  return MANIFEST.test(relPath);
}

function objectIn(value: unknown): Json {
  return typeof value === "object" && value !== null ? value : {};
}

function parse(text: string): Json {
  try {
    return objectIn(JSON.parse(text));
  } catch {
    return {};
  }
}

function partsOf(plugin: string, manifest: Json): string[] {
  const named = PART_KEYS.flatMap((key) => manifest[key]).filter((it) => typeof it === "string");
  return [...PARTS, ...named].map((part) => posix.join(plugin, part).replace(/\/$/, ""));
}

/** The files and folders that a manifest makes an agent load, from the root. They need not exist. */
export function pluginParts(relPath: string, text: string): string[] {
  const top = relPath.replace(MANIFEST, "");
  const manifest = parse(text);
  if (!/marketplace\.json$/i.test(relPath)) return partsOf(top, manifest);
  // A plugin that a marketplace lists needs no manifest of its own.
  const { pluginRoot } = objectIn(manifest.metadata);
  const bases = [top, ...(typeof pluginRoot === "string" ? [posix.join(top, pluginRoot)] : [])];
  return [manifest.plugins]
    .flat()
    .map(objectIn)
    .flatMap((plugin) => {
      const { source } = plugin;
      return typeof source === "string" ? bases.flatMap((base) => partsOf(posix.join(base, source), plugin)) : [];
    });
}
