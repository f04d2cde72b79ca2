import type { Agent } from "../protocol";
import { claude } from "./claude";
import { codex } from "./codex";
import { copilot } from "./copilot";
import { cursor } from "./cursor";
import { gemini } from "./gemini";

export const AGENTS: readonly Agent[] = [claude, codex, copilot, cursor, gemini];

/** The others borrow Claude Code's form, so it is asked last. */
export const CALLERS: readonly Agent[] = [cursor, gemini, codex, copilot, claude];
