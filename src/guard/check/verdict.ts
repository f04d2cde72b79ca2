import type { Threat } from "../../detect/types";

/** Where a finding is: in a file, or in text that exists only on its way to the model. */
export interface Source {
  /** As a sentence names it. */
  name: string;
  /** The same in every run, and no other source's. */
  id: string;
  /** The path to give to a command, if it is a file. */
  file?: string;
  /** The workspace's baseline does not reach it. */
  outside?: boolean;
}

/** What is known of a finding. One that a limit left out of a result has no place. */
export type Found = Pick<Threat, "ruleId" | "severity"> & Partial<Threat>;

export interface Finding {
  source: Source;
  found: Found;
}

export interface Notice {
  text: string;
  /** What it is about. With this it is told once; without it, every time. */
  once?: string;
  /** Once in each of the agent's sessions, for a gap in the guard that lasts. */
  eachSession?: boolean;
}

/** Grows while the checks run, so that there is an answer at any moment. */
export class Verdict {
  readonly #refused = new Map<string, Finding>();
  readonly withheld = new Set<string>();
  readonly notices: Notice[] = [];

  /** @param trusted If not, nothing that the workspace ships is obeyed. */
  constructor(readonly trusted: boolean) {}

  get refused(): Finding[] {
    return [...this.#refused.values()];
  }

  /** A file can be reached in several ways, and is named once. */
  refuse(key: string, finding: Finding): void {
    this.#refused.set(key, finding);
  }
}
