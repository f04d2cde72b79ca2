/** The gravest first. */
export const OUTCOMES = ["reached", "unchecked", "refused", "asked", "cut", "noticed"] as const;

/** One thing that a hook did. It holds no hidden text, no prompt and no argument of a command. */
export interface LogEvent {
  /**
   * - `cut`: hidden text was removed, and the rest passed.
   * - `refused`: a prompt, a tool call or its output was stopped.
   * - `asked`: a tool call was put to the person.
   * - `reached`: a hidden message was found, and the agent let no hook stop it.
   * - `unchecked`: it passed without a full check.
   * - `noticed`: it passed, with a finding that the person was told of.
   */
  outcome: (typeof OUTCOMES)[number];
  /** `prompt`, a file's path, or the name of a tool or program. */
  source: string;
  /** Nothing for a passage that is no finding, such as a template's comment. */
  rule?: string;
  /** A few fixed words, such as why something was not checked. */
  why?: string;
  /** What the person was told, for an editor to show where the agent folds it away. It names no hidden text. */
  notice?: string;
}

export interface LogEntry extends LogEvent {
  /** In ISO 8601. */
  time: string;
  /** An agent's id, or `unknown`. */
  agent: string;
  workspace: string;
  /** What the hook was called for: `prompt`, `read`, `output` and so on. */
  request?: string;
}

/** The session of the sample that `hook status` sends. It is no agent's, and leaves nothing behind. */
export const SAMPLE_SESSION = "plainsight-hook-status";
