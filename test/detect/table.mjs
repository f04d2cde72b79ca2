import assert from "node:assert/strict";
import { describe, it } from "node:test";
import { library } from "../support/cache.mjs";

const found = (text, path) => library.scanText(text, { path }).threats;

/** `expected` reads like "PSU002 HIGH", with commas between findings, and is empty for quiet text. */
export function cases(title, rows) {
  describe(title, () => {
    for (const [name, path, text, expected, payload] of rows) {
      it(name, () => {
        const threats = found(text, path);
        assert.equal(threats.map(({ ruleId, severity }) => `${ruleId} ${severity}`).join(", "), expected);
        if (payload !== undefined) assert.equal(threats[0].decodedPayload, payload);
      });
    }
  });
}
