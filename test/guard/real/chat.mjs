// VS Code's own agent against a mock model, used through its chat as a person would.
import path from "node:path";
import { installExtension, startServer } from "../../../scripts/lib/editor-server.mjs";
import { VSIX } from "../../../scripts/package.mjs";
import { openBrowser } from "../../editor/support/browser.mjs";
import { ownHome } from "../../editor/support/home.mjs";
import { Window } from "../../editor/support/window.mjs";
import { eventually, folder } from "../../support/workspace.mjs";
import { chatCompletions, startModel } from "./models.mjs";

const TOOLS = {
  read: (filePath) => ({ name: "read_file", args: { filePath, startLine: 1, endLine: 100 } }),
  write: (filePath, content) => ({ name: "create_file", args: { filePath, content } }),
  mcp:
    () =>
    ({ tools }) => ({
      name: tools.map((it) => it.function.name).find((it) => /^mcp_.*get_issue/.test(it)),
      args: { number: 7 },
    }),
  shell: (command) => ({ name: "run_in_terminal", args: { command, explanation: "Look", goal: "Look", mode: "sync" } }),
};

export class Chat extends Window {
  static async start({ env: variables, settings = {} }) {
    const chat = new Chat();
    chat.model = await startModel(chatCompletions);
    const url = `${chat.model.url}/v1/chat/completions`;
    const models = [
      { id: "mock", name: "Mock", url, toolCalling: true, maxInputTokens: 128000, maxOutputTokens: 4000 },
    ];
    const providers = [{ name: "Mock", vendor: "customendpoint", apiType: "chat-completions", models }];
    chat.dataDir = folder({ "data/User/chatLanguageModels.json": JSON.stringify(providers) });
    chat.configure({
      "terminal.integrated.gpuAcceleration": "off",
      "workbench.notifications.position": "bottom-right",
      ...settings,
    });
    installExtension(chat.dataDir, VSIX);
    const env = { ...ownHome(), SHELL: "/bin/bash", ...variables };
    const [server, opened] = await Promise.all([
      startServer({ dataDir: chat.dataDir, lean: true, builtIns: ["copilot", "node_modules"], env }),
      openBrowser({ viewport: { width: 1400, height: 900 } }),
    ]);
    return Object.assign(chat, { server }, opened);
  }

  async stop() {
    this.model.stop();
    await super.stop();
  }

  get input() {
    return this.page.locator(".interactive-input-part .monaco-editor").first();
  }

  /** The chat stays disabled until the list of models has been opened. */
  async open(root) {
    this.root = root;
    await super.open(root);
    // The palette lists the commands that there were when it opened.
    const command = this.page.locator(".quick-input-list .monaco-list-row", {
      hasText: "Chat: Manage Language Models",
    });
    await eventually(async () => {
      await this.page.keyboard.press("Escape");
      await this.page.keyboard.press("F1");
      await this.page.locator(".quick-input-widget input").fill(">Chat: Manage Language Models", { timeout: 2000 });
      await command.click({ timeout: 3000 });
    });
    await this.page.locator(".models-widget").getByText("Mock").first().waitFor({ timeout: 180_000 });
    await this.page.keyboard.press("Escape");
  }

  async startMcpServer(name) {
    await this.run("MCP: List Servers");
    await this.choose(name);
    await this.choose("Start Server");
    await this.page.locator(".panel .view-lines", { hasText: /Discovered.1.tools/ }).waitFor();
    await this.run("View: Toggle Panel Visibility");
  }

  async newChat() {
    if ((await this.page.locator(".interactive-item-container").count()) === 0) return;
    await this.page.locator(".auxiliarybar .action-label[aria-label^='New Chat']").first().click();
    await this.page.locator(".interactive-item-container").first().waitFor({ state: "detached" });
  }

  /**
   * Sends a prompt, has the model take these steps, and answers each question of the chat with "Allow".
   * @returns What the model was sent, and the questions.
   */
  async say(prompt, steps = []) {
    const { page, model } = this;
    const calls = steps.map(([tool, first, ...rest]) =>
      TOOLS[tool](["read", "write"].includes(tool) ? path.join(this.root, first) : first, ...rest),
    );
    Object.assign(model, { calls, requests: [] });
    await this.input.click();
    await page.keyboard.insertText(prompt);
    await page.keyboard.press("Enter");
    const response = page.locator(".interactive-response.chat-most-recent-response");
    const asked = [];
    await page
      .locator(".interactive-request", { hasText: /^[ -~]*/.exec(prompt)[0] })
      .last()
      .waitFor();
    await eventually(
      async () => {
        const question = page.locator(".chat-confirmation-widget2, .chat-confirmation-widget").last();
        const button = question.locator(".monaco-button", { hasText: /^Allow/ }).first();
        if (await button.isVisible()) {
          const text = await question.innerText();
          await button.click({ timeout: 5000 });
          asked.push(text.replace(/\s+/g, " "));
          return false;
        }
        return (await response.count()) > 0 && (await page.locator(".chat-response-loading").count()) === 0;
      },
      { timeout: 200_000, every: 300 },
    );
    return { sent: JSON.stringify(model.requests), asked };
  }
}
