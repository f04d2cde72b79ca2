// The messages of commits. Agents read them in `git log`, where no review of the files would show them.
import { fileInfo } from "../../detect/file-class";
import { examineContent, payloadsIn } from "../../scan/content";
import type { ScanOutcome } from "../../scan/report";
import { sealed } from "../../scan/sealed";
import type { Workspace } from "../../scan/workspace";
import type { GitBase } from "../../sources/git/base";
import { describeSkip } from "../../sources/skipped";
import type { Shard } from "../options";
import { inShard } from "../shard";

export async function scanCommits(workspace: Workspace, base: GitBase, shard: Shard | undefined): Promise<ScanOutcome> {
  const report = workspace.newReport();
  for (const [id, message] of await base.messagesSince()) {
    const path = `<commit ${id.slice(0, 12)}>`;
    if (!inShard(path, shard)) continue;
    const file = fileInfo("", "prose");
    const end = message.lastIndexOf("\n");
    // A person's name is what it is, unless it carries a message.
    const hasPayload = payloadsIn(message.subarray(end), file).threats.length > 0;
    const checked = examineContent(hasPayload ? message : message.subarray(0, end), file, workspace.config.maxFileSize);
    // A message cannot be reviewed as a file is, so it neither passes unread nor silences itself.
    report.add(path, "reason" in checked ? { reason: "unreadable", detail: describeSkip(checked) } : sealed(checked));
  }
  return report.build();
}
