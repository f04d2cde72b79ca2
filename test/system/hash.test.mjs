import assert from "node:assert/strict";
import { createHash, createHmac } from "node:crypto";
import { it } from "node:test";
import { hmacSha256, sha256 } from "../../src/system/hash";

it("gives what Node gives, early in a run and later", () => {
  for (let length = 0; length < 300; length += 13) {
    const key = Buffer.alloc(length + 1, "key");
    for (const data of [`\u00e9\ud800${"a".repeat(length)}`, new Uint8Array(length).fill(200)]) {
      assert.equal(sha256(data), createHash("sha256").update(data).digest("hex"));
      assert.deepEqual(hmacSha256(key, data), createHmac("sha256", key).update(data).digest());
    }
  }
});
