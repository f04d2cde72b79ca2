// Vetting real archives, against unpacking them and scanning the folders.
import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync } from "node:fs";
import path from "node:path";
import { installEditor } from "../../scripts/lib/editor-server.mjs";
import { installPrograms } from "../../scripts/lib/install.mjs";
import { CACHE, npm, ROOT, run } from "../../scripts/lib/run.mjs";
import { tree } from "./corpora.mjs";
import { CLI, compare, ms, table, times } from "./measure.mjs";

const ROUNDS = process.argv.includes("--once") ? 1 : 3;
const EXTENSIONS = path.join(CACHE, "editor/node_modules/code-server/lib/vscode/extensions");

/** The registry's own tarballs of this project's dependencies, and of three that have findings or many files. */
function npmPackages() {
  const { packages } = JSON.parse(readFileSync(path.join(ROOT, "package-lock.json"), "utf8"));
  // This one is a million numbers in tiny files, and would outweigh all the others.
  const names = Object.keys(packages[""].devDependencies).filter((name) => !name.startsWith("@unicode/"));
  const own = names.map((name) => `${name}@${packages[`node_modules/${name}`].version}`);
  const all = [...own, "anti-trojan-source@1.13.0", "date-fns@4.1.0", "emojibase-data@16"];
  return tree(`tarballs-${all.length}`, (root) => npm(["pack", "--silent", ...all], { cwd: root, stdio: "pipe" }));
}

function builtInExtensions() {
  installEditor({ browser: false });
  return tree("extensions-zipped", (root) => {
    for (const name of readdirSync(EXTENSIONS).filter((it) => existsSync(path.join(EXTENSIONS, it, "package.json"))))
      run("zip", ["-qry", path.join(root, `${name}.vsix`), name], { cwd: EXTENSIONS });
  });
}

function report(cwd, ...args) {
  const options = { cwd, encoding: "utf8", maxBuffer: 2 ** 30 };
  return JSON.parse(spawnSync(process.execPath, [CLI, "--json", ...args], options).stdout);
}

/** What a report says, without the paths' `!`, and without the fixes that only a folder offers. */
function facts({ files, skipped, summary }) {
  const named = (path) => path.replace("!/", "/");
  const findings = files.flatMap(({ path, threats }) =>
    threats.map(({ ruleId, severity, loc, digest }) => `${named(path)} ${ruleId} ${severity} ${loc.index} ${digest}`),
  );
  const skips = skipped.map(({ path, reason }) => `${named(path)} ${reason}`);
  return { findings: findings.sort(), skips: skips.sort(), files: summary.files };
}

function measure(name, root, unpack) {
  const archives = readdirSync(root);
  const unpacked = path.join(root, "../unpacked");
  let vetted;
  const time = compare(
    {
      vet: () => (vetted = report(root, "vet", ...archives)),
      unpack: [
        () => rmSync(unpacked, { recursive: true, force: true }),
        () => {
          for (const archive of archives) {
            mkdirSync(path.join(unpacked, archive), { recursive: true });
            unpack(path.join(root, archive), { cwd: path.join(unpacked, archive) });
          }
        },
      ],
      scan: () => report(unpacked, "--root", ".", "--untrusted", "scan"),
    },
    ROUNDS,
  );
  const found = facts(vetted);
  assert.deepEqual(found, facts(report(unpacked, "vet", ...archives)), `${name}: the folders give another report`);
  const counts = [archives.length, found.files, found.findings.length];
  return [name, ...counts, ms(time.vet), ms(time.unpack), ms(time.scan), times(time.vet / (time.unpack + time.scan))];
}

installPrograms({ zip: "zip", unzip: "unzip" });
table(
  "Vetting archives. The findings and the skipped files are those of the unpacked folders.",
  ["Archives", "Count", "Files", "Findings", "vet", "Unpacking", "Scanning", "vet / both"],
  [
    measure("npm packages", npmPackages(), (file, options) => run("tar", ["-xzf", file], options)),
    measure("VS Code's extensions", builtInExtensions(), (file, options) => run("unzip", ["-q", file], options)),
  ],
);
