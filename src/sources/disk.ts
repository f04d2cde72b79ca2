import { isUtf8 } from "node:buffer";
import fs from "node:fs";
import path from "node:path";
import { lstatOrNothing, withFile } from "../system/file-io";
import { Pace } from "../system/pace";
import { pathIn, relativePath } from "../system/paths";
import { repositoryAt } from "./git/repository";
import { readError, tooLarge, type Skip } from "./skipped";
import { NAME_NOT_UTF8, type Followed, type Kind, type Listed, type Source, type Stat } from "./source";

function kindOf(it: Pick<fs.Stats, "isFile" | "isDirectory" | "isSymbolicLink">): Kind {
  return it.isFile() ? "file" : it.isDirectory() ? "folder" : it.isSymbolicLink() ? "link" : "other";
}

export class DiskSource implements Source {
  readonly onDisk = true;

  /** @param root A real path. */
  constructor(readonly root: string) {}

  list(folder: string): Listed[] | Skip {
    const at = pathIn(this.root, folder);
    const listed = (name: string, entry: Parameters<typeof kindOf>[0]): Listed => ({
      name,
      // On Windows a listing calls every reparse point a link, such as all that OneDrive keeps. `lstat` knows better.
      kind: kindOf(entry.isSymbolicLink() ? (lstatOrNothing(path.join(at, name)) ?? entry) : entry),
    });
    try {
      const entries = fs.readdirSync(at, { withFileTypes: true });
      if (!entries.some(({ name }) => name.includes("\ufffd"))) return entries.map((it) => listed(it.name, it));
      return fs.readdirSync(at, { withFileTypes: true, encoding: "buffer" }).map((it) => {
        const name = it.name.toString();
        return isUtf8(it.name) ? listed(name, it) : { name, kind: "other", skip: NAME_NOT_UTF8 };
      });
    } catch (error) {
      return readError(error);
    }
  }

  stat(relPath: string): Stat | Skip {
    try {
      const stats = fs.lstatSync(pathIn(this.root, relPath), { throwIfNoEntry: false });
      return stats ? { kind: kindOf(stats) } : { reason: "missing" };
    } catch (error) {
      return readError(error);
    }
  }

  follow(relPath: string): Followed | undefined {
    const file = pathIn(this.root, relPath);
    try {
      const stats = fs.statSync(file, { throwIfNoEntry: false });
      return stats && { target: relativePath(this.root, fs.realpathSync.native(file)), kind: kindOf(stats) };
    } catch {
      return undefined;
    }
  }

  isRepository(folder: string): boolean {
    return repositoryAt(path.resolve(this.root, folder)) !== undefined;
  }

  async *read(relPaths: readonly string[], limit: number): AsyncGenerator<[string, Buffer | Skip]> {
    const pace = new Pace(4);
    for (const relPath of relPaths) {
      if (pace.due()) await pace.rest();
      yield [relPath, readFile(pathIn(this.root, relPath), limit)];
    }
  }
}

function readFile(file: string, limit: number): Buffer | Skip {
  try {
    return withFile(file, (fd, { size }) => (size > limit ? tooLarge(limit) : fs.readFileSync(fd)));
  } catch (error) {
    return readError(error);
  }
}
