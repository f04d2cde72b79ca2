#!/usr/bin/env node
// Stands in for the desktop executable that @vscode/test-electron starts, and runs the same suite in VS Code's server.
import { startServer, workbenchUrl } from "../../../scripts/lib/editor-server.mjs";
import { openBrowser } from "./browser.mjs";
import { ownHome } from "./home.mjs";

const TIMEOUT_MS = 20 * 60_000;
const args = process.argv.slice(2);
const flag = (name) => args.find((arg) => arg.startsWith(`--${name}=`)).slice(name.length + 3);

const server = await startServer({ dataDir: flag("user-data-dir"), lean: true, hostTests: true, env: ownHome() });
const { browser, page } = await openBrowser();
let resolve;
const exited = new Promise((it) => (resolve = it));
await page.exposeFunction("codeAutomationLog", (_, values) => process.env.DEBUG && console.error(...values));
await page.exposeFunction("codeAutomationExit", resolve);
// The exit code never comes if the extension host fails to start.
setTimeout(() => resolve(2), TIMEOUT_MS).unref();
const paths = Object.fromEntries(["extensionDevelopmentPath", "extensionTestsPath"].map((name) => [name, flag(name)]));
await page.goto(workbenchUrl(server.host, args[0], { paths }));
process.exitCode = await exited;
await browser.close();
await server.stop();
