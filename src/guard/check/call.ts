// Before a tool runs: what it would read, and what it writes or sends. Most calls need no rule, and load none.
import path from "node:path";
import { CUT_MARKER } from "../../detect/strip/cuts";
import { fileIn, type CallRequest } from "../protocol";
import { isReader } from "../tools/command-line";
import { absolute, expand, isFolder, isNear } from "../tools/paths";
import { commandOf, type ToolUse } from "../tools/tool-use";
import { timesAdded, writtenBy } from "../tools/written";
import type { FileChecker } from "./files";
import { foldersAbove, instructionsIn, isSkill, rootOf } from "./folders";
import type { Outcome } from "./outcome";

export interface CallContext {
  outcome: Outcome;
  /** The folder that the agent works in. */
  cwd: string;
  /** Opens the workspace, the first time. */
  open: () => Promise<FileChecker>;
  /** The agent can be given another command line to run. */
  canRewrite: boolean;
  cache: boolean;
}

/** No invisible character is among these, and they are all that most text has. */
const NOT_PLAIN = /[^\t\n\r -~\u00ae-\u02ff\u0370-\u052f\u2010-\u2027\u2190-\u27ff]/;

/** One that is written as escapes is in plain view, and so is a comment in source code. */
async function checkPayloads(
  texts: string[],
  { tool }: CallRequest,
  { role }: ToolUse,
  files: FileChecker,
): Promise<void> {
  const [{ cutText }, { Origins }] = await Promise.all([import("./cut"), import("./origins")]);
  const { outcome } = files;
  // A file may be written again with what is accepted in it.
  const origins = new Origins(files, { remote: role !== "write", named: () => [], directives: false });
  const source = { name: `the input of ${tool}`, id: tool, label: tool };
  for (const text of texts) {
    const { cuts, unchecked } = cutText(
      text,
      {
        page: false,
        path: "input.txt",
        accepts: (message, document) =>
          !NOT_PLAIN.test(document.slice(message.start, message.start + 2)) || origins.accepts(message, document),
      },
      files.workspace.config.maxFileSize,
    );
    if (unchecked !== undefined) outcome.unchecked.push({ source, why: unchecked });
    for (const { ruleId, loc } of cuts) if (ruleId) outcome.addMessage({ source, found: { ruleId, loc } });
  }
  outcome.isWritten = outcome.messages.length > 0;
}

async function checkReads(
  { content }: CallRequest,
  { reads }: ToolUse,
  { open, cwd, outcome }: CallContext,
): Promise<void> {
  const instructions = new Set<string>();
  for (const file of reads) {
    // What lies in the agent's own folder and above it has loaded with the prompt.
    const folders = foldersAbove(isFolder(file) ? file : path.dirname(file), cwd);
    for (const it of instructionsIn(folders)) instructions.add(it);
    const loaded = folders.some(isSkill);
    const mayBePlain = content === undefined && !loaded && rootOf(cwd) === outcome.workspace;
    if (mayBePlain && (await import("./plainly-clean")).isPlainFile(file, outcome.workspace)) continue;
    const files = await open();
    files.report(files.examine(files.pathOf(file), { content, loaded }));
  }
  if (instructions.size > 0) await (await import("./agent-files")).checkInstructions(await open(), [...instructions]);
}

/** What cannot be cut afterwards is refused, or filtered, before. */
async function checkCommand(
  request: CallRequest,
  { line }: ToolUse,
  { open, outcome, canRewrite, cache }: CallContext,
): Promise<void> {
  const { outputEscapes: escapes } = request;
  if (!line || !escapes || (escapes === "if slow" && line.commands.every(isReader))) return;
  for (const file of expand(line.folder, [...line.printed, ...line.searched])) {
    const files = await open();
    files.report(files.examine(files.pathOf(file)));
  }
  for (const { paths, ...search } of escapes === "always" ? line.searches : []) {
    const folders = paths
      .filter(isNear)
      .map((it) => absolute(line.folder, it))
      .filter(isFolder);
    if (folders.length > 0) await (await import("./searches")).checkSearch(await open(), { ...search, folders }, cache);
  }
  if (!canRewrite || line.fetched.length === 0 || request.args.mode === "async" || request.args.isBackground) return;
  const [{ filtered }, { isUncut }] = await Promise.all([import("../tools/filtered"), import("./output")]);
  const uncut = isUncut(await open(), request);
  outcome.filteredCommand = filtered(commandOf(request.args) ?? "", line, (it) => it.page && !uncut(it));
}

/** No check of the output can tell a line that `grep` took out of a comment from any other. */
async function checkExcerpts(
  request: CallRequest,
  { fetched }: ToolUse,
  { open, outcome }: CallContext,
): Promise<void> {
  const excerpts = fetched.filter(({ page, seams }) => page && seams?.lacksStart);
  if (excerpts.length === 0) return;
  const files = await open();
  if (!outcome.strict || excerpts.every((await import("./output")).isUncut(files, request))) return;
  outcome.unchecked.push({ why: "a filter in this command may drop the markup that hides a page's text" });
  outcome.needsStrip = true;
}

export async function checkCall(request: CallRequest, use: ToolUse, context: CallContext): Promise<void> {
  const { outcome, open } = context;
  if (use.role === "read" && use.reads.length === 0) throw new Error("the agent named no file");
  if (use.role !== "read" && use.role !== "search") {
    const written = writtenBy(request);
    outcome.writesMarker = timesAdded(CUT_MARKER, request, use, written) > 0;
    const suspect = written.added.filter((text) => NOT_PLAIN.test(text));
    if (suspect.length > 0) await checkPayloads(suspect, request, use, await open());
    if (outcome.isWritten) return;
  }
  await checkReads(request, use, context);
  await checkCommand(request, use, context);
  if (outcome.filteredCommand === undefined) await checkExcerpts(request, use, context);
  const { query = request.args.pattern, includePattern = request.args.glob } = request.args;
  if (
    request.outputEscapes === "always" &&
    /grep/i.test(request.tool) &&
    use.role === "search" &&
    typeof query === "string"
  ) {
    const files = await open();
    const folders = [absolute(files.cwd, fileIn(request.args) ?? ".")];
    const glob = typeof includePattern === "string" ? includePattern : undefined;
    await (await import("./searches")).checkSearch(files, { folders, patterns: [query], glob }, context.cache);
  }
}
