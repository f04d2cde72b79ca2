// A skill's assets and references. An agent reads them when it needs them, and loads none with a prompt.
import { agentFolderAt, holdsAgentFiles, isAgentFile } from "../../detect/file-class";
import { splitPath } from "../../sources/source";
import type { AgentFiles } from "./loaded";

/** Agents load all that is in a folder of such a name, whether or not a `SKILL.md` lies near. */
const LOADED_WHOLE = /(?:^|\/)(?:\.?(?:cline)?rules|commands|agents|instructions|prompts|workflows|steering)\//i;
const SKILL = /(?:^|\/)skill\.md$/i;

/** Otherwise a `SKILL.md` in `.claude` would make assets of all the rules there. */
function maybeSkill(prefix: string): boolean {
  if (!holdsAgentFiles(prefix.slice(0, -1))) return true;
  const within = prefix.slice(Math.max(0, agentFolderAt(prefix)));
  return /\/skills?\/./.test(within) && !LOADED_WHOLE.test(within);
}

/** Tells those of some agent files that are only parts of a skill. */
export function skillParts({
  files,
  importedBy,
}: Pick<AgentFiles, "files" | "importedBy">): (relPath: string) => boolean {
  const skills = new Set(files.flatMap((it) => (SKILL.test(it) ? [splitPath(it)[0]] : [])).filter(maybeSkill));
  const isInSkill = (relPath: string): boolean => {
    if (SKILL.test(relPath)) return false;
    let [prefix] = splitPath(relPath);
    while (prefix !== "" && !skills.has(prefix)) [prefix] = splitPath(prefix.slice(0, -1));
    const own = relPath.slice(prefix.length);
    // A repository that is a skill has instructions of its own too.
    if (prefix === "" && (isAgentFile(own) || own.startsWith("../"))) return false;
    return skills.has(prefix) && agentFolderAt(own) < 0 && !/^(?:commands|agents|hooks)\//.test(own);
  };
  return (relPath) => isInSkill(relPath) && (importedBy.get(relPath) ?? []).every(isInSkill);
}
