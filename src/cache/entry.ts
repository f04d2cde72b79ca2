import { cleanResult, isClean, SHARED_CLEAN } from "../detect/result";
import type { Signer } from "./signing";
import { CACHE_SCHEMA_VERSION, type Entry, type MissReason, type ScanRecord } from "./types";
import { isObject } from "../system/objects";

export const DAY_MS = 24 * 60 * 60 * 1000;

/** True if a hit should renew the entry's last-used stamp. */
export function isStampDue(entry: Entry, now: number): boolean {
  return Math.abs(now - entry.usedAt * 1000) > DAY_MS;
}

const CLEAN = JSON.stringify(cleanResult());

/** True if a layout can leave the result out and still give it back exactly. */
export function hasPlainCleanResult({ results }: ScanRecord): boolean {
  return results === SHARED_CLEAN || (isClean(results) && JSON.stringify(results) === CLEAN);
}

function signedText(entry: Entry): string {
  const { relPath, sha256, stat, rules, fileClass, usedAt, results } = entry;
  return JSON.stringify([CACHE_SCHEMA_VERSION, relPath, sha256, stat, rules, fileClass, usedAt, results]);
}

/** The JSON fields of an entry. Its version and path are signed too, wherever the layout keeps them. */
export function sealEntry(entry: Entry, signer: Signer): Record<string, unknown> {
  const { sha256, stat, rules, fileClass, usedAt, results } = entry;
  return {
    sha256,
    stat,
    rules,
    class: fileClass,
    used: usedAt,
    results,
    mac: signer.sign(signedText(entry)).toString("base64url"),
  };
}

/** Checks stored fields. No field is trusted before the signature is, and none needs checking after it. */
export function openEntry(relPath: string, stored: unknown, signer: Signer): Entry | MissReason {
  if (!isObject(stored) || typeof stored.mac !== "string" || typeof stored.sha256 !== "string") return "damaged";
  const { sha256, stat, rules, class: fileClass, used: usedAt, results = cleanResult(), mac } = stored;
  const entry = { relPath, sha256, stat, rules, fileClass, usedAt, results } as Entry;
  const signature = Buffer.from(mac, "base64url");
  try {
    return signature.toString("base64url") === mac && signer.verifies(signedText(entry), signature)
      ? entry
      : "not signed by this user";
  } catch {
    // Nested too deeply to serialise.
    return "damaged";
  }
}

/** Why data of another version is a miss: it is another tool's or another release's, or it has none at all. */
export function versionMiss(version: unknown): MissReason {
  return version === undefined ? "damaged" : "rules changed";
}
