// The cache as a person meets it, with the packaged extension.
import assert from "node:assert/strict";
import path from "node:path";
import { CLEAN, HIDDEN, ZWSP } from "../../support/text.mjs";
import { eventually, exists, folder, json, manyFiles, read, remove, scan, write } from "../../support/workspace.mjs";

const OFFER = "Migrate its cache";
const state = (mode) => ({ ".promptshield/state.json": JSON.stringify({ mode }) });

export default function (test) {
  test("type and save: the problem appears; remove and save: it goes; restart: it is a hit", async (window) => {
    const root = folder({ "a.txt": "isAdmin\n" });
    const { keyboard } = window.page;
    await window.open(root);
    await window.shows(/^\u2013 \u00b7 single$/);
    await window.openFile("a.txt");
    await window.goTo(1, 3);
    await keyboard.insertText(ZWSP);
    await keyboard.press("Control+S");
    await window.listsProblems(/ZERO WIDTH SPACE.*Plainsight.*PSU002.*Ln 1, Col 3/);
    await window.shows(/^0% \u00b7 single \u00b7\s+1$/);

    await window.openFile("a.txt");
    await keyboard.press("Backspace");
    await keyboard.press("Control+S");
    await eventually(() => read(root, "a.txt") === "isAdmin\n");
    await window.listsProblems();
    await window.tooltipShows(/1 hit, 2 misses.*\nMisses: 1 new, 1 changed/);
    assert.deepEqual(await window.messages(), []);

    await window.open(root, "a.txt");
    await window.tooltipShows(/ 1 hit, 0 misses/);
    assert.equal(scan(root).summary.cacheHits, 1);
  });

  test("a file that the command line scanned first is a hit, and its migration is followed", async (window) => {
    const root = folder({ "a.txt": HIDDEN });
    scan(root);
    await window.use(root);
    const before = await window.lookups();
    await window.openFile("a.txt");
    await window.listsProblems(/PSU002/);
    await window.lookedUp(before, 1, 0);
    await window.shows(/^\d+% \u00b7 single/);
    json(root, ["cache", "migrate", "split"]);
    await window.shows(/split/);
  });

  test("a workspace that grows to 2,000 files gets the offer, and one that shrinks to 100 too", async (window) => {
    const root = folder({ "a.txt": HIDDEN, "b.txt": CLEAN, ...manyFiles(98, "few/") });
    scan(root);
    await window.use(root);
    await window.tooltipShows(/100 files/);
    const before = await window.lookups();
    write(root, manyFiles(1900));
    await eventually(async () => (await window.lookups()).misses >= before.misses + 1900);
    const opensAsHit = async (name) => {
      const { misses, hits } = await window.lookups();
      await window.openFile(name);
      await eventually(async () => (await window.lookups()).hits > hits);
      assert.equal((await window.lookups()).misses, misses);
    };
    await window.answer("has 2,000 files. Above 1,500 files", "Migrate");
    await window.told("to split mode, with 2,000 entries");
    await opensAsHit("a.txt");
    await window.shows(/split/);
    assert.ok(!exists(root, ".promptshield/cache.json"));

    remove(root, "many");
    await window.answer("has 100 files. Up to 1,500 files", "Migrate");
    await window.told("to single mode, with");
    await opensAsHit("b.txt");
    await window.tooltipShows(/single mode/);
  });

  test('"Not now" and "Don\'t ask again" hold after a restart, each for its folder', async (window) => {
    const answers = ["Not now", "Don't ask again"];
    const roots = answers.map((_, i) => folder({ [`file${i}.txt`]: CLEAN, ...state("split") }));
    await window.use(...roots);
    for (const [i, answer] of answers.entries()) await window.answer(`"${path.basename(roots[i])}" has 1 file`, answer);
    await window.shows(/split$/);
    // The browser stores the answers a moment later.
    await window.run("Plainsight: Verify Cache");
    await window.choose(path.basename(roots[0]));
    await window.told("nothing to verify");
    await window.restart();
    for (const [i, root] of roots.entries()) {
      await window.openFile(`file${i}.txt`);
      await window.tooltipShows(new RegExp(`${path.basename(root)}: split mode, 1 file`));
    }
    assert.deepEqual(await window.messages(), []);
    await window.use(folder({ "a.txt": CLEAN, ...state("split") }));
    await window.answer(OFFER, "Not now");
  });

  test("no offer on a first opening, with a pinned mode, or with suggestions off", async (window) => {
    const settings = (values) => ({ ".vscode/settings.json": JSON.stringify(values), ...state("split") });
    for (const files of [
      manyFiles(2000),
      settings({ "plainsight.cacheMode": "split" }),
      settings({ "plainsight.suggestMigration": false }),
    ]) {
      await window.use(folder(files));
      await window.tooltipShows(/split mode, (2,000 files|1 file)/);
      assert.deepEqual(await window.messages(), []);
    }
    window.configure({ "plainsight.cacheMode": "single" });
    await window.shows(/single$/);
    await window.run("Plainsight: Migrate Cache to Split Mode");
    await window.told('plainsight.cacheMode pins the mode to "single"');
    await window.statusItem.click();
    await window.page.keyboard.type("Cache");
    await window.page.locator(".quick-input-list").getByText("Verify").waitFor();
    assert.doesNotMatch(await window.page.locator(".quick-input-list").innerText(), /Migrate/);
    window.configure({});
  });

  test("each command says what it did, or why there was nothing to do", async (window) => {
    await window.use(folder({ "a.txt": HIDDEN, "b.txt": CLEAN, "c.bin": Buffer.alloc(99) }));
    const says = async (command, message) => {
      await window.run(`Plainsight: ${command}`);
      await window.told(message);
    };
    await says("Scan File", "Open a file first");
    await says("Scan Workspace", "Scanned 2 files. 1 finding in 1 file. Skipped 1");
    await says("Migrate Cache to Single Mode", "in single mode already");
    await says("Migrate Cache to Split Mode", "to split mode, with 2 entries");
    await window.shows(/split/);
    await says("Verify Cache", "Compared 2 entries with a fresh scan: all agree");
    await says("Migrate Cache to Single Mode", "to single mode, with 2 entries");
    await says("Clear Cache", "Cleared 2 entries");
    await says("Clear Cache", "was empty already");
    await window.openFile("a.txt");
    await says("Scan File", "1 finding in a.txt");

    await window.statusItem.click();
    await window.page.locator(".quick-input-widget input").fill("Show Log");
    await window.choose("Show Log");
    await window.page.locator(".output-view .view-line", { hasText: /skipped.c\.bin/ }).waitFor();
  });

  test("a cache that cannot be written: right findings, one log line, a tooltip, no pop-up", async (window) => {
    await window.use(folder({ ".promptshield": "not a folder", "a.txt": HIDDEN, "b.txt": `\n${HIDDEN}` }));
    await window.openFile("a.txt");
    await window.openFile("b.txt");
    await window.listsProblems(/PSU002.*Ln 1/, /PSU002.*Ln 2/);
    await window.tooltipShows(/The cache cannot be written.*is not a folder/);
    assert.deepEqual(await window.messages(), []);
    await eventually(() => assert.equal(window.log().match(/cannot be written/g).length, 1));
  });

  test("the status bar follows the active editor's folder, and a migration names its folder", async (window) => {
    const base = folder({
      "left/one.txt": CLEAN,
      "right/other.txt": CLEAN,
      "right/.promptshield/state.json": '{"mode":"split"}',
    });
    await window.use(`${base}/left`, `${base}/right`);
    await window.answer('"right" has 1 file', "Not now");
    await window.openFile("other.txt");
    await window.shows(/split$/);
    await window.openFile("one.txt");
    await window.shows(/single$/);
  });
}
