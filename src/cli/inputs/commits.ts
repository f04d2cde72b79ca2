// The messages of commits. Agents read them in `git log`, where no review of the files would show them.
import { fileInfo } from "../../detect/file-class";
import { examineContent } from "../../scan/content";
import type { ScanOutcome } from "../../scan/report";
import { unsilenced } from "../../scan/unsilenced";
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
    const checked = examineContent(message, fileInfo("", "prose"), workspace.config.maxFileSize);
    // A message cannot be reviewed as a file is, so it neither passes unread nor silences itself.
    if ("reason" in checked) report.add(path, { reason: "unreadable", detail: describeSkip(checked) });
    else {
      // A person's name is what it is, unless it carries a message.
      const names = message.toString().lastIndexOf("\n");
      const result = unsilenced(checked);
      report.add(path, {
        ...result,
        threats: result.threats.filter((it) => it.loc.index <= names || it.decodedPayload),
      });
    }
  }
  return report.build();
}
