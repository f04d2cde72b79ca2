// `npm run test:agents`: the real agents against a mock model, and the editor's suite on the newest VS Code.
// It downloads over a gigabyte, so it is no part of `npm test`. `npm run test:agents -- status` runs one stage.
// With `RECORD=1` it renews the inputs that `npm test` replays.
import { spawnSync } from "node:child_process";
import { installDependencies, installPrograms } from "./lib/install.mjs";
import { ROOT } from "./lib/run.mjs";

Object.assign(process.env, { ALL_AGENTS: "1", EDITOR_RELEASE: "newest" });
if (process.platform !== "linux") throw new Error("The agents are kept off the network in a way that only Linux has.");
installDependencies();
installPrograms({ ip: "iproute2", unshare: "util-linux", git: "git", make: "make" });

// These need the dependencies, or read the variables above.
const { build } = await import("../esbuild.mjs");
const { installEditor } = await import("./lib/editor-server.mjs");
const { packageExtension } = await import("./package.mjs");
const { AGENTS } = await import("../test/guard/real/agents.mjs");
const { packagesOf, UNSHARE } = await import("../test/guard/real/computer.mjs");
if (!UNSHARE) throw new Error("This needs a network namespace. Run it as root, or allow user namespaces.");

const tests = (file) => [process.execPath, "--test", "--test-reporter=spec", `test/guard/real/${file}`];
const installAgents = () => Object.keys(AGENTS).forEach(packagesOf);
const STAGES = {
  roads: { prepare: installAgents, command: tests("agents.test.mjs") },
  status: { prepare: installAgents, command: tests("status.mjs") },
  vscode: {
    prepare: () => (installEditor({ browser: true }), packageExtension()),
    command: ["unshare", ...UNSHARE, ...tests("vscode.mjs")],
  },
  editor: {
    prepare: () => installEditor({ browser: true }),
    command: ["unshare", ...UNSHARE, process.execPath, "scripts/test.mjs", "test/editor/"],
  },
};

const names = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(STAGES);
const unknown = names.find((name) => !Object.hasOwn(STAGES, name));
if (unknown) throw new Error(`There is no stage "${unknown}". The stages are ${Object.keys(STAGES).join(", ")}.`);

await build({ types: false });
const failed = names.filter((name) => {
  const { prepare, command } = STAGES[name];
  prepare?.();
  return spawnSync(command[0], command.slice(1), { cwd: ROOT, stdio: "inherit" }).status !== 0;
});
console.log(failed.length > 0 ? `Failed: ${failed.join(", ")}` : `Passed: ${names.join(", ")}`);
process.exitCode = failed.length > 0 ? 1 : 0;
