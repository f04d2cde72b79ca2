// A prompt, the files that it mentions, and the agent files that load with it.
import os from "node:os";
import path from "node:path";
import { cleanResult } from "../../detect/result";
import { examineContent } from "../../scan/content";
import { withHiddenWords } from "../../scan/hidden-words";
import { realPath } from "../../system/paths";
import type { PromptRequest } from "../protocol";
import { absolute, mentionedFiles } from "../tools/paths";
import { checkAgentFiles, checkInstructions } from "./agent-files";
import { cutText } from "./cut";
import type { FileChecker } from "./files";
import { folderFor, foldersAbove, instructionsIn, type Folders } from "./folders";
import { openChecker, openHome, type Context } from "./open";
import { Origins } from "./origins";

/** Gemini CLI sends the prompt with the mentioned files in it, so it is judged as they are. */
function checkText(prompt: string, named: string[], files: FileChecker): void {
  const { outcome, workspace, settings } = files;
  const limit = workspace.config.maxFileSize;
  const source = { name: "the prompt", id: workspace.root, label: "prompt" };
  const origins = new Origins(files, { remote: false, named: () => named, directives: true });
  const { cuts, unchecked } = cutText(prompt, { page: false, accepts: origins.accepts }, limit);
  if (unchecked !== undefined) outcome.unchecked.push({ source, why: unchecked });
  for (const { ruleId, loc } of cuts) if (ruleId) outcome.addMessage({ source, found: { ruleId, loc } });
  if (cuts.length > 0 || unchecked !== undefined) return;

  const file = { path: "prompt.md", fileClass: "prose" } as const;
  const checked = examineContent(prompt, file, limit);
  const result = "reason" in checked ? cleanResult() : checked;
  const { threats, ignoredThreats } = settings.strict ? withHiddenWords(result, file, prompt) : result;
  for (const found of [...threats, ...ignoredThreats]) {
    const { ruleId, digest = "", loc, end = loc } = found;
    if (found.severity === "LOW" || origins.accepts({ ruleId, digest, start: loc.index, end: end.index }, prompt))
      continue;
    if (files.stops(found)) outcome.addMessage({ source, found });
    else if (origins.blamed.size === 0) outcome.remarks.push({ source, found });
  }
}

/** What is cheapest and surest to reach the model comes first, in case the time runs out. */
export async function checkPrompt(
  { prompt, attachments }: PromptRequest,
  folders: Folders,
  context: Context,
): Promise<void> {
  const checkers: FileChecker[] = [];
  for (const folder of folders) checkers.push(await openChecker(folder, context));
  const [first] = checkers as [FileChecker];
  const attached = attachments.map((file) => absolute(first.cwd, file));
  const named = checkers.map(({ cwd }) => [
    ...attached.filter((file) => folderFor(file, folders) === cwd),
    ...mentionedFiles(prompt, cwd),
  ]);
  checkText(prompt, named.flat(), first);
  for (const [i, files] of checkers.entries()) {
    for (const file of named[i] ?? []) files.report(files.examine(files.pathOf(file)));
    // A file that is mentioned loads the instructions above it, as one that is read does.
    const below = (named[i] ?? []).flatMap((file) => foldersAbove(path.dirname(file), files.cwd));
    await checkInstructions(files, instructionsIn([...new Set([...foldersAbove(files.cwd), ...below])]));
  }
  // An agent started in the home folder has no project to walk.
  const home = realPath(os.homedir());
  for (const files of checkers) if (files.workspace.root !== home) await checkAgentFiles(files, context.cache);
  if (home) await checkAgentFiles(await openHome(first, context), context.cache);
}
