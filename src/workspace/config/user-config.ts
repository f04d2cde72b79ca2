// The person's own `plainsight.json`, beside their baseline. Only its `guard` counts, and only for a `--user` hook.
import path from "node:path";
import { userBaselineFile } from "../baseline/files";
import { loadConfig, type LoadedConfig } from "./config";
import { CONFIG_FILE, readFromDisk } from "./config-files";

export function userConfigFile(): string {
  return path.join(path.dirname(userBaselineFile()), CONFIG_FILE);
}

export function loadUserConfig(): Promise<LoadedConfig> {
  return loadConfig(readFromDisk(path.dirname(userConfigFile())));
}
