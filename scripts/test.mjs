// `npm test` runs every stage. `npm test -- cache detect/fix` runs the test files whose paths contain those words.
import { build } from "../esbuild.mjs";
import { compile } from "./lib/compile.mjs";
import { EDITOR_PROGRAMS } from "./lib/editor-server.mjs";
import { installDependencies, installPrograms } from "./lib/install.mjs";
import { stage, summary } from "./lib/stages.mjs";
import { testFiles } from "./lib/test-files.mjs";

const words = process.argv.slice(2);
const everything = words.length === 0;
const { editor, unit } = testFiles(words);
const live = editor.length === 0 || unit.length === 0;

const ESLINT = ["node_modules/eslint/bin/eslint.js", "--max-warnings=0"];
/** Two lanes, of about the same length. */
const CHECKS = [
  { "Lint of the source": [...ESLINT, "src"] },
  {
    "Type check": ["node_modules/typescript/bin/tsc", "-p", "."],
    "Lint of the rest": [...ESLINT, "--ignore-pattern", "src", "."],
  },
];
const LATE_CHECKS = {
  Format: ["node_modules/prettier/bin/prettier.cjs", "--check", "."],
  "Scan of this repository": ["dist/cli.js", "scan", "--no-cache"],
};

/** The tests that ask these programs are skipped without them. By program, its Debian package. PyYAML has no program. */
const JUDGES = { gcc: "gcc", perl: "perl", pyyaml: "python3-yaml", setfacl: "acl", zip: "zip" };

const tests = (name, files, concurrency) =>
  stage(
    name,
    ["--enable-source-maps", "--test", "--test-reporter=spec", `--test-concurrency=${concurrency}`, ...files],
    { live },
  );

// Node reads these certificates at each of the thousands of starts below. Only installing needs them.
if (process.env.NODE_EXTRA_CA_CERTS) process.env.INSTALL_CA_CERTS = process.env.NODE_EXTRA_CA_CERTS;
delete process.env.NODE_EXTRA_CA_CERTS;

installDependencies();
if (everything) {
  const lane = async (checks) => {
    for (const [name, args] of Object.entries(checks)) if (!(await stage(name, args))) return;
  };
  await Promise.all(CHECKS.map(lane));
  if (process.exitCode) process.exit();
}
// The system's package manager takes one caller at a time, so this comes before anything runs side by side.
if (process.platform === "linux") {
  installPrograms({
    ...(editor.length > 0 && EDITOR_PROGRAMS),
    ...(unit.some((file) => file.endsWith("browser.test.mjs")) && { chromium: "chromium", "cmark-gfm": "cmark-gfm" }),
    ...(everything && JUDGES),
  });
}
await build({ types: everything || unit.includes("test/install.test.mjs") });
const compiled = await compile([...unit, ...editor]);

const [hasEditor] = await Promise.all([
  editor.length > 0 && stage("Editor set-up", ["scripts/set-up-editor.mjs"], { live }),
  (async () => {
    for (const [name, args] of everything ? Object.entries(LATE_CHECKS) : []) await stage(name, args);
    if (unit.length > 0) await tests("Unit tests", compiled.slice(0, unit.length), 2);
  })(),
]);
// VS Code and its browser need two cores to themselves. On fewer, they lose clicks and keys.
if (hasEditor) await tests("Editor tests", compiled.slice(unit.length), 1);
if (!live) console.log(summary());
