// The result for an archive: that of all its members, with what is wrong with the archive itself.
import { classifyFile, type FileInfo } from "../detect/file-class";
import { nameThreats } from "../detect/file-names";
import { cleanResult, isClean } from "../detect/result";
import { archiveFormatOf } from "../encoding/formats";
import { Allowance, LIMITS } from "../sources/archives/archive";
import { openArchive, type OpenedArchive } from "../sources/archives/source";
import type { Skipped } from "../sources/skipped";
import { splitPath } from "../sources/source";
import { isNamedAsText } from "../sources/unread";
import type { ContainerContext, OpenContainer } from "./container-context";
import type { Checked, Members } from "./report";
import { sealed } from "./sealed";
import { checkWordFile, wordPartsOf } from "./word-files";

interface Nesting {
  allowance: Allowance;
  depth: number;
}

const TOO_MANY_FINDINGS = "with it the archive has more than 20,000 findings, so the rest was not read";

/** Gives the members that shared a name that name again. */
function named({ results, skipped, checked }: Members, { faults, copies }: OpenedArchive): Members {
  const nameOf = (path: string): string => {
    const [outer = path] = path.split("!/", 1);
    return (copies.get(outer) ?? outer) + path.slice(outer.length);
  };
  const note = " This is in a member that a later one of the same name replaces.";
  return {
    results: results
      .map(({ path, result }) => ({ path: nameOf(path), result: sealed(result, nameOf(path) === path ? "" : note) }))
      .filter(({ result }) => !isClean(result)),
    skipped: [...skipped, ...faults].map((it): Skipped => ({ ...it, path: nameOf(it.path) })),
    checked,
  };
}

/** Findings in names are made last, when it is too late to stop, so members past the limit are taken out first. */
function limitNameFindings({ source, faults }: OpenedArchive, allowance: Allowance): void {
  const seen = new Set<string>();
  let room = allowance.findings;
  for (const path of source.paths) {
    if (room < 0) source.delete(path);
    else if (/[^ -~]/.test(path)) {
      for (let it = path; it !== "" && !seen.has(it); it = splitPath(it)[0].slice(0, -1)) {
        seen.add(it);
        room -= nameThreats(it).length;
      }
      if (room < 0) faults.push({ path, reason: "past a limit", detail: TOO_MANY_FINDINGS });
    }
  }
  allowance.findings = Math.max(room, 0);
}

async function check(
  bytes: Buffer,
  file: FileInfo,
  context: ContainerContext,
  other: OpenContainer,
  nesting: Nesting,
): Promise<Checked> {
  const { allowance, depth } = nesting;
  const format = archiveFormatOf(bytes);
  if (!format) return other(bytes, file, context);
  if (depth >= LIMITS.depth) return { reason: "past a limit", detail: "archives are nested more than 8 deep" };
  if (allowance.isSpent) return { reason: "past a limit", detail: "the archive around it is" };

  const opened = await openArchive(bytes, format, file.path, allowance);
  const { source, faults } = opened;
  limitNameFindings(opened, allowance);
  const parts = await wordPartsOf(source);
  const isWord = parts !== undefined;
  // A file can be an archive and a text at once.
  const asText = isNamedAsText(file) && bytes.length <= context.maxFileSize && context.examine(bytes, file);
  const own = isWord ? await checkWordFile(opened, parts, context) : asText;
  const members = await context.scan(source, {
    open: (...inner) => check(...inner, other, { allowance, depth: depth + 1 }),
    // No agent is given the rest of a Word file's XML. But any zip can pass for a Word file.
    agentFiles: file.fileClass === "agent" && (!isWord || source.paths.some((it) => classifyFile(it) === "prose")),
    until: (path, checked) => {
      if ("reason" in checked) return allowance.findings < 0;
      const hadRoom = allowance.findings >= 0;
      allowance.findings -= checked.threats.length + checked.ignoredThreats.length + checked.unusedIgnores.length;
      if (hadRoom && allowance.findings < 0) faults.push({ path, reason: "past a limit", detail: TOO_MANY_FINDINGS });
      return allowance.findings < 0;
    },
  });
  const result = own && !("reason" in own) ? sealed(own) : cleanResult();
  if (isWord && own && "reason" in own) faults.push({ path: "", ...own });
  return { ...result, members: named({ ...members, checked: members.checked + Number(isWord) }, opened) };
}

/** @param other Answers for the members that are containers, but no archives. */
export function checkArchive(
  bytes: Buffer,
  file: FileInfo,
  context: ContainerContext,
  other: OpenContainer,
): Promise<Checked> {
  return check(bytes, file, context, other, { allowance: new Allowance(), depth: 0 });
}
