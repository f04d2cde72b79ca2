// The class that a file had in the merge base. An old comment is a new finding once an agent is made to load its file.
import { classifyFile, type ClassOf } from "../../detect/file-class";
import { decode } from "../../encoding";
import { lstatOrNothing } from "../../system/file-io";
import { pathIn } from "../../system/paths";
import type { Workspace } from "../../scan/workspace";
import { importCandidates } from "../../workspace/agent-files/imports";
import { isManifest } from "../../workspace/agent-files/plugins";
import type { GitBase } from "../../sources/git/base";
import { CONFIG_FILE } from "../../workspace/config/config-files";

/** In doubt, a file is taken not to have been an agent's, so that more is reported. */
export async function classesInBase(workspace: Workspace, base: GitBase): Promise<ClassOf> {
  const { root, config } = workspace;
  const { files, importedBy } = await workspace.agentFiles();
  const isNew = (relPath: string): boolean => !base.paths.has(relPath) || base.changed.has(relPath);
  // Besides names and imports, these make agent files.
  const isLink = (relPath: string): boolean => lstatOrNothing(pathIn(root, relPath))?.isSymbolicLink() === true;
  const rewired = [...base.changed, ...(await base.added())].some(
    (it) => (it === CONFIG_FILE && config.agentFiles.length > 0) || isManifest(it) || isLink(it),
  );
  const were = new Set(files.filter((it) => classifyFile(it) === "agent" || !(rewired || importedBy.has(it))));

  const imports = new Map<string, Set<string>>();
  const importers = new Set([...importedBy.values()].flat());
  for await (const [relPath, bytes] of base.read([...importers].filter(isNew), config.maxFileSize)) {
    const decoded = decode(bytes, true);
    if (typeof decoded !== "string") imports.set(relPath, await importCandidates(root, decoded.text, [relPath]));
  }
  const imported = new Map<string, string[]>();
  for (const [relPath, by] of importedBy) {
    for (const importer of by.filter((it) => base.hasSameFile(it) || imports.get(it)?.has(relPath)))
      imported.set(importer, [...(imported.get(importer) ?? []), relPath]);
  }
  // The set grows while it is worked through.
  for (const importer of were) for (const relPath of imported.get(importer) ?? []) were.add(relPath);
  return (relPath) => (were.has(relPath) ? "agent" : classifyFile(relPath));
}
