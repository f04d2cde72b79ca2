import { isAgentFile } from "../detect/file-class";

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

/** True if a run that skipped this cannot be said to have passed. */
export function failsRun({ path, reason, hidesAgentFiles }: Skipped): boolean {
  if (reason === "ignored") return false;
  return (
    reason === "missing" ||
    reason === "unreadable" ||
    reason === "scan failed" ||
    (hidesAgentFiles ?? isAgentFile(path))
  );
}

export function describeSkip({ reason, detail }: Skip): string {
  return detail ? `${reason} (${detail})` : reason;
}
