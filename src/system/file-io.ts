import fs from "node:fs";

/** O_NONBLOCK keeps a pipe that was swapped in for a file from hanging the call. Windows has neither flag. */
const {
  O_RDONLY,
  O_NONBLOCK = 0,
  O_NOFOLLOW = 0,
} = fs.constants as Partial<typeof fs.constants> & { O_RDONLY: number };

/** Opens a regular file, and hands it to `use` with its metadata. */
export function withFile<T>(file: string, use: (fd: number, stats: fs.Stats) => T, followLink = true): T {
  const fd = fs.openSync(file, O_RDONLY | O_NONBLOCK | (followLink ? 0 : O_NOFOLLOW));
  try {
    const stats = fs.fstatSync(fd);
    if (!stats.isFile()) throw new Error(`${file} is not a regular file`);
    return use(fd, stats);
  } finally {
    fs.closeSync(fd);
  }
}

/** Reads a whole regular file of at most `limit` bytes. */
export function readSmallFile(file: string, limit: number, followLink = true): Buffer {
  const read = (fd: number, { size }: fs.Stats): Buffer => {
    if (size > limit) throw new Error(`${file} is larger than ${limit} bytes`);
    return fs.readFileSync(fd);
  };
  return withFile(file, read, followLink);
}

/** `lstat`, with nothing for a path that cannot be looked at. */
export function lstatOrNothing(file: string): fs.Stats | undefined {
  try {
    return fs.lstatSync(file, { throwIfNoEntry: false });
  } catch {
    return undefined;
  }
}

/** Changes whenever the file is replaced or rewritten. */
export function identityOf(stats: fs.Stats | undefined): string {
  return stats ? `${stats.ino}:${stats.size}:${stats.mtimeMs}:${stats.ctimeMs}` : "";
}
