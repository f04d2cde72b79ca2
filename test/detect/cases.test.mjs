// Runs every file in cases/. A case has a `name`, a `path` and a `text`, and says what must come of them:
//   expect  "quiet"; "at most LOW"; { rule, severity } for exactly one finding; or { atLeast } for one among others.
//           Both objects may add `rule`, `line`, `column` and `payload`.
//   fixed   the text after the safe fixes, or "unchanged"
import assert from "node:assert/strict";
import { readdirSync, readFileSync } from "node:fs";
import { describe, it } from "node:test";
import { scanText } from "../../src/detect/detect";
import { fileInfo } from "../../src/detect/file-class";
import { fixText } from "../../src/detect/fix";
import { rank } from "../../src/detect/result";

const factsOf = ({ ruleId, severity, loc, decodedPayload }) => ({
  rule: ruleId,
  severity,
  line: loc.line,
  column: loc.column,
  payload: decodedPayload,
});

function check(found, expect) {
  if (expect === "quiet") return assert.deepEqual(found, []);
  if (expect === "at most LOW")
    return assert.deepEqual(
      found.filter(({ severity }) => severity !== "LOW"),
      [],
    );
  if (!expect.atLeast) return assert.deepEqual(found, [{ ...found[0], ...expect }]);
  const { atLeast, payload = "", ...exact } = expect;
  const fits = (it) =>
    rank(it.severity) >= rank(atLeast) &&
    (it.payload ?? "").includes(payload) &&
    Object.entries(exact).every(([key, value]) => it[key] === value);
  assert.ok(found.some(fits), `Found only ${JSON.stringify(found)}`);
}

for (const file of readdirSync("test/detect/cases")) {
  describe(file, () => {
    for (const { name, path, text, expect, fixed } of JSON.parse(readFileSync(`test/detect/cases/${file}`, "utf8"))
      .cases) {
      it(name, () => {
        assert.ok(expect ?? fixed, "A case must expect something");
        if (expect) check(scanText(text, { path }).threats.map(factsOf), expect);
        if (fixed === undefined) return;
        const after = fixText(text, fileInfo(path), ({ silenced }) => !silenced).text;
        assert.equal(after, fixed === "unchanged" ? text : fixed);
      });
    }
  });
}
