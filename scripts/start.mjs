// `npm start`: opens VS Code with the extension, on a temporary copy of the sample workspace.
import { randomUUID } from "node:crypto";
import { mkdtempSync, rmSync } from "node:fs";
import os from "node:os";
import path from "node:path";
import { build } from "../esbuild.mjs";
import { installEditor, installExtension, startServer, workbenchUrl } from "./lib/editor-server.mjs";
import { installDependencies } from "./lib/install.mjs";
import { ROOT, run, which } from "./lib/run.mjs";
import { copySample } from "./lib/sample.mjs";
import { packageExtension, VSIX } from "./package.mjs";

installDependencies();
await build();
const temporary = mkdtempSync(path.join(os.tmpdir(), "plainsight-"));
const workspace = copySample(path.join(temporary, "sample"));

if (which("code")) {
  const args = ["--new-window", `--extensionDevelopmentPath=${ROOT}`, workspace, path.join(workspace, "AGENTS.md")];
  const shell = process.platform === "win32";
  run("code", shell ? args.map((arg) => `"${arg}"`) : args, { shell });
  console.log(`Opened ${workspace} in VS Code.`);
} else {
  installEditor({ browser: false });
  packageExtension();
  const dataDir = path.join(temporary, "server");
  installExtension(dataDir, VSIX);
  const token = randomUUID();
  const server = await startServer({ dataDir, token });
  const url = workbenchUrl(server.host, workspace, { token, paths: { openFile: path.join(workspace, "AGENTS.md") } });
  console.log(`\nOpen this in a browser. Ctrl+C stops the server.\n\n  ${url}\n`);
  for (const signal of ["SIGINT", "SIGTERM", "SIGHUP"]) process.on(signal, server.stop);
  await server.ended;
  rmSync(temporary, { recursive: true, force: true });
}
