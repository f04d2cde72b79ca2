// A reader of the format `plainsight-1`, written from docs/cache.md. It stands in for a release that shares the folder.
import assert from "node:assert/strict";
import { createHash, createHmac } from "node:crypto";
import fs from "node:fs";
import path from "node:path";

const VERSION = "plainsight-1";
const CLASSES = ["code", "prose", "markup", "agent"];
const CLEAN = {
  threats: [],
  ignoredThreats: [],
  unusedIgnores: [],
  ignoredBySeverity: { LOW: 0, MEDIUM: 0, HIGH: 0, CRITICAL: 0 },
};

const sign = (data) => createHmac("sha256", process.env.PLAINSIGHT_CACHE_KEY).update(data).digest().subarray(0, 16);

function entryOf(relPath, { sha256, stat, rules, class: fileClass, used, results = CLEAN, mac }) {
  const signed = JSON.stringify([VERSION, relPath, sha256, stat, rules, fileClass, used, results]);
  assert.equal(mac, sign(signed).toString("base64url"), `the signature of ${relPath}`);
  assert.ok(CLASSES.includes(fileClass));
  return { relPath, sha256, rules };
}

function rowsOf(index) {
  assert.deepEqual(index.subarray(-16), sign(index.subarray(0, -16)), "the signature of the index");
  const [version, rules] = [0, 16].map((at) => index.toString("latin1", at, at + 16).trimEnd());
  assert.equal(version, VERSION);
  const paths = index.toString("utf8", 36 + 65 * index.readUInt32LE(32), index.length - 16).split("\0");
  return paths.map((relPath, row) => ({ relPath, sha256: index.toString("hex", 36 + 65 * row, 68 + 65 * row), rules }));
}

/** The mode and every entry of a workspace's cache. Throws on whatever the format does not allow. */
export function readCache(root) {
  const at = (name) => path.join(root, ".promptshield", name);
  const json = (name) => JSON.parse(fs.readFileSync(at(name), "utf8"));
  const { mode } = json("state.json");
  if (mode === "single") {
    const { version, entries } = json("cache.json");
    assert.equal(version, VERSION);
    return { mode, entries: Object.entries(entries).map(([relPath, stored]) => entryOf(relPath, stored)) };
  }
  const own = fs.readdirSync(at("cache")).map((name) => {
    const { version, relPath, ...stored } = json(`cache/${name}`);
    assert.deepEqual([version, name], [VERSION, `${createHash("sha256").update(relPath).digest("hex")}.json`]);
    return entryOf(relPath, stored);
  });
  return { mode, entries: [...own, ...rowsOf(fs.readFileSync(at("summary.idx")))] };
}
