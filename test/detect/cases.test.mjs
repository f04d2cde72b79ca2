// Saves every case in cases/ as a file, and runs the command line on it. Besides a `name`, a `path` and a `text`, a case has:
//   expect  "quiet"; "at most LOW"; { rule, severity } for exactly one finding; or { atLeast } for one among others.
//           Both objects may add `rule`, `line`, `column` and `payload`.
//   fixed   the text after `fix --write`, or "unchanged"
import assert from "node:assert/strict";
import { readdirSync, readFileSync } from "node:fs";
import { describe, it } from "node:test";
import { rank } from "../../src/detect/result";
import { folder, json, read, scan } from "../support/workspace.mjs";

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
    const cases = JSON.parse(readFileSync(`test/detect/cases/${file}`, "utf8")).cases.map((it, i) => ({
      ...it,
      path: `${i}/${it.path}`,
    }));
    const root = folder(cases.map(({ path, text }) => [path, text]));
    const { files, skipped, summary } = scan(root, ["--no-cache"]);
    json(root, ["fix", "--write", "--no-cache"]);

    it("has every case checked", () => assert.deepEqual([summary.files, skipped], [cases.length, []]));
    it("leaves nothing for a second fix", () => assert.deepEqual(json(root, ["fix", "--no-cache"]).files, []));

    for (const { name, path, text, expect, fixed, ...others } of cases) {
      it(name, () => {
        assert.deepEqual(others, {}, "A case has a field that nothing checks");
        assert.ok(expect ?? fixed, "A case must expect something");
        if (expect) check(files.find((it) => it.path === path)?.threats.map(factsOf) ?? [], expect);
        if (fixed !== undefined) assert.equal(read(root, path), fixed === "unchanged" ? text : fixed);
      });
    }
  });
}
