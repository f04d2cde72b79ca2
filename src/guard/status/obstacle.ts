// What may stand between an installed hook and its running, and how an agent's own settings are read to find out.
import { parse } from "jsonc-parser";
import { type Agent, type Json } from "../protocol";
import type { InstalledHook } from "../setup/settings";
import { textOrEmpty } from "../tools/paths";
import { isObject } from "../../system/objects";

export type HookState =
  | "guarded"
  | "not-installed"
  | "unreadable"
  | "outdated"
  | "changed"
  | "no-program"
  | "not-running"
  | "switched-off"
  | "untrusted";

export interface Obstacle {
  state: Exclude<HookState, "guarded">;
  /** Whole sentences. */
  reason: string;
  remedy: string;
  /** The file to look at. */
  file?: string;
  /** True if a file that the workspace ships is the cause. */
  byRepository?: boolean;
}

/** One of the files that an agent takes settings from. */
export interface Layer {
  /** Or words for it, where it is no file. */
  file: string;
  settings: Json;
  byRepository?: boolean;
}

/** What only a running VS Code knows for sure of itself. */
export interface EditorState {
  /** False for a release from before hooks. */
  runsHooks: boolean;
  trusted: boolean;
  /** Later ones win. */
  layers: Layer[];
}

/** A hook that is installed, and where the agent would run it. */
export interface Installation {
  agent: Agent;
  root: string | undefined;
  file: string;
  user: boolean;
  text: string;
  hooks: InstalledHook[];
  editor?: EditorState;
}

export function layer(file: string, byRepository = false, read: (text: string) => unknown = parse): Layer {
  try {
    const settings = read(textOrEmpty(file).replace(/^\ufeff/, ""));
    return { file, settings: isObject(settings) ? settings : {}, byRepository };
  } catch {
    return { file, settings: {}, byRepository };
  }
}

export function valueAt(value: unknown, ...keys: string[]): unknown {
  return keys.reduce((inner, key) => (isObject(inner) ? inner[key] : undefined), value);
}

/** The last layer that sets this key, if it sets it to this value. */
export function lastSetting(layers: Layer[], keys: string[], value: unknown): Layer | undefined {
  const last = layers.findLast(({ settings }) => valueAt(settings, ...keys) !== undefined);
  return valueAt(last?.settings, ...keys) === value ? last : undefined;
}

export function switchedOff(by: Layer | undefined, setting: string): Obstacle | undefined {
  if (!by) return undefined;
  const { file, byRepository } = by;
  const reason = `${byRepository ? "This repository switches its hooks off" : "Its hooks are switched off"}, with ${setting} in ${file}.`;
  return { state: "switched-off", reason, remedy: "Take that setting out.", file, byRepository };
}
