// A folder that only the editor can read, such as a repository that is opened without a clone.
import { tooLarge, type Skip } from "../../sources/skipped";
import { within } from "../../sources/source";
import { TreeSource } from "../../sources/tree";
import { errorMessage } from "../../system/errors";
import { BASELINE_FILE } from "../../workspace/baseline/baseline";
import { CONFIG_FILE, GIT_IGNORE, isShippedFile, SCANNER_IGNORES } from "../../workspace/config/config-files";
import type { ServiceEvents } from "../protocol";

export class VirtualFolder {
  readonly source = new TreeSource([], (relPaths, limit) => this.#read(relPaths, limit), { repository: true });
  /** All of it has been listed, at some time. */
  listed = false;

  constructor(private readonly editor: ServiceEvents) {}

  /** Lists only what the root's policy needs. All of it may take long, and open files should not wait for that. */
  async listShipped(): Promise<void> {
    await this.#list([CONFIG_FILE, BASELINE_FILE, GIT_IGNORE, ...SCANNER_IGNORES]);
  }

  /** Lists some files and folders again, or all. */
  async list(paths = [""]): Promise<void> {
    const known = new Set(this.source.paths.filter(isShippedFile));
    await this.#list(paths);
    this.listed ||= paths.includes("");
    const found = this.source.paths.filter((it) => isShippedFile(it) && !known.has(it));
    if (found.length > 0) this.editor.changed(found);
  }

  async #list(paths: string[]): Promise<void> {
    const entries = (await Promise.all(paths.map((it) => this.editor.listFiles(it)))).flat();
    for (const relPath of this.source.paths.filter(within(paths))) this.source.delete(relPath);
    for (const [relPath, skip] of entries) this.source.set(relPath, skip ? { kind: "other", skip } : { kind: "file" });
  }

  async *#read(relPaths: readonly string[], limit: number): AsyncGenerator<[string, Buffer | Skip]> {
    for (const relPath of relPaths) {
      const bytes = await this.editor.readFile(relPath).then(
        (it) => (it.length > limit ? tooLarge(limit) : Buffer.from(it.buffer, it.byteOffset, it.length)),
        (error: unknown): Skip => ({ reason: "unreadable", detail: errorMessage(error) }),
      );
      yield [relPath, bytes];
    }
  }
}
