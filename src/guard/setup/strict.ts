// `guard.strict`, in the file that a hook of this scope obeys.
import path from "node:path";
import { writeFailure } from "../../system/user-files";
import { loadConfig } from "../../workspace/config/config";
import { CONFIG_FILE, readFromDisk } from "../../workspace/config/config-files";
import { withStrictGuard } from "../../workspace/config/edit";
import { userConfigFile } from "../../workspace/config/user-config";
import { findRoot } from "../../workspace/root";
import { resolved, type Scope } from "./places";
import { SettingsFile } from "./settings-file";

export function configFileOf({ root, user }: Scope): string {
  return user || root === undefined ? userConfigFile() : path.join(findRoot(resolved(path.resolve(root))), CONFIG_FILE);
}

export async function isStrict(scope: Scope): Promise<boolean> {
  return (await loadConfig(readFromDisk(path.dirname(configFileOf(scope))))).config.guard.strict;
}

/** Returns what to tell the person. Throws if the file cannot be changed. */
export async function setStrict(scope: Scope, strict: boolean): Promise<string> {
  const file = configFileOf(scope);
  const state = strict ? "on" : "off";
  if ((await isStrict(scope)) === strict) return `Strict mode is ${state} already.`;
  try {
    const settings = new SettingsFile(file);
    await settings.write(await withStrictGuard(settings.text, strict));
  } catch (error) {
    throw new Error(`${writeFailure(file, error)}. Strict mode is not ${state}.`, { cause: error });
  }
  const others = scope.user ? "" : ", so update it for teammates and in CI before you commit this";
  const warning = ` Older releases of Plainsight reject the key "guard"${others}.`;
  return `Strict mode is ${state}, in ${file}.${strict ? warning : ""}`;
}
