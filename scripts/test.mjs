// `npm test` runs every stage. `npm test -- cache detect/fix` runs the test files whose paths contain those words.
import { build } from "../esbuild.mjs";
import { compile } from "./lib/compile.mjs";
import { installEditor } from "./lib/editor-server.mjs";
import { installDependencies } from "./lib/install.mjs";
import { run } from "./lib/run.mjs";
import { testFiles } from "./lib/test-files.mjs";
import { packageExtension } from "./package.mjs";

const filters = process.argv.slice(2);
const { editor: editorTests, unit: unitTests } = testFiles(filters);

const node = (...args) => run(process.execPath, args);
const runTests = async (tests, ...flags) =>
  node("--enable-source-maps", "--test", "--test-reporter=spec", ...flags, ...(await compile(tests)));
async function stage(name, work) {
  console.log(`\n== ${name}`);
  await work();
}

try {
  installDependencies();
  await stage("Build", build);
  if (filters.length === 0) {
    await stage("Lint", () => node("node_modules/eslint/bin/eslint.js", "--max-warnings=0", "."));
    await stage("Format", () => node("node_modules/prettier/bin/prettier.cjs", "--check", "."));
    await stage("Type check", () => node("node_modules/typescript/bin/tsc", "-p", "."));
    await stage("Scan of this repository", () => node("dist/cli.js", "scan", "--no-cache"));
  }
  if (unitTests.length > 0) await stage("Unit tests", () => runTests(unitTests, "--test-concurrency=2"));
  if (editorTests.length > 0) {
    await stage("Editor tests", async () => {
      if (process.platform === "linux") installEditor({ browser: true });
      packageExtension();
      await runTests(editorTests, "--test-concurrency=1");
    });
  }
} catch (error) {
  console.error(`\n${error.message}`);
  process.exitCode = 1;
}
