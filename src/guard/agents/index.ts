import type { Agent } from "../protocol";
import { claude } from "./claude";
import { codex } from "./codex";
import { copilot } from "./copilot";
import { cursor } from "./cursor";
import { gemini } from "./gemini";
import { vscode } from "./vscode";

export const AGENTS: readonly Agent[] = [claude, codex, copilot, cursor, gemini, vscode];

/** The others borrow Claude Code's form, so it is asked last. */
export const CALLERS: readonly Agent[] = [cursor, gemini, codex, vscode, copilot, claude];
