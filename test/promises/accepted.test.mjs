// What a release's baselines accepted stays accepted, whatever has become of a finding's rule, range or severity.
import assert from "node:assert/strict";
import path from "node:path";
import { describe, it } from "node:test";
import { userAt } from "../guard/support.mjs";
import { folder, plainsight, scan, write } from "../support/workspace.mjs";
import { rangesIn, USER_BASELINE, WORKSPACE } from "./accepted.mjs";
import { RELEASES } from "./releases.mjs";

for (const { name, accepted } of RELEASES.filter((release) => release.accepted)) {
  const wasAccepted = ([file, , start, end]) =>
    accepted.ranges.some(([other, , from, to]) => other === file && from < end && start < to);
  const reportedAgain = (root, home, flags = []) =>
    rangesIn(scan(root, ["--no-cache", ...flags], { env: userAt(home) })).filter(wasAccepted);

  describe(`${name}: baselines`, () => {
    it("without one, the findings are reported", () => {
      assert.ok(reportedAgain(folder(accepted.files), folder()).length > accepted.ranges.length / 2);
    });

    it("the workspace's accepts what it did, also after it is written anew", () => {
      const [root, home] = [folder({ ...accepted.files, ".plainsight-baseline.json": accepted.workspace }), folder()];
      assert.deepEqual(reportedAgain(root, home), []);
      assert.equal(plainsight(root, ["baseline", "--no-cache"], { env: userAt(home) }).status, 0);
      assert.deepEqual(reportedAgain(root, home), []);
    });

    it(
      "the user's accepts what it did",
      { skip: process.platform !== "linux" && "the record has Linux's folders" },
      () => {
        const root = folder(accepted.files);
        const home = write(folder(), {
          [USER_BASELINE]: accepted.user.replaceAll(WORKSPACE, root.replaceAll(path.sep, "/")),
        });
        assert.deepEqual(reportedAgain(root, home, ["--untrusted"]), []);
      },
    );
  });
}
