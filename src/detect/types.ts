export const SEVERITIES = ["LOW", "MEDIUM", "HIGH", "CRITICAL"] as const;
export type Severity = (typeof SEVERITIES)[number];

export type ThreatCategory =
  "INVISIBLE_CHAR" | "HOMOGLYPH" | "SMUGGLING" | "PROMPT_INJECTION" | "TROJAN_SOURCE" | "NORMALIZATION";

/** Line and column count from 1, index from 0; all in UTF-16 units, a byte-order mark not counted. */
export interface Location {
  line: number;
  column: number;
  index: number;
}

export interface Threat {
  ruleId: string;
  category: ThreatCategory;
  severity: Severity;
  /** Safe to print: hidden characters in it are spelled out. */
  message: string;
  /** The message without the text that it quotes, if it quotes any. This is the one that a model may read. */
  summary?: string;
  loc: Location;
  /** Just past the last character. Plainsight's own findings always have it. */
  end?: Location;
  /** The start of the flagged text, unescaped. */
  offendingText: string;
  readableLabel?: string;
  suggestion?: string;
  /** The start of the hidden text, unescaped. */
  decodedPayload?: string;
  /** There is a safe fix: one that loses no visible text, and leaves a working program working the same. */
  fixable?: boolean;
  /** There is a fix, but it is held back for this reason. */
  unsafeFix?: string;
  /** It can be written as an escape. */
  escapable?: boolean;
  /** A hash of the whole flagged text, by which a baseline knows it. Plainsight's own findings always have it. */
  digest?: string;
  /** Its hidden words can be deleted, and the page stays as it was. */
  deletable?: boolean;
  /** The hidden passages that it adds up, if there are several. A baseline knows each by its own hash. */
  pieces?: (Span & { digest: string })[];
  /**
   * Other hashes under which a baseline may have accepted it. An entry serves once for each `part` that shares it.
   * With a `ruleId`, only an entry of that rule does.
   */
  formerly?: { digest: string; part?: number; ruleId?: string }[];
}

export interface UnusedIgnore {
  loc: Location;
  end: Location;
  message: string;
}

/** Findings that a limit left out of a result. */
export interface Omitted {
  ruleId: string;
  severity: Severity;
  /** They belong with `ignoredThreats`, not with `threats`. */
  ignored: boolean;
  count: number;
}

export interface FilteredThreatsResult {
  threats: Threat[];
  /** Silenced by an inline directive. */
  ignoredThreats: Threat[];
  /** Directives that silenced nothing. */
  unusedIgnores: UnusedIgnore[];
  /** How many findings of each severity the directives silenced. */
  ignoredBySeverity: Record<Severity, number>;
  /** Present only when a limit was reached. */
  omitted?: Omitted[];
  /** Present only when a part of the text could not be checked: the reason. */
  unchecked?: string;
  /** Present only when a baseline accepted findings, which are then in no list: how many. */
  accepted?: number;
}

/** Half-open range of UTF-16 offsets. */
export interface Span {
  start: number;
  end: number;
}

export interface Edit extends Span {
  text: string;
}

/** What the editor and the guard need to know of a rule, so that they name none. */
export interface RuleTraits {
  /** Whether its findings are hidden messages, which stop an agent. Without this, those that decode a payload are. */
  hiddenMessage?: "always" | "never";
  /** What it looks at, if not ordinary text. */
  subject?: "file name" | "terminal control";
  /** What the light bulb calls its fix, if that does more than remove invisible text. */
  fixTitle?: string;
  /** What the light bulb calls deleting a finding that has no fix, if not what its category says. False offers none. */
  deletionTitle?: string | false;
}
