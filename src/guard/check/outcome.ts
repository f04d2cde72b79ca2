import type { Threat } from "../../detect/types";

/** Where a finding is: in a file, or in text that exists only on its way to the model. */
export interface Source {
  /** As a sentence names it. */
  name: string;
  /** The same in every run, and no other source's. */
  id: string;
  /** As the log names it, if not by its name. */
  label?: string;
  /** The path to give to a command, if it is a file. */
  file?: string;
  /** The workspace's baseline does not reach it. */
  outside?: boolean;
  /** It comes from another machine, so no baseline reaches it. */
  remote?: boolean;
}

/** What is known of a finding. One that a limit left out of a result has no place. */
export type Found = Pick<Threat, "ruleId"> & Partial<Threat>;

export interface Finding {
  source: Source;
  found: Found;
}

export interface Unchecked {
  /** Nothing if it is the whole request. */
  source?: Source;
  why: string;
}

/** What the checks have found. It grows while they run, so that there is an answer at any moment. */
export class Outcome {
  readonly #messages = new Map<string, Finding>();
  /** Findings that stop nothing. */
  readonly remarks: Finding[] = [];
  readonly unchecked: Unchecked[] = [];
  /** What is wrong with the configuration or a baseline. */
  readonly problems = new Set<string>();
  /** The outputs in which hidden passages were found. */
  readonly passages = new Set<Source>();
  /** A tool's output after the cuts, if there were any. */
  output?: unknown;
  /** The cuts may have taken something from an example. */
  mayCutExamples = false;
  /** The output is of a read, and is refused as that would have been. */
  isRead = false;
  /** The hidden messages are in what the agent is about to write or send. */
  isWritten = false;
  /** The call writes the marker of a cut. */
  writesMarker = false;
  /** A command line that does the same, but sends what it fetches through `strip`. */
  filteredCommand?: string;
  /** The command would pass if it sent its page through `strip` first. */
  needsStrip = false;
  /** A filtered command has cut something. */
  wasFiltered?: Source;
  strict = false;
  /** The folder that the agent works in, until the workspace's root is known. */
  workspace = process.cwd();

  /** @param trusted If not, nothing that the workspace ships is obeyed. */
  constructor(readonly trusted: boolean) {}

  /** What must not reach the model: hidden messages, and with `strict` hidden words. */
  get messages(): Finding[] {
    return [...this.#messages.values()];
  }

  /** A file can be reached in several ways, and a payload can have many cuts. Each line is named once. */
  addMessage(finding: Finding): void {
    const { source, found } = finding;
    this.#messages.set([source.id, found.ruleId, found.loc?.line].join("\0"), finding);
  }
}
