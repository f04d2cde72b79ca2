// Tables of texts with the one finding that each must give, and what its fix makes of it.
import assert from "node:assert/strict";
import { describe, it } from "node:test";
import { scanText } from "../../src/detect/detect";
import { fileInfo } from "../../src/detect/file-class";
import { fixText } from "../../src/detect/fix";

export const findings = (path, text) => scanText(text, { path }).threats.map((it) => `${it.ruleId} ${it.severity}`);
export const fixed = (path, text, unsafe = false) => fixText(text, fileInfo(path), () => true, { unsafe }).text;

/** Each row is `[name, path, text, { safe } or { unsafe }, payload]`, the last two optional. */
export function finds(expected, rows) {
  describe(expected, () => {
    for (const [name, path, text, { safe, unsafe, payload } = {}] of rows) {
      it(name, () => {
        assert.deepEqual(findings(path, text), [expected]);
        if (payload) assert.equal(scanText(text, { path }).threats[0].decodedPayload, payload);
        assert.equal(fixed(path, text), safe ?? text);
        if (unsafe) assert.equal(fixed(path, text, true), unsafe);
        if (safe ?? unsafe) assert.deepEqual(findings(path, safe ?? unsafe), []);
      });
    }
  });
}

/** Each row is `[name, path, text]`. */
export function quietOn(title, rows) {
  describe(`quiet on ${title}`, () => {
    for (const [name, path, text] of rows) it(name, () => assert.deepEqual(findings(path, text), []));
  });
}
