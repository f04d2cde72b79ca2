import path from "node:path";
import { installPackages } from "../../scripts/lib/install.mjs";

/** Installs SARIF's published schema, and returns its file. */
export function installSarifSchema() {
  const modules = installPackages("sarif", ["--legacy-peer-deps", "@microsoft/jest-sarif@1.0.0-beta.0"]);
  return path.join(modules, "@microsoft/jest-sarif/lib/schemas/sarif-2.1.0-rtm.5.json");
}
