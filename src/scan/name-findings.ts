// Adds the findings in names to those in contents. They follow from the path, so they are not cached.
import { nameThreats } from "../detect/file-names";
import type { FilteredThreatsResult } from "../detect/types";

/** With the finding in the file's own name, once: a program may have cached a result of `scanText`, which has it. */
export function withName<T extends FilteredThreatsResult>(relPath: string, found: T): T {
  const threats = [...nameThreats(relPath), ...found.threats.filter(({ ruleId }) => ruleId !== "PSH004")];
  return { ...found, threats };
}
