// plainsight.json, and the flags that act after the cache.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { it } from "node:test";
import Ajv from "ajv";
import { parseConfig } from "../../src/workspace/config/config";
import { withRuleOff } from "../../src/workspace/config/edit";
import { globMatcher } from "../../src/workspace/ignore/glob";
import { HIDDEN, tags } from "../support/text.mjs";
import { folder, places, plainsight, scan, snapshot, write } from "../support/workspace.mjs";

const STRAY = ". \u200b .\n";
const conforms = new Ajv({ strict: false }).compile(JSON.parse(readFileSync("schemas/plainsight.schema.json", "utf8")));
const severities = ({ files }) =>
  files.flatMap(({ path, threats }) => threats.map(({ severity }) => `${path} ${severity}`));

it("rules, overrides and exclude apply without a rescan", () => {
  const root = folder({
    "a.js": HIDDEN,
    "test/b.js": HIDDEN,
    "test/c.md": HIDDEN,
    "vendor/d.js": HIDDEN,
    "plainsight.json": "",
  });
  scan(root);
  for (const overrides of [
    { "test/**": { PSU002: "off" }, "**/*.md": { PSU002: "CRITICAL" } },
    [
      { files: "test", rules: { PSU002: "off" } },
      { files: ["**/*.md"], rules: { PSU002: "critical" } },
    ],
  ]) {
    const config = {
      agentFiles: ["prompts"],
      exclude: ["vendor", "plainsight.json"],
      rules: { PSU002: "LOW" },
      overrides,
    };
    assert.ok(conforms(config));
    const report = scan(write(root, { "plainsight.json": JSON.stringify(config) }));
    assert.deepEqual([severities(report), report.summary.cacheMisses], [["a.js LOW", "test/c.md CRITICAL"], 0]);
  }
});

it("a mistake is reported with its key, and the schema refuses it too", async () => {
  const mistakes = [
    [{ exclud: [] }, /"exclud"/],
    [{ exclude: "a" }, /"exclude"/],
    [{ exclude: ["!a"] }, /"exclude"/],
    [{ agentFiles: "a" }, /"agentFiles"/],
    [{ rules: { PSX999: "off" } }, /"PSX999"/],
    [{ rules: { PSU001: true } }, /"PSU001"/],
    [{ rules: [] }, /"rules"/],
    [{ overrides: { a: "off" } }, /"overrides" for "a"/],
    [{ overrides: [{ files: "a" }] }, /"rules"/],
    [{ maxFileSize: "1MB" }, /"maxFileSize"/],
    [{ maxFileSize: 0 }, /"maxFileSize"/],
    [[], /must be an object/],
  ];
  for (const [config, pattern] of mistakes) {
    assert.match((await parseConfig(JSON.stringify(config))).problems[0].message, pattern);
    assert.ok(!conforms(config), JSON.stringify(config));
  }
  const { status, stderr } = plainsight(folder({ "plainsight.json": '{\n  "rules": {,}\n}' }), ["scan"]);
  assert.equal(status, 2);
  assert.match(stderr, /plainsight\.json:2:13: is not valid JSON/);
});

it("--min-severity and --fail-on take any letter case", () => {
  const root = folder({ "a.txt": STRAY, "b.txt": "pa\uff53sword" });
  const outcome = (...args) => ((it) => [it.status, it.files.length])(scan(root, args));
  assert.deepEqual(outcome(), [1, 2]);
  assert.deepEqual(outcome("a.txt"), [0, 1]);
  assert.deepEqual(outcome("a.txt", "--fail-on", "low"), [1, 1]);
  assert.deepEqual(outcome("--fail-on", "High"), [0, 2]);
  assert.deepEqual(outcome("--fail-on", "never"), [0, 2]);
  assert.deepEqual(outcome("--min-severity", "medium"), [1, 1]);
  assert.deepEqual(outcome("--min-severity", "HIGH"), [0, 0]);
});

it("silenced findings are counted, unused directives listed, and --no-inline-ignore reports all", () => {
  const root = folder({ "a.js": `// promptshield-ignore\n${HIDDEN}\n// plainsight-ignore next\nfine\n` });
  const { status, files, summary, unusedIgnores } = scan(root);
  assert.deepEqual([status, files[0].ignoredThreats.length, summary.ignored, unusedIgnores[0].loc.line], [0, 1, 1, 4]);
  assert.match(plainsight(root, ["scan"]).stdout, /a\.js:4:4 unused[^]*1 silenced/);
  const all = scan(root, ["--no-inline-ignore"]);
  assert.deepEqual([all.status, places(all), all.summary.cacheHits], [1, ["a.js:2:8 PSU002"], 1]);
});

it("--untrusted obeys nothing that the workspace ships, and writes nothing", () => {
  const root = folder({
    ...Object.fromEntries(["a", "b", "c"].map((name) => [`${name}.js`, HIDDEN])),
    "d.js": `// plainsight-ignore all\n${HIDDEN}`,
    ".gitignore": "a.js",
    ".psignore": "b.js",
    "plainsight.json": '{"exclude":["c.js"]}',
  });
  assert.equal(scan(root, ["--no-cache"]).status, 0);
  write(root, { "plainsight.json": "not even JSON" });
  const before = snapshot(root);
  assert.equal(scan(root, ["--untrusted"]).files.length, 4);
  assert.equal(plainsight(root, ["fix", "--write", "--untrusted"]).status, 2);
  assert.deepEqual(snapshot(root), before);
});

it("a flood pushes out nothing more severe, and a flood from a rule that is off hides nothing", () => {
  const root = folder({ "a.txt": `${STRAY.repeat(3000)}x${tags("hi")}`, "b.txt": HIDDEN.repeat(3000) + STRAY });
  const [flooded] = scan(root).files;
  assert.deepEqual([flooded.threats.length, flooded.omitted, flooded.threats.at(-1).ruleId], [1000, 2001, "PSU004"]);
  assert.match(plainsight(root, ["scan"]).stdout, /a\.txt 2,001 more findings left out/);
  const quiet = scan(write(root, { "plainsight.json": '{"rules":{"PSU002":"off"}}' }), ["b.txt"]);
  assert.deepEqual([places(quiet), quiet.summary.cacheHits], [["b.txt:3001:3 PSU001"], 1]);
});

it("turning a rule off for a file matches that file alone, whatever its name", async () => {
  for (const name of ["app/[id]/(a)+b.ts", "!{x,y}*.md", "__proto__", "a|b$^@.js"]) {
    for (const before of ["", "// note", '{ "overrides": [] }']) {
      const { config, problems } = await parseConfig(await withRuleOff(before, name, "PSU002"));
      const [{ files, rules }] = config.overrides;
      assert.deepEqual([problems, rules], [[], { PSU002: "off" }]);
      assert.deepEqual([name, "app/i/ab.ts", "x.md", "a"].filter(globMatcher(files)), [name]);
    }
  }
});

it("parentheses in a glob are a folder's name, unless they hold a choice or belong to an extglob", () => {
  const paths = ["app/(shop)/a.ts", "app/shop/a.ts", "app/blog/a.ts", "app/@modal/(.)photo/[id]/a.ts"];
  const [group, shop, blog, modal] = paths;
  for (const [glob, expected] of [
    ["app/(shop)/**", [group]],
    ["**/(shop)", [group]],
    ["app/(*)/*.ts", [group]],
    ["app/{(shop),blog}", [group, blog]],
    ["app/\\(shop\\)/**", [group]],
    ["app/[(]shop[)]", [group]],
    ["app/@modal/(.)photo/[id]", [modal]],
    ["app/(shop|blog)/**", [shop, blog]],
    ["app/@(shop)/**", [shop]],
    ["app/+(shop|(blog))/**", [shop, blog]],
    ["app/!(shop)/a.ts", [group, blog]],
  ])
    assert.deepEqual([glob, paths.filter(globMatcher([glob]))], [glob, expected]);
});
