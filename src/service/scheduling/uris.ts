import { posix } from "node:path";
import type { Uri } from "./editor";

export function isWithin(uri: Uri, ancestor: Uri): boolean {
  const sameSystem = uri.scheme === ancestor.scheme && uri.authority === ancestor.authority;
  return sameSystem && (uri.path === ancestor.path || uri.path.startsWith(ancestor.path.replace(/\/?$/, "/")));
}

export function uriIn(folder: Uri, relPath: string): Uri {
  return relPath === "" ? folder : folder.with({ path: posix.join(folder.path, relPath) });
}

/** @param file At or below the folder. */
export function pathFrom(folder: Uri, file: Uri): string {
  return file.path.slice(posix.join(folder.path, "/").length);
}
