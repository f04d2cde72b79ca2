import type { MarkdownIt } from "markdown-it";
import type { Parts } from "../parts";
import { registerAgentDiff } from "./diff";
import { previewPlugin, refreshPreviews } from "./preview";

/** Returns the plugin for the Markdown preview. */
export function registerReading({ context, folders, agentFiles, reveal, log }: Parts): (md: MarkdownIt) => MarkdownIt {
  context.subscriptions.push(registerAgentDiff(folders, log), reveal.onDidChange(refreshPreviews));
  return previewPlugin(folders, agentFiles, reveal, log);
}
