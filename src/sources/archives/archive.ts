// What every format of archive gives, and the limits that they share. docs/vet.md states each limit.
import type { Skip, Skipped } from "../skipped";

const MB = 2 ** 20;

export const LIMITS = {
  /** Of an archive on disk, and of all that it unpacks to, with the archives in it. */
  bytes: 1024 * MB,
  /** Of an archive in an archive, which is held in memory. */
  innerBytes: 256 * MB,
  /** Files, links and folders, with those of the archives in it. */
  members: 100_000,
  depth: 8,
  name: 1024,
  /** The characters of all names. */
  names: 16e6,
  findings: 20_000,
};

export const PAST_BYTES = "with it the archive unpacks to more than 1 GB";
export const PAST_MEMBERS = "with it the archive has more than 100,000 members";
const PAST_NAMES = "with it the names in the archive have more than 16 million characters";

export interface Member {
  /** As the archive spells it. */
  name: string;
  kind: "file" | "folder" | "symlink" | "hard link" | "other";
  /** As the archive declares it. */
  size: number;
  /** Of a link. */
  target?: string;
  /** Why it cannot be read. */
  skip?: Skip;
}

export interface Archive {
  members: Member[];
  /** The first bytes of a file. */
  head(member: Member): Buffer;
  /** In any order. */
  read(members: Member[]): AsyncIterable<[Member, Buffer | Skip]> | Iterable<[Member, Buffer | Skip]>;
}

/** What is left for one archive and all that are in it. */
export class Allowance {
  bytes = LIMITS.bytes;
  members = LIMITS.members;
  names = LIMITS.names;
  findings = LIMITS.findings;

  get isSpent(): boolean {
    return this.bytes < 0 || this.members < 0 || this.names < 0 || this.findings < 0;
  }
}

/** What a reader of an archive is given. */
export interface Opening {
  allowance: Allowance;
  /** Says what is wrong with a member, or without a name with the archive. What can be read is scanned all the same. */
  fault(name: string, reason: Skipped["reason"], detail: string): void;
}

/** Takes a member from the allowance. False if there is no room for it, which ends the listing. */
export function admit({ name, size }: Member, opening: Opening): boolean {
  const { allowance } = opening;
  allowance.bytes -= size;
  allowance.names -= name.length;
  const detail =
    allowance.bytes < 0 ? PAST_BYTES : allowance.names < 0 ? PAST_NAMES : --allowance.members < 0 && PAST_MEMBERS;
  if (detail) opening.fault(name, "past a limit", detail);
  return !detail;
}
