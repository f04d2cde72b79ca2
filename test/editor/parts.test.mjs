// The parts of the editor that need no editor, and the package.
import assert from "node:assert/strict";
import { statSync } from "node:fs";
import { it } from "node:test";
import { withoutRelativeLinks, VSIX } from "../../scripts/package.mjs";
import { reportPage } from "../../src/editor/cache/report-page";
import { isSnoozed } from "../../src/editor/cache/snooze";
import { hitRate, noLookups } from "../../src/scan/caching/lookups";
import { DAY } from "../support/cache.mjs";

it('"Not now" holds for a week, and "Don\'t ask again" for good', () => {
  assert.deepEqual(
    [isSnoozed(0, 6.9 * DAY), isSnoozed(0, 7.1 * DAY), isSnoozed("never", 9999 * DAY), isSnoozed(undefined, 0)],
    [true, false, true, false],
  );
});

it("only a flawless record is a hit rate of 100%", () => {
  const rate = (hits, changed) => hitRate({ hits, misses: { ...noLookups().misses, changed } });
  assert.deepEqual([rate(0, 0), rate(7, 1), rate(999, 1), rate(1, 0)], ["\u2013", "88%", "99%", "100%"]);
});

it("the cache report keeps names as text, and allows no script", () => {
  const name = '"><script>1</script>\u202e';
  const page = reportPage({
    name,
    uri: name,
    status: { mode: "memory", lookups: noLookups(), noCache: name, fault: name },
  });
  assert.doesNotMatch(page, /<script|\u202e/);
  assert.match(page, /default-src 'none'; style-src 'sha256-/);
});

it("the VSIX is under 1 MB, and its README has no link that needs a repository", () => {
  assert.ok(statSync(VSIX).size < 1e6);
  assert.equal(
    withoutRelativeLinks("![a](media/a.png)\n\n[b](docs/b.md) [c](https://example.com)"),
    "b [c](https://example.com)",
  );
});
