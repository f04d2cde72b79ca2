// SHA-256. Loading Node's own takes as long as a script needs for some kilobytes, so a short run does without.
import { hmac } from "@noble/hashes/hmac.js";
import { sha256 as inScript } from "@noble/hashes/sha2.js";
import { crypto } from "./on-demand";

type Data = string | Uint8Array;

/** How many more bytes are worth hashing in script. */
let allowance = 8 * 1024;

function isShortRun(data: Data): boolean {
  return allowance > 0 && (allowance -= data.length + 256) > 0;
}

export function sha256(data: Data): string {
  return isShortRun(data) ? Buffer.from(inScript(Buffer.from(data))).toString("hex") : crypto().hash("sha256", data);
}

export function hmacSha256(key: Buffer, data: Data): Buffer {
  if (isShortRun(data)) return Buffer.from(hmac(inScript, key, Buffer.from(data)));
  return crypto().createHmac("sha256", key).update(data).digest();
}
