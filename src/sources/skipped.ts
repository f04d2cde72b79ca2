import { isAgentFile } from "../detect/file-class";
import { errorCode, errorMessage, isMissing } from "../system/errors";

/** Why a file was not checked. */
export interface Skip {
  reason:
    | "binary"
    | "too large"
    | "unsupported encoding"
    | "symlink"
    | "not a regular file"
    | "ignored"
    | "missing"
    | "unreadable"
    | "too complex"
    | "unsupported format"
    | "damaged"
    | "encrypted"
    | "past a limit"
    | "scan failed";
  detail?: string;
}

export interface Skipped extends Skip {
  path: string;
  /** For a folder: agent files in it go unchecked. */
  hidesAgentFiles?: boolean;
}

export function tooLarge(limit: number): Skip {
  return { reason: "too large", detail: `over the limit of ${limit} bytes; see maxFileSize in plainsight.json` };
}

export function readError(error: unknown): Skip {
  return isMissing(error)
    ? { reason: "missing" }
    : { reason: "unreadable", detail: errorCode(error) ?? errorMessage(error) };
}

const ALWAYS_FAILS: Skip["reason"][] = [
  "missing",
  "unreadable",
  "too complex",
  "scan failed",
  "damaged",
  "encrypted",
  "past a limit",
];

/** True if a run that skipped this cannot be said to have passed. */
export function failsRun({ path, reason, hidesAgentFiles }: Skipped): boolean {
  if (reason === "ignored" || reason === "unsupported format" || reason === "binary") return false;
  return ALWAYS_FAILS.includes(reason) || (hidesAgentFiles ?? isAgentFile(path));
}

/** Vetting is stricter: it fails for anything that may hold text. */
export function failsVetting(skipped: Skipped): boolean {
  const { reason } = skipped;
  return reason === "too large" || reason.startsWith("unsupported") || failsRun(skipped);
}

export function describeSkip({ reason, detail }: Skip): string {
  return detail ? `${reason} (${detail})` : reason;
}
