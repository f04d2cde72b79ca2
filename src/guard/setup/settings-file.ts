// An agent's settings on disk. Their encoding, mode, owner and links stay as they are.
import fs from "node:fs";
import path from "node:path";
import { decode, encode, type Decoded } from "../../encoding";
import { lstatOrNothing, readSmallFile } from "../../system/file-io";
import { writeUserFile } from "../../system/user-files";

const SIZE_LIMIT = 16 * 1024 * 1024;

export class SettingsFile {
  /** Nothing if there is no file. */
  readonly #bytes: Buffer | undefined;
  readonly #decoded: Decoded = { text: "", encoding: "utf8", bom: false };

  /** Throws if the file cannot be read, or could not be written back as it is. */
  constructor(readonly file: string) {
    if (!lstatOrNothing(file)) return;
    if (!fs.existsSync(file)) throw new Error("it is a link whose target is missing");
    this.#bytes = readSmallFile(file, SIZE_LIMIT);
    const decoded = decode(this.#bytes, false);
    if (typeof decoded === "string" || !encode(decoded).equals(this.#bytes)) throw new Error("it is not valid UTF-8");
    this.#decoded = decoded;
  }

  get exists(): boolean {
    return this.#bytes !== undefined;
  }

  get text(): string {
    return this.#decoded.text;
  }

  /** Returns how many folders had to be made. */
  async write(text: string): Promise<number> {
    const bytes = encode({ ...this.#decoded, text });
    let made = 0;
    for (let folder = path.dirname(this.file); !lstatOrNothing(folder); folder = path.dirname(folder)) made++;
    fs.mkdirSync(path.dirname(this.file), { recursive: true });
    try {
      await writeUserFile(this.file, bytes, this.#bytes);
    } catch (error) {
      this.#removeFolders(made);
      throw error;
    }
    return made;
  }

  /** Removes the file, and so many of the folders above it as far as they are empty. */
  remove(folders: number): void {
    fs.unlinkSync(this.file);
    this.#removeFolders(folders);
  }

  #removeFolders(folders: number): void {
    for (let folder = path.dirname(this.file); folders-- > 0; folder = path.dirname(folder)) {
      if (!lstatOrNothing(folder)?.isDirectory() || fs.readdirSync(folder).length > 0) return;
      fs.rmdirSync(folder);
    }
  }
}
