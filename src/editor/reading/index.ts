import type { MarkdownIt } from "markdown-it";
import type { Parts } from "../parts";
import { soon } from "../soon";
import { registerAgentDiff } from "./diff";
import { PreviewPages, refreshPreviews } from "./preview";
import { markHiddenText } from "./preview-marks";

const BASELINES_MS = 300;

/** Returns the plugin for the Markdown preview. */
export function registerReading(parts: Parts): (md: MarkdownIt) => MarkdownIt {
  const { context, folders, problems, reveal, log } = parts;
  const pages = new PreviewPages(parts);
  const checkBaselines = soon(BASELINES_MS, () => pages.checkBaselines());
  context.subscriptions.push(
    registerAgentDiff(folders, log, () => pages.files),
    reveal.onDidChange(refreshPreviews),
    folders.onDidReclass(() => pages.files.length > 0 && refreshPreviews()),
    checkBaselines,
    problems.onDidChange(() => checkBaselines()),
  );
  return (md) => markHiddenText(md, (source, env) => pages.marksOf(source, env));
}
