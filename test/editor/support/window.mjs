// VS Code with the packaged extension, used as a person would: by keyboard and mouse.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { installExtension, startServer, workbenchUrl } from "../../../scripts/lib/editor-server.mjs";
import { CACHE } from "../../../scripts/lib/run.mjs";
import { VSIX } from "../../../scripts/package.mjs";
import { eventually, folder, write } from "../../support/workspace.mjs";
import { openBrowser } from "./browser.mjs";
import { ownHome } from "./home.mjs";

export const AS_A_USER = { skip: process.platform !== "linux" && "VS Code's server is set up on Linux only" };

const SETTINGS = {
  "files.autoSave": "off",
  "workbench.startupEditor": "none",
  "workbench.tips.enabled": false,
  "editor.minimap.enabled": false,
  "editor.quickSuggestions": { other: "off" },
  "editor.cursorBlinking": "solid",
  "git.enabled": false,
  // Away from the chat of newer releases, so that alerts come as notifications there too.
  "workbench.notifications.position": "bottom-left",
  "workbench.editor.useModal": "off",
};

export class Window {
  /** The workspace file that is open, if it is the one whose folders `use` replaces. */
  #shared;
  #roots = [];

  static async start({ restricted = false, settings = {}, browser } = {}) {
    const window = new Window();
    window.dataDir = folder();
    window.configure(settings);
    // Newer releases do not ask whether to trust a folder unless the user's own settings say so.
    if (restricted && process.env.EDITOR_RELEASE === "newest")
      write(window.dataDir, { "data/User/settings.json": '{ "security.workspace.trust.startupPrompt": "once" }' });
    installExtension(window.dataDir, VSIX);
    const env = ownHome();
    window.home = env.HOME;
    const [server, opened] = await Promise.all([
      startServer({ dataDir: window.dataDir, restricted, lean: true, env }),
      openBrowser(browser),
    ]);
    return Object.assign(window, { server }, opened);
  }

  async stop() {
    await this.browser.close();
    await this.server.stop();
  }

  /** Runs a test, and leaves a picture of the window if it fails. */
  async explaining(name, test) {
    try {
      await test(this);
    } catch (error) {
      const picture = path.join(CACHE, "failures", `${name.replace(/\W+/g, "-")}.png`);
      await this.page.screenshot({ path: picture });
      console.log(`See ${picture}\n${this.log()}`);
      throw error;
    }
  }

  configure(settings) {
    write(this.dataDir, { "data/Machine/settings.json": JSON.stringify({ ...SETTINGS, ...settings }) });
  }

  /** Opens a folder in a new extension host, with a file open from the start if asked. Opening the same one again is a restart. */
  async open(target, file) {
    if (target !== this.#shared) [this.#shared, this.#roots] = [undefined, [target]];
    const paths = file ? { openFile: path.join(target, file) } : {};
    await this.page.goto(workbenchUrl(this.server.host, target, { paths }));
    await this.statusItem.waitFor();
  }

  /**
   * Makes these the window's only folders, with no editors or messages left over, and returns the first.
   * It keeps the page and the extension host, since loading them costs more than most tests do.
   */
  async use(...roots) {
    const first = !this.#shared;
    if (!first) await this.#tidy();
    this.#shared ??= path.join(folder(), "shared.code-workspace");
    this.#roots = roots;
    const save = () =>
      fs.writeFileSync(this.#shared, JSON.stringify({ folders: roots.map((root) => ({ path: root })) }));
    save();
    if (first) await this.open(this.#shared);
    const isOpen = async () => assert.match(await this.tooltip(), new RegExp(`\\n${path.basename(roots[0])}: `));
    // The editor misses a change that comes before its watcher has started.
    await eventually(() => eventually(isOpen, { timeout: 2000 }).catch((error) => (save(), Promise.reject(error))));
    // The newest release starts to watch a folder some seconds late, gives no sign of it, and misses what came before.
    if (process.env.EDITOR_RELEASE === "newest") await this.page.waitForTimeout(5000);
    return roots[0];
  }

  /** Starts the window of `use` again. */
  restart = () => this.open(this.#shared);

  async #tidy() {
    await this.page.keyboard.press("Escape");
    for (const tabs = this.page.locator(".tab"); (await tabs.count()) > 0;) {
      const dirty = (await this.page.locator(".tab.dirty").count()) > 0;
      await this.run(dirty ? "View: Revert and Close Editor" : "View: Close All Editors");
      if (!dirty) await tabs.first().waitFor({ state: "detached" });
    }
    if (await this.page.locator('[id="status.notifications"] .codicon-bell-dot, .notification-toast').count())
      await this.messages();
  }

  /** The hits and misses of this window so far. */
  async lookups() {
    const [, hits, misses] = /(\d+) hits?, (\d+) miss/.exec((await this.tooltip()).replace(/(\d),(\d)/g, "$1$2"));
    return { hits: Number(hits), misses: Number(misses) };
  }

  /** Waits until the window has had so many lookups more than `before`. */
  lookedUp = (before, hits, misses) =>
    eventually(async () =>
      assert.deepEqual(await this.lookups(), { hits: before.hits + hits, misses: before.misses + misses }),
    );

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

  /** By its whole path, since the list also offers the files of earlier tests. */
  async openFile(name) {
    const file = this.#roots.map((root) => path.join(root, name)).find((it) => fs.existsSync(it));
    await this.#pick(file, path.basename(name));
    await this.page.locator(`.monaco-editor.focused[data-uri$="${file}"] .view-line`).first().waitFor();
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

  /** Picks from the list that a command has opened. */
  choose = (text) => this.page.locator(".quick-input-list .monaco-list-row", { hasText: text }).click();

  /** Waits until the view of agent files has exactly these rows beside those of guards and tools, as a screen reader is told them. */
  listsAgentFiles = (...patterns) =>
    eventually(async () => {
      const rows = await this.page
        .locator(".sidebar .customview-tree .monaco-list-row")
        .evaluateAll((all) => all.sort((a, b) => a.dataset.index - b.dataset.index).map((row) => row.ariaLabel))
        .then((all) => all.filter((label) => !/^(?:Guard|Tools that models)/.test(label)));
      assert.equal(rows.length, patterns.length, rows.join("\n"));
      patterns.forEach((pattern, i) => assert.match(rows[i], pattern));
    });

  webview = () => this.page.frameLocator("iframe.webview.ready").frameLocator("#active-frame");

  notification = (text) => this.page.locator(".notification-toast", { hasText: text });

  async answer(text, button) {
    await this.notification(text).getByRole("button", { name: button, exact: true }).click();
  }

  /**
   * This window's messages, those that have left the screen included. Quick ones in a row never reach it.
   * The editor closes an empty list by itself when a background task ends, so it is read in one step.
   */
  async #listed() {
    const centre = this.page.locator(".notifications-center.visible");
    return eventually(async () => {
      if (!(await centre.isVisible())) await this.page.locator('[id="status.notifications"]').click();
      const [open] = await centre.evaluateAll((all) =>
        all.map((it) => ({
          title: it.querySelector(".notifications-center-header-title").innerText,
          messages: [...it.querySelectorAll(".notification-list-item-message")].map((row) => row.innerText),
        })),
      );
      assert.ok(open, "The list of notifications is closed");
      // The editor may leave a row behind that was cleared, so its title decides.
      return /no new/i.test(open.title) ? [] : open.messages.filter((message) => message.includes("Plainsight"));
    });
  }

  /** Clears the list and closes it, unless it has closed by itself. */
  async #clearMessages() {
    const centre = this.page.locator(".notifications-center.visible");
    const clear = centre.locator(".codicon-notifications-clear-all:not(.disabled)");
    await eventually(async () => {
      if (!(await centre.isVisible())) return;
      await ((await clear.count()) > 0 ? clear : centre.locator(".codicon-notifications-hide")).click({
        timeout: 5000,
      });
    });
  }

  /** Waits for a message, and clears all messages away. */
  async told(text) {
    await eventually(async () => {
      const messages = (await this.#listed()).join("\n");
      assert.ok(messages.includes(text), `"${text}" is not among: ${messages}`);
    });
    await this.#clearMessages();
  }

  /** Gives the messages so far, and clears them away. */
  async messages() {
    const messages = await this.#listed();
    await this.#clearMessages();
    return messages;
  }

  /** Runs something while the editor's file watcher stands still, as it may on a busy machine. */
  withWatcherHeld(run) {
    const found = execFileSync("pgrep", ["-g", String(this.server.pid), "-f", "type=fileWatcher"], {
      encoding: "utf8",
    });
    const signal = (name) => found.match(/\d+/g).forEach((pid) => process.kill(Number(pid), name));
    signal("SIGSTOP");
    try {
      run();
    } finally {
      signal("SIGCONT");
    }
  }

  /** The extension's log in the newest window. */
  log() {
    const logs = path.join(this.dataDir, "data/logs");
    const files = fs.readdirSync(logs, { recursive: true }).filter((name) => name.endsWith("Plainsight.log"));
    const newest = files.sort((a, b) => a.localeCompare(b, "en", { numeric: true })).at(-1);
    return fs.readFileSync(path.join(logs, newest), "utf8");
  }
}
