// The text that a tool call writes or sends, apart from the text that it takes away or looks for.
import { type ToolCall } from "../protocol";
import { isSearchTool } from "./mcp";
import { commandOf, type ToolUse } from "./tool-use";
import { isObject } from "../../system/objects";

export interface Written {
  added: string[];
  /** What an edit replaces. To remove a payload, an agent must name it. */
  removed: string[];
}

const OLD_TEXT = /^old_?(?:str|string|text|content)$/i;
const PATCH = /^\*\*\* Begin Patch/m;

function addPatch(patch: string, { added, removed }: Written): void {
  const lines = patch.split("\n");
  // Lines of context stay as they are. Before and after the patch there may be a command.
  added.push(lines.filter((line) => !/^[- ]|^@@/.test(line)).join("\n"));
  removed.push(lines.filter((line) => line.startsWith("-")).join("\n"));
}

/** Codex also takes a patch as the input of a command. */
function isPatch({ tool, args }: ToolCall): boolean {
  const text = commandOf(args) ?? args.input ?? args.patch;
  return (
    typeof text === "string" &&
    PATCH.test(text) &&
    (/^(?:apply_patch|Edit)$/.test(tool) || /\bapply_patch <</.test(text))
  );
}

export function writtenBy(call: ToolCall): Written {
  const { args } = call;
  const written: Written = { added: [], removed: [] };
  for (const pending: [key: string, value: unknown][] = [["", args]]; pending.length > 0;) {
    const [key, value] = pending.pop() as [string, unknown];
    if (Array.isArray(value)) for (const item of value) pending.push([key, item]);
    else if (isObject(value)) for (const member of Object.entries(value)) pending.push(member, ["", member[0]]);
    else if (typeof value !== "string") continue;
    else if (OLD_TEXT.test(key)) written.removed.push(value);
    else if (PATCH.test(value) && isPatch(call)) addPatch(value, written);
    else written.added.push(value);
  }
  return written;
}

/** How many more times a call writes some words than it takes them away. A search writes none. */
export function timesAdded(words: string, call: ToolCall, { role, line }: ToolUse, written: Written): number {
  const times = (texts: string[]): number => texts.reduce((sum, text) => sum + text.split(words).length - 1, 0);
  if (line && !isPatch(call)) return times(line.written);
  const writes = role === "write" || role === "shell" || (role === "mcp" && !isSearchTool(call.tool));
  return writes ? times(written.added) - times(written.removed) : 0;
}
