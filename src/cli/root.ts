import fs from "node:fs";
import path from "node:path";
import { BASELINE_FILE } from "../workspace/baseline";
import { CONFIG_FILE } from "../workspace/shipped";

function nearestWith(names: string[], from: string): string | undefined {
  for (let folder = from; ; folder = path.dirname(folder)) {
    if (names.some((name) => fs.existsSync(path.join(folder, name)))) return folder;
    if (folder === path.dirname(folder)) return undefined;
  }
}

/** The workspace that a folder belongs to, or else the folder itself. @param from Absolute. */
export function findRoot(from: string): string {
  return nearestWith([CONFIG_FILE, ".git"], from) ?? nearestWith([BASELINE_FILE], from) ?? from;
}
