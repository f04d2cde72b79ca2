// The first promise: a program written against a release keeps working.
import assert from "node:assert/strict";
import { it } from "node:test";
import { ROOT } from "../../scripts/lib/run.mjs";
import { RELEASES } from "./releases.mjs";
import { surfaceOf } from "./surface.mjs";

const today = surfaceOf(ROOT);

for (const { name, surface } of RELEASES) {
  for (const [part, facts] of Object.entries(surface)) {
    it(`${name}: the ${part} surface is all there`, () => {
      assert.ok(facts.length > 20);
      assert.deepEqual(
        facts.filter((fact) => !today[part].includes(fact)),
        [],
      );
    });
  }
}
