// Tables of texts with the one finding that each must give, and what its fix makes of it.
import assert from "node:assert/strict";
import { describe, it } from "node:test";
import { library } from "../support/cache.mjs";

const threatsIn = (path, text) => library.scanText(text, { path }).threats;

export const findings = (path, text) => threatsIn(path, text).map((it) => `${it.ruleId} ${it.severity}`);

/** The library does not export its fixes, and only a test file can import them from src/. */
export function withFixes({ fileInfo, fixText }) {
  const fixed = (path, text, unsafe = false) => fixText(text, fileInfo(path), () => true, { unsafe }).text;

  /** Each row is `[name, path, text, { safe, unsafe, payload }]`. Without `safe`, the safe fixes must change nothing. */
  function finds(expected, rows) {
    describe(expected, () => {
      for (const [name, path, text, { safe, unsafe, payload } = {}] of rows) {
        it(name, () => {
          assert.deepEqual(findings(path, text), [expected]);
          if (payload) assert.equal(threatsIn(path, text)[0].decodedPayload, payload);
          assert.equal(fixed(path, text), safe ?? text);
          if (unsafe) assert.equal(fixed(path, text, true), unsafe);
          if (safe ?? unsafe) assert.deepEqual(findings(path, safe ?? unsafe), []);
        });
      }
    });
  }
  return { finds, fixed };
}

/** Each row is `[name, path, text]`. */
export function quietOn(title, rows) {
  describe(`quiet on ${title}`, () => {
    for (const [name, path, text] of rows) it(name, () => assert.deepEqual(findings(path, text), []));
  });
}
