// An archive as a source. Nothing is written, so no name or link in it can lead anywhere.
import { fileInfo } from "../../detect/file-class";
import { archiveFormatOf, type ArchiveFormat } from "../../encoding/formats";
import { Pace } from "../../system/pace";
import type { Skip, Skipped } from "../skipped";
import { splitPath, type Source } from "../source";
import { TreeSource, type TreeEntry } from "../tree";
import { skipIfTextless, skipIfUnread } from "../unread";
import { LIMITS, PAST_BYTES, PAST_MEMBERS, type Allowance, type Archive, type Member, type Opening } from "./archive";

export interface OpenedArchive {
  source: TreeSource;
  /** What is wrong with it, by the members' paths. The empty path is its own. Reading may add more. */
  faults: Skipped[];
  /** Of members with one name the last has it, as after unpacking. This gives the name of each other by its path. */
  copies: Map<string, string>;
}

/** Past a limit the answer is to be quick, so only the smallest members are read, up to this. */
const SAMPLE = { bytes: 8 * 2 ** 20, members: 1000 };

/** The path that an unpacker would make of a name, if it kept everything within its folder. */
function pathOf(name: string): string {
  const parts: string[] = [];
  for (const part of name.slice(0, LIMITS.name).split(/[/\\]/)) {
    if (part === "..") parts.pop();
    else if (part !== "" && part !== ".") parts.push(part);
  }
  return parts.join("/");
}

function entryOf({ name, kind, target = "", skip }: Member, path: string): TreeEntry {
  if (name.length > LIMITS.name)
    return { kind: "other", skip: { reason: "past a limit", detail: "its name is longer than 1,024 characters" } };
  if (skip) return { kind: "other", skip };
  if (kind === "symlink") return { kind: "link", target };
  if (kind === "hard link") return { kind: "link", target: "../".repeat(path.split("/").length - 1) + target };
  return kind === "file" ? { kind } : { kind: "other", skip: { reason: "not a regular file" } };
}

/** Why a file over the size limit is not read. Nothing for an archive that may be opened all the same. */
export function whyTooLarge(
  path: string,
  head: Buffer,
  size: number,
  limit: number,
  archiveLimit: number,
): Skip | undefined {
  const detail = `it is an archive of more than ${archiveLimit / 2 ** 20} MB`;
  if (archiveFormatOf(head)) return size > archiveLimit ? { reason: "past a limit", detail } : undefined;
  const file = fileInfo(path);
  const known = skipIfUnread(head, file) ?? (head.includes(0) ? skipIfTextless(head, file) : undefined);
  return known ?? { reason: "too large", detail: `${size} bytes, over the limit of ${limit}` };
}

function sampleOf(members: Member[]): Member[] {
  let room = SAMPLE.bytes;
  const smallest = members.toSorted((a, b) => a.size - b.size).slice(0, SAMPLE.members);
  const taken = new Set(smallest.filter(({ size }) => (room -= size) >= 0));
  return members.filter((member) => taken.has(member));
}

async function open(bytes: Buffer, format: ArchiveFormat, name: string, opening: Opening): Promise<Archive> {
  if (format === "zip") return (await import("./zip")).openZip(bytes, opening);
  const inner = splitPath(name)[1]
    .replace(/\.gz$/i, "")
    .replace(/\.svgz$/i, ".svg")
    .replace(/\.tgz$/i, ".tar");
  return (await import("./tar")).openTar(bytes, format === "gzip", inner || "content", opening);
}

/** It does not throw for an archive's faults. */
export async function openArchive(
  bytes: Buffer,
  format: ArchiveFormat,
  name: string,
  allowance: Allowance,
): Promise<OpenedArchive> {
  const faults: Skipped[] = [];
  const known = new Set<string>();
  const fault: Opening["fault"] = (member, reason, detail) => {
    const path = pathOf(member);
    if (!known.has(path)) faults.push({ path, reason, detail });
    known.add(path);
  };
  const archive = await open(bytes, format, name, { allowance, fault });

  const byPath = new Map<string, Member>();
  const readFiles: Source["read"] = async function* (paths, limit) {
    const wanted = new Map<Member, string>();
    for (const path of paths) {
      const member = byPath.get(path) as Member;
      const skip =
        member.size > limit && whyTooLarge(path, archive.head(member), member.size, limit, LIMITS.innerBytes);
      if (skip) yield [path, skip];
      else wanted.set(member, path);
    }
    const pace = new Pace();
    for await (const [member, content] of archive.read([...wanted.keys()])) {
      yield [wanted.get(member) as string, content];
      if (pace.due()) await pace.rest();
    }
  };
  const source = new TreeSource([], readFiles);
  const copies = new Map<string, string>();
  const isPast = allowance.isSpent;
  const folders = new Set<string>();
  for (const member of (isPast ? sampleOf(archive.members) : archive.members).toReversed()) {
    if (member.kind === "folder") continue;
    const own = pathOf(member.name) || "(no name)";
    let path = own;
    for (let n = copies.size; byPath.has(path); n++) path = `(copy ${n})/${own}`;
    if (path !== own) copies.set(path, own);
    // Each folder costs memory too, whether the archive lists it or not.
    for (let [prefix] = splitPath(path); prefix && !folders.has(prefix); [prefix] = splitPath(prefix.slice(0, -1)))
      folders.add(prefix);
    if (folders.size > LIMITS.members) {
      fault(member.name, "past a limit", PAST_MEMBERS);
      allowance.members = -1;
      break;
    }
    byPath.set(path, member);
    source.set(path, entryOf(member, path));
  }
  // A link is scanned under its own name, so it costs as much as a copy.
  const links = [...byPath].filter(([, { kind }]) => kind !== "file");
  for (const [path, { name }] of isPast ? [] : links) {
    if ((allowance.bytes -= byPath.get(source.follow(path)?.target ?? "")?.size ?? 0) >= 0) continue;
    fault(name, "past a limit", PAST_BYTES);
    break;
  }
  if (allowance.isSpent) for (const [path] of links) source.delete(path);
  return { source, faults, copies };
}
