// What a write must keep, through the commands that write a person's files.
import assert from "node:assert/strict";
import { execFileSync, spawnSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { it } from "node:test";
import { which } from "../../scripts/lib/run.mjs";
import { writeUserFile } from "../../src/system/user-files";
import { CLI, folder, plainsight, POSIX, read, unprivileged } from "../support/workspace.mjs";

const [BEFORE, AFTER] = ["a\u200bb\n", "ab\n"];
const BASELINE = ".plainsight-baseline.json";
const FIX = ["fix", "--write", "--no-cache"];
const ACL = { skip: !which("setfacl") && "needs setfacl" };
const MOUNTS = { skip: spawnSync("unshare", ["-Urm", "true"]).status !== 0 && "needs a mount namespace" };
const ROOT_USER = { skip: process.getuid?.() !== 0 && "needs root" };

/** Runs a script in a mount namespace of its own. `$0 $1` there is the command line. */
const withMounts = (root, script) =>
  spawnSync("unshare", ["-Urm", "sh", "-c", script, process.execPath, CLI], { cwd: root, encoding: "utf8" });

it("keeps a file's access list, and gives it none from its folder", ACL, () => {
  const root = folder({ "listed.txt": BEFORE, "plain.txt": BEFORE });
  const run = (...args) => execFileSync(args[0], args.slice(1), { cwd: root, encoding: "utf8" });
  run("setfacl", "-m", "u:65534:rw,g::-", "listed.txt");
  run("setfacl", "-d", "-m", "g:65534:rw", ".");
  const before = run("getfacl", "listed.txt", "plain.txt");
  assert.equal(plainsight(root, FIX).status, 0);
  assert.deepEqual([read(root, "listed.txt"), read(root, "plain.txt")], [AFTER, AFTER]);
  assert.equal(run("getfacl", "listed.txt", "plain.txt"), before);
});

it("keeps the owner, also for a user who could not give a file away", ROOT_USER, () => {
  for (const options of [undefined, unprivileged()]) {
    const root = folder({ "a.txt": BEFORE });
    const file = path.join(root, "a.txt");
    fs.chmodSync(root, 0o777);
    fs.chownSync(file, 1234, 4321);
    fs.chmodSync(file, 0o666);
    assert.equal(plainsight(root, FIX, options).status, 0);
    const { uid, gid, mode } = fs.statSync(file);
    assert.deepEqual([read(root, "a.txt"), uid, gid, mode & 0o777], [AFTER, 1234, 4321, 0o666]);
    assert.deepEqual(fs.readdirSync(root), ["a.txt"]);
  }
});

it("writes a file with the longest name", POSIX, () => {
  const name = `${"n".repeat(251)}.txt`;
  const root = folder({ [name]: BEFORE });
  assert.deepEqual([plainsight(root, FIX).status, read(root, name)], [0, AFTER]);
});

it("changes every name of a file with hard links, to more bytes and to fewer", async () => {
  const root = folder({ a: "old" });
  fs.linkSync(path.join(root, "a"), path.join(root, "b"));
  for (const text of ["longer", "x"]) {
    await writeUserFile(path.join(root, "a"), Buffer.from(text), Buffer.from(read(root, "a")));
    assert.equal(read(root, "b"), text);
  }
});

it("leaves a file that has changed or appeared meanwhile", async () => {
  const root = folder({ a: "theirs" });
  for (const old of [Buffer.from("old"), undefined])
    await assert.rejects(writeUserFile(path.join(root, "a"), Buffer.from("mine"), old), /changed meanwhile/);
  assert.deepEqual([read(root, "a"), fs.readdirSync(root)], ["theirs", ["a"]]);
});

it("on a full disk, leaves the old bytes and no other file, with hard links and without", MOUNTS, () => {
  const old = '{ "version": 1, "accepted": [] }';
  const root = folder({ "seed/a.txt": BEFORE.repeat(200), [`seed/${BASELINE}`]: old, "disk/.keep": "" });
  const { stdout, stderr } = withMounts(
    root,
    `mount -t tmpfs -o size=64k none disk && cp -r seed/. disk && cd disk && ln ${BASELINE} linked || exit
     cat /dev/zero > filler 2> /dev/null
     "$0" "$1" baseline --no-cache; echo $?; "$0" "$1" fix --write --no-cache > /dev/null; echo $?
     cmp a.txt ../seed/a.txt && cmp linked ../seed/${BASELINE} && LC_ALL=C ls -A`,
  );
  assert.equal(stdout, `2\n2\n${BASELINE}\na.txt\nfiller\nlinked\n`);
  assert.match(stderr, /baseline\.json is left as it is: ENOSPC[^]*a\.txt is left as it is: ENOSPC/);
});

it("writes a file that is mounted over another, as in a container", MOUNTS, () => {
  const root = folder({ "real.txt": BEFORE, "work/a.txt": "" });
  const { status } = withMounts(root, `mount --bind real.txt work/a.txt && cd work && "$0" "$1" ${FIX.join(" ")}`);
  assert.deepEqual([status, read(root, "real.txt"), fs.readdirSync(path.join(root, "work"))], [0, AFTER, ["a.txt"]]);
});

for (const signal of ["SIGINT", "SIGTERM"]) {
  it(`${signal} ends a run between two files, and leaves no temporary one`, POSIX, () => {
    const names = ["a.txt", "b.txt", "c.txt"];
    const root = folder(names.map((name) => [name, BEFORE]));
    // The signal comes while the first temporary file exists.
    const preload = `const fs = require("fs"), { fsyncSync } = fs;
      fs.fsyncSync = (fd) => (process.kill(process.pid, "${signal}"), fsyncSync(fd));`;
    assert.equal(plainsight(root, FIX, { preload }).status, null);
    assert.deepEqual(fs.readdirSync(root).sort(), names);
    assert.deepEqual(
      names.map((name) => read(root, name)),
      [AFTER, BEFORE, BEFORE],
    );
  });
}
