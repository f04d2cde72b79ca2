import fs from "node:fs";
import path from "node:path";
import envPaths from "env-paths";
import { clearWay, writeAtomically } from "../system/atomic";
import { errorMessage } from "../system/errors";
import { lstatOrNothing, withFile } from "../system/file-io";
import { hmacSha256 } from "../system/hash";
import { crypto } from "../system/on-demand";
import { FileLock } from "../system/lock";

/** Half of an HMAC-SHA256, as RFC 2104 allows. */
export const SIGNATURE_BYTES = 16;

export class Signer {
  readonly #key: Buffer;

  constructor(secret: string) {
    this.#key = Buffer.from(secret);
  }

  sign(data: string | Uint8Array): Buffer {
    return hmacSha256(this.#key, data).subarray(0, SIGNATURE_BYTES);
  }

  verifies(data: string | Uint8Array, signature: Uint8Array): boolean {
    // Every byte is compared, so the time says nothing about where they differ.
    const difference = this.sign(data).reduce((bits, byte, i) => bits | (byte ^ (signature[i] ?? 0)), 0);
    return signature.length === SIGNATURE_BYTES && difference === 0;
  }
}

function keyFile(): string {
  return path.join(envPaths("plainsight", { suffix: "" }).data, "cache.key");
}

function newSecret(): string {
  return crypto().randomBytes(32).toString("hex");
}

function readSecret(): string | undefined {
  if (process.env.PLAINSIGHT_CACHE_KEY) return process.env.PLAINSIGHT_CACHE_KEY;
  try {
    return withFile(keyFile(), (fd, { size, mode }) => {
      // A key that others could read, or that came out of a repository, is no secret.
      const exposed = process.platform !== "win32" && (mode & 0o077) !== 0;
      return size > 128 || exposed ? undefined : /^[\da-f]{64}(?=\s*$)/.exec(fs.readFileSync(fd, "latin1"))?.[0];
    });
  } catch {
    return undefined;
  }
}

let last: { secret: string | undefined; signer: Signer } | undefined;

/**
 * The user's key as it is now; the same object for as long as it stays the same.
 * Without a key it is a random one, under which nothing verifies.
 */
export function currentSigner(): Signer {
  return signerFor(readSecret());
}

function signerFor(secret: string | undefined): Signer {
  if (!last || last.secret !== secret) last = { secret, signer: new Signer(secret ?? newSecret()) };
  return last.signer;
}

/** The user's key, made first if it is missing or damaged. */
export async function signerForWriting(): Promise<Signer> {
  let secret = readSecret();
  if (secret !== undefined) return signerFor(secret);
  const file = keyFile();
  const lock = new FileLock(`${file}.lock`, () => fs.mkdirSync(path.dirname(file), { recursive: true, mode: 0o700 }));
  try {
    await lock.hold(async (guard) => {
      if (readSecret() !== undefined) return;
      const stats = lstatOrNothing(file);
      if (stats?.isDirectory()) clearWay(file, stats);
      await writeAtomically(file, Buffer.from(`${newSecret()}\n`), { mode: 0o600, durable: true, guard });
    });
  } catch (error) {
    throw new Error(`The cache key cannot be stored: ${errorMessage(error)}`, { cause: error });
  }
  secret = readSecret();
  if (secret === undefined) throw new Error(`The cache key in ${file} cannot be kept private`);
  return signerFor(secret);
}
