// `npm run screenshots`: draws the icon, and photographs the packaged extension in three themes, into .cache/screenshots/.
// Name themes to take only those. Pictures that the docs show are copied to media/. It needs Linux, as the tests that click and type do.
import { copyFileSync, readFileSync } from "node:fs";
import path from "node:path";
import { build } from "../esbuild.mjs";
import { installEditor } from "./lib/editor-server.mjs";
import { installDependencies } from "./lib/install.mjs";
import { CACHE, ROOT } from "./lib/run.mjs";
import { copySample } from "./lib/sample.mjs";
import { packageExtension } from "./package.mjs";

const SHOTS = path.join(CACHE, "screenshots");
const PUBLISHED = {
  "agent-view.png": "agent-view-dark.png",
  "findings.png": "findings-dark.png",
  "cache-report.png": "cache-report-light.png",
};
const THEMES = { light: "Default Light Modern", dark: "Default Dark Modern", contrast: "Default High Contrast" };
const themes = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(THEMES);

installDependencies();
installEditor({ browser: true });
const { openBrowser } = await import("../test/editor/support/browser.mjs");
const { Window } = await import("../test/editor/support/window.mjs");
const { folder, manyFiles, write } = await import("../test/support/workspace.mjs");

async function drawIcon() {
  const { browser, page } = await openBrowser({ viewport: { width: 256, height: 256 } });
  await page.setContent(`<body style="margin:0">${readFileSync(path.join(ROOT, "media/icon.svg"))}`);
  await page.screenshot({ path: path.join(ROOT, "media/icon.png"), omitBackground: true });
  await browser.close();
}

async function photograph(theme) {
  const window = await Window.start({
    settings: {
      "workbench.colorTheme": THEMES[theme],
      "breadcrumbs.enabled": false,
      "editor.occurrencesHighlight": "off",
    },
    browser: { viewport: { width: 1200, height: 620 } },
  });
  const { page } = window;
  const shoot = async (name) => {
    await page.waitForTimeout(1500);
    await page.screenshot({ path: path.join(SHOTS, `${name}-${theme}.png`) });
  };
  const root = copySample(path.join(folder(), "sample"));
  await window.open(root);
  await window.notification("hidden text").waitFor();
  await shoot("notification");
  await window.answer("hidden text", "Show");
  await window.run("Plainsight: Focus on Agent Files View");
  await window.openFile("AGENTS.md");
  await shoot("findings");
  await window.run("Show or Focus Hover");
  await shoot("hover");
  await page.keyboard.press("Escape");
  await window.statusItem.click();
  await shoot("menu");
  await page.keyboard.press("Escape");

  await window.run("View: Toggle Primary Side Bar Visibility");
  await window.run("Plainsight: Show What an Agent Reads");
  await page.locator(".monaco-diff-editor").getByText("banana").waitFor();
  await page.setViewportSize({ width: 1200, height: 480 });
  await shoot("agent-view");
  await page.setViewportSize({ width: 1200, height: 620 });
  await window.openFile("AGENTS.md");
  await page.keyboard.press("Control+Shift+V");
  await window.webview().getByText("banana").waitFor();
  await shoot("preview");

  await window.openFile("login.js");
  await window.goTo(3, 17);
  await page.keyboard.press("Control+.");
  await shoot("quick-fixes");
  await page.mouse.move(600, 400, { steps: 5 });
  await page.mouse.click(1000, 500);

  write(root, manyFiles(1995));
  await window.notification("Migrate its cache").waitFor();
  await shoot("offer");
  await window.answer("Migrate its cache", "Not now");
  for (let i = 0; i < 3; i++) {
    await window.run("Plainsight: Scan Workspace");
    await window.told("Scanned 2,000 files");
  }
  await window.run("Plainsight: Show Cache Report");
  await page.setViewportSize({ width: 860, height: 760 });
  await window.webview().getByText("Migrate to split mode.").waitFor();
  await shoot("cache-report");

  await page.setViewportSize({ width: 1280, height: 700 });
  await window.run("Welcome: Open Walkthrough");
  await page.locator(".quick-input-list .monaco-list-row", { hasText: "Plainsight" }).click();
  await page.getByRole("button", { name: "Open a Sample" }).waitFor();
  await shoot("walkthrough");
  await page.getByRole("button", { name: "Open a Sample" }).click();
  await shoot("sample");
  await window.stop();
}

await drawIcon();
await build();
packageExtension();
for (const theme of themes) await photograph(theme);
for (const [name, shot] of Object.entries(PUBLISHED))
  if (themes.some((theme) => shot.endsWith(`-${theme}.png`)))
    copyFileSync(path.join(SHOTS, shot), path.join(ROOT, "media", name));
