import path from "node:path";
import { runTests } from "@vscode/test-electron";
import { usesServer } from "../../../scripts/lib/editor-server.mjs";
import { ROOT } from "../../../scripts/lib/run.mjs";
import { folder } from "../../support/workspace.mjs";

/** Runs a file's `run` export inside VS Code's extension host, by default with the extension of this checkout. */
export function runInHost(suite, workspace, extension = ROOT) {
  return runTests({
    ...(usesServer()
      ? { vscodeExecutablePath: path.join(ROOT, "test/editor/support/launcher.mjs") }
      : { version: "1.100.3", cachePath: path.join(ROOT, ".cache/desktop") }),
    extensionDevelopmentPath: extension,
    extensionTestsPath: path.join(ROOT, suite),
    launchArgs: [workspace, `--user-data-dir=${folder()}`],
  });
}
