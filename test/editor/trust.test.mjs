import assert from "node:assert/strict";
import { test } from "node:test";
import { eventually, exists, folder, snapshot } from "../support/workspace.mjs";
import { AS_A_USER, Window } from "./support/window.mjs";

test(
  "Restricted Mode scans in memory and obeys nothing that the workspace ships, until trust",
  AS_A_USER,
  async (t) => {
    const window = await Window.start({ restricted: true });
    t.after(() => window.stop());
    const root = folder({
      "AGENTS.md": "is\u200bAdmin <!-- plainsight-ignore -->\n",
      ".plainsightignore": "AGENTS.md\n",
      "plainsight.json": '{ "rules": { "PSU002": "off" } }',
      ".vscode/settings.json": JSON.stringify({
        "plainsight.enable": false,
        "plainsight.minSeverity": "CRITICAL",
        "plainsight.scanOnStartup": "off",
        "[markdown]": { "plainsight.enable": false },
      }),
    });
    const shipped = snapshot(root);
    await window.open(root);
    await window.page.getByRole("button", { name: /No, I don't trust/ }).click();
    await window.listsProblems(/PSU002/);
    await window.openFile("AGENTS.md");
    await window.run("Plainsight: Scan File");
    await window.told("1 finding in AGENTS.md");
    await window.tooltipShows(/Memory only, because the workspace is not trusted/);
    assert.deepEqual(snapshot(root), shipped);

    await window.run("Workspaces: Manage Workspace Trust");
    await window.page
      .getByRole("button", { name: /^Trust/ })
      .first()
      .click();
    await window.shows(/single$/);
    await window.listsProblems();
    await eventually(() => exists(root, ".promptshield/state.json"));
  },
);
