// VS Code with the packaged extension, used as a person would: by keyboard and mouse.
import assert from "node:assert/strict";
import fs from "node:fs";
import path from "node:path";
import { installExtension, startServer, workbenchUrl } from "../../../scripts/lib/editor-server.mjs";
import { VSIX } from "../../../scripts/package.mjs";
import { eventually, folder, write } from "../../support/workspace.mjs";
import { openBrowser } from "./browser.mjs";

export const AS_A_USER = { skip: process.platform !== "linux" && "VS Code's server is set up on Linux only" };

const SETTINGS = {
  "files.autoSave": "off",
  "workbench.startupEditor": "none",
  "workbench.tips.enabled": false,
  "editor.minimap.enabled": false,
  "editor.quickSuggestions": { other: "off" },
  "git.enabled": false,
  "typescript.validate.enable": false,
  "javascript.validate.enable": false,
  "typescript.disableAutomaticTypeAcquisition": true,
};

export class Window {
  static async start({ restricted = false, settings = {}, browser } = {}) {
    const window = new Window();
    window.dataDir = folder();
    window.configure(settings);
    installExtension(window.dataDir, VSIX);
    window.server = await startServer({ dataDir: window.dataDir, restricted });
    return Object.assign(window, await openBrowser(browser));
  }

  async stop() {
    await this.browser.close();
    await this.server.stop();
  }

  configure(settings) {
    write(this.dataDir, { "data/Machine/settings.json": JSON.stringify({ ...SETTINGS, ...settings }) });
  }

  /** Opens a folder in a new extension host, with a file open from the start if asked. Opening the same one again is a restart. */
  async open(target, file) {
    const paths = file ? { openFile: path.join(target, file) } : {};
    await this.page.goto(workbenchUrl(this.server.host, target, { paths }));
    await this.statusItem.waitFor();
  }

  get statusItem() {
    return this.page.locator('.statusbar-item[id$="plainsight.status"]');
  }

  /** Waits until the status bar, or its tooltip, matches. */
  shows = (pattern) => eventually(async () => assert.match((await this.statusItem.innerText()).trim(), pattern));
  tooltipShows = (pattern) => eventually(async () => assert.match(await this.tooltip(), pattern));
  tooltip = () => this.statusItem.getAttribute("aria-label");

  async #pick(typed, label) {
    const input = this.page.locator(".quick-input-widget input");
    const row = this.page.locator(".quick-input-list .monaco-list-row.focused", { hasText: label });
    await eventually(async () => {
      if (!(await input.isVisible())) await this.page.keyboard.press("F1");
      await input.fill(typed, { timeout: 2000 });
      // An editor that opens meanwhile closes the list. A click then fails and is tried again, where Enter would be lost.
      await row.click({ timeout: 5000 });
    });
  }

  /** Runs a command from the palette. */
  run = (title) => this.#pick(`>${title}`, title);

  async openFile(name) {
    await this.#pick(name, path.basename(name));
    await this.page.locator(`.monaco-editor.focused[data-uri$="${name}"] .view-line`).first().waitFor();
  }

  async goTo(line, column) {
    await this.#pick(`:${line}:${column}`, `line ${line}`);
    await this.page.locator(".monaco-editor.focused").waitFor();
  }

  /** Waits until Problems lists exactly what these patterns match. */
  async listsProblems(...patterns) {
    await eventually(async () => {
      if (!(await this.page.locator(".markers-panel").isVisible())) await this.run("View: Focus Problems");
      await this.page.locator(".markers-panel").waitFor({ timeout: 5000 });
      const rows = await this.page.locator(".markers-panel .marker-message-details-container").allInnerTexts();
      assert.equal(rows.length, patterns.length, rows.join("\n"));
      patterns.forEach((pattern, i) => assert.match(rows[i].replaceAll("\n", " "), pattern));
    });
  }

  webview = () => this.page.frameLocator("iframe.webview.ready").frameLocator("#active-frame");

  notification = (text) => this.page.locator(".notification-toast", { hasText: text });

  async answer(text, button) {
    await this.notification(text).getByRole("button", { name: button, exact: true }).click();
  }

  /** This window's messages, those that have left the screen included. Quick ones in a row never reach it. */
  async #listed() {
    const centre = this.page.locator(".notifications-center.visible");
    if (!(await centre.isVisible())) await this.run("Notifications: Show Notifications");
    await centre.waitFor({ timeout: 5000 });
    const all = await centre.locator(".notification-list-item-message").allInnerTexts();
    return all.filter((message) => message.includes("Plainsight"));
  }

  /** Waits for a message, and clears all messages away. */
  async told(text) {
    await eventually(async () => {
      const messages = (await this.#listed()).join("\n");
      assert.ok(messages.includes(text), `"${text}" is not among: ${messages}`);
    });
    await this.run("Notifications: Clear All Notifications");
  }

  /** Gives the messages so far, and clears them away. */
  async messages() {
    const messages = await this.#listed();
    await this.run("Notifications: Clear All Notifications");
    return messages;
  }

  /** The extension's log in the newest window. */
  log() {
    const logs = path.join(this.dataDir, "data/logs");
    const files = fs.readdirSync(logs, { recursive: true }).filter((name) => name.endsWith("Plainsight.log"));
    const newest = files.sort((a, b) => a.localeCompare(b, "en", { numeric: true })).at(-1);
    return fs.readFileSync(path.join(logs, newest), "utf8");
  }
}
