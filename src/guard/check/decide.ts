// The one decision: what of a request may not reach the model, and what the person should hear of. Each branch loads
// only the code that it needs, since a hook starts at each step of an agent.
import { lazy } from "../../unicode/lookup";
import type { Request } from "../protocol";
import { useOf } from "../tools/tool-use";
import { checkCall } from "./call";
import type { FileChecker } from "./files";
import { folderFor, type Folders } from "./folders";
import type { Context } from "./open";

export async function decide(request: Request, folders: Folders, context: Context, canRewrite: boolean): Promise<void> {
  const { outcome } = context;
  if (request.kind === "prompt") return (await import("./prompt")).checkPrompt(request, folders, context);
  const opener = (cwd: string): (() => Promise<FileChecker>) =>
    lazy(async () => (await import("./open")).openChecker(cwd, context));
  const calls = (request.kind === "batch" ? request.outputs : [request]).map((call) => ({
    call,
    use: useOf(call, folders[0]),
  }));
  const open = opener(folderFor(calls[0]?.use.reads[0], folders));
  // The settings say what becomes of something that could not be checked.
  if (outcome.unchecked.length > 0) await open();
  for (const { call, use } of calls) {
    if (call.kind === "call") await checkCall(call, use, { outcome, open, canRewrite, cache: context.cache });
    else if (!(await import("./clean-output")).isPlainlyClean(call, use, outcome.workspace))
      (await import("./output")).checkOutput(call, use, await open());
  }
}
