// A clean filter puts into the index something other than what a checkout holds, such as a pointer or a cipher.
import { lstatOrNothing } from "../../system/file-io";
import { pathIn } from "../../system/paths";
import { filtersIn, git } from "./git";
import { recordsOf } from "./tree";

/** For each of these files that passes through a filter: whether the work tree still has what the filter was given. */
export async function filteredAmong(root: string, relPaths: string[]): Promise<Map<string, boolean>> {
  const filtered = new Map<string, boolean>();
  const filters = relPaths.length > 0 ? await filtersIn(root) : [];
  if (filters.length === 0) return filtered;
  const input = relPaths.map((it) => `${it}\0`).join("");
  const fields = recordsOf(await git(root, ["check-attr", "-z", "--stdin", "filter"], { input }));
  for (let i = 0; i < fields.length; i += 3)
    if (filters.includes(`filter.${fields[i + 2]}.`)) filtered.set(fields[i] ?? "", false);
  if (filtered.size === 0) return filtered;
  // To compare contents, git would have to run the filter. So this goes by the metadata in the index, as git first does.
  const records = (await git(root, ["ls-files", "-z", "--debug"])).toString();
  for (const [, name = "", seconds, nanoseconds, size] of records.matchAll(RECORD)) {
    const stats = filtered.has(name) && lstatOrNothing(pathIn(root, name));
    const modified = Number(seconds) * 1000 + Number(nanoseconds) / 1e6;
    if (
      stats &&
      stats.size === Number(size) &&
      Math.abs(stats.mtimeMs - modified) < (nanoseconds === "0" ? 1000 : 0.01)
    )
      filtered.set(name, true);
  }
  return filtered;
}

const RECORD =
  /([^\0]+)\0 {2}ctime: [\d:]+\n {2}mtime: (\d+):(\d+)\n[^\n\0]+\n[^\n\0]+\n {2}size: (\d+)\tflags: \w+\n/gy;
