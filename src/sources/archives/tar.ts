// Reads a tar, plain or compressed, or one file compressed with gzip. Such a stream can only be read from its start.
import zlib from "node:zlib";
import tar, { type Header } from "tar-stream";
import { isTarHeader, SIGNATURE_BYTES } from "../../encoding/formats";
import { errorMessage } from "../../system/errors";
import type { Skip } from "../skipped";
import { admit, LIMITS, PAST_BYTES, type Archive, type Member, type Opening } from "./archive";

/** This much is kept from the listing, so that most archives are unpacked only once. */
const KEPT_BYTES = 64 * 2 ** 20;
const CHUNK_BYTES = 256 * 1024;
/** Headers and padding may take this much beyond the limit of the members' own bytes. */
const OVERHEAD_BYTES = 4096 * LIMITS.members;

const KINDS: Record<string, Member["kind"] | undefined> = {
  file: "file",
  "contiguous-file": "file",
  directory: "folder",
  symlink: "symlink",
  link: "hard link",
};

const SPARSE: Skip = { reason: "unreadable", detail: "it is stored as a sparse file" };

class PastBytes extends Error {}

async function* chunksOf(bytes: Buffer, gzipped: boolean, limit: number): AsyncGenerator<Buffer> {
  if (!gzipped) return void (yield bytes);
  for await (const chunk of zlib.createGunzip({ chunkSize: CHUNK_BYTES }).end(bytes) as AsyncIterable<Buffer>) {
    if ((limit -= chunk.length) < 0) throw new PastBytes(PAST_BYTES);
    yield chunk;
  }
}

function memberOf({ name, type, size = 0, linkname, pax }: Header): Member {
  // Whatever carries data may be unpacked as a file.
  const kind = size > 0 && type !== "directory" ? "file" : (KINDS[type ?? ""] ?? "other");
  const target = linkname?.slice(0, LIMITS.name) ?? "";
  // A copy, since a part of a string keeps the whole alive.
  const short = name.length > LIMITS.name ? Buffer.from(name.slice(0, LIMITS.name + 1)).toString() : name;
  // Its true name and the places of its data are in keys that the reader does not know.
  const skip = Object.keys(pax ?? {}).some((key) => key.startsWith("GNU.sparse.")) ? SPARSE : undefined;
  return { name: short, kind, skip, size: kind === "file" ? size : 0, target: Buffer.from(target).toString() };
}

/** Each member with its data, which must be read to its end before the next comes. */
async function* entriesOf(chunks: AsyncIterable<Buffer>): AsyncGenerator<[Member, AsyncIterable<Buffer>]> {
  // The package's types lack the option that lets it read the oldest tars.
  const extract = tar.extract({ allowUnknownFormat: true } as Parameters<typeof tar.extract>[0]);
  let failure: unknown;
  const feed = async (): Promise<void> => {
    try {
      for await (const chunk of chunks) {
        if (extract.destroyed) return;
        if (!extract.write(chunk)) await drained(extract);
      }
    } catch (error) {
      // What came before the fault is still read.
      failure = error;
    }
    extract.end(undefined);
  };
  void feed();
  try {
    for await (const entry of extract) yield [memberOf(entry.header), entry as AsyncIterable<Buffer>];
  } catch (error) {
    failure ??= error;
  }
  if (failure) throw failure as Error;
}

function drained(stream: NodeJS.EventEmitter): Promise<void> {
  return new Promise((resolve) => {
    const done = (): void => {
      stream.off("drain", done).off("close", done);
      resolve();
    };
    stream.on("drain", done).on("close", done);
  });
}

/** Reads to the end, and keeps at most so many bytes. */
async function collect(data: AsyncIterable<Buffer>, most: number): Promise<{ kept: Buffer; size: number }> {
  const chunks: Buffer[] = [];
  let size = 0;
  for await (const chunk of data) {
    if (size < most) chunks.push(chunk);
    size += chunk.length;
  }
  return { kept: Buffer.concat(chunks, Math.min(size, most)), size };
}

async function startsAsTar(chunks: AsyncIterable<Buffer>): Promise<boolean> {
  let head = Buffer.alloc(0);
  try {
    for await (const chunk of chunks) if ((head = Buffer.concat([head, chunk])).length >= SIGNATURE_BYTES) break;
  } catch {
    // The listing says what is wrong.
  }
  return isTarHeader(head);
}

/** @param name What to call the content of a gzip file that is no tar. */
export async function openTar(bytes: Buffer, gzipped: boolean, name: string, opening: Opening): Promise<Archive> {
  const { allowance } = opening;
  const limit = allowance.bytes;
  const isTar = !gzipped || (await startsAsTar(chunksOf(bytes, true, limit)));
  const entries = (): AsyncIterable<[Member, AsyncIterable<Buffer>]> | [Member, AsyncIterable<Buffer>][] =>
    isTar
      ? entriesOf(chunksOf(bytes, gzipped, limit + OVERHEAD_BYTES))
      : [[{ name, kind: "file", size: 0 }, chunksOf(bytes, true, limit)]];

  const members: Member[] = [];
  /** All the bytes of each member, or its first. */
  const kept = new Map<Member, Buffer>();
  let room = KEPT_BYTES;
  let reading = "";
  try {
    for await (const [member, data] of entries()) {
      reading = member.name;
      if (!admit(member, opening)) break;
      const content = await collect(data, member.size <= room ? Math.max(room, SIGNATURE_BYTES) : SIGNATURE_BYTES);
      if (!isTar) allowance.bytes -= member.size = content.size;
      room -= content.kept.length;
      kept.set(member, content.kept);
      members.push(member);
      reading = "";
    }
  } catch (error) {
    if (error instanceof PastBytes) allowance.bytes = -1;
    opening.fault(reading, error instanceof PastBytes ? "past a limit" : "damaged", errorMessage(error));
  }

  async function* read(wanted: Member[]): AsyncGenerator<[Member, Buffer | Skip]> {
    const rest = new Set<Member>();
    for (const member of wanted) {
      const content = kept.get(member);
      if (content?.length === member.size) yield [member, content];
      else rest.add(member);
    }
    if (rest.size === 0) return;
    let index = 0;
    for await (const [, data] of entries()) {
      const member = members[index++] as Member;
      const isWanted = rest.delete(member);
      const content = await collect(data, isWanted ? member.size : 0);
      if (isWanted) yield [member, content.kept];
      if (rest.size === 0) return;
    }
  }
  return { members, head: (member) => kept.get(member) ?? Buffer.alloc(0), read };
}
