import { isClean } from "../../detect/result";
import type { Skip } from "../../sources/skipped";
import type { DocumentResult } from "../protocol";
import type { TextEdit, Uri } from "./editor";
import { Emitter } from "./emitter";
import { isWithin } from "./uris";

/** What the newest finished scan of a file says. */
export interface FileVerdict {
  uri: Uri;
  result: DocumentResult;
  /** Why the file, or a part of it, could not be checked. It is serious if the file had to be. */
  skip?: Skip & { serious: boolean };
  /** It was scanned as a file that agents load. */
  agentFile?: boolean;
  /** How many findings the file still has on disk, where edits that are not saved have taken all of them out. */
  untilSaved?: number;
  /** For the staged side of a diff: the file in the work tree. */
  copyOf?: Uri;
  /** For an open notebook: the cells, as its findings number them. */
  cells?: Uri[];
  /** What was done to the document since its text was taken. */
  edits?: TextEdit[];
  /** Only the text was scanned, so what is known of the file's bytes still holds. */
  typed?: boolean;
}

export function hasNothingToShow({ result, skip }: FileVerdict): boolean {
  return !skip && isClean(result);
}

/**
 * The one verdict on each file, open or closed. It holds a clean one only for an agent file, since no other file is
 * called clean anywhere.
 */
export class Verdicts {
  readonly #files = new Map<string, FileVerdict>();
  /** For each file, the ticket of the newest scan that has spoken. */
  readonly #newest = new Map<string, number>();
  /** For a file that has changed since, a ticket from that moment. */
  readonly #changedAt = new Map<string, number>();
  readonly #changed = new Emitter<Uri>();
  readonly #outdated = new Emitter<Uri>();
  #counter = 0;

  readonly onDidChange = this.#changed.event;
  readonly onDidOutdate = this.#outdated.event;

  /** Take one before a scan starts. A result with an older ticket never replaces one with a newer. */
  ticket(): number {
    return ++this.#counter;
  }

  get(uri: Uri): FileVerdict | undefined {
    return this.#files.get(uri.toString());
  }

  all(): FileVerdict[] {
    return [...this.#files.values()];
  }

  within(ancestor: Uri): FileVerdict[] {
    return this.all().filter(({ uri }) => isWithin(uri, ancestor));
  }

  set(verdict: FileVerdict, ticket: number): void {
    // Findings in the bytes outlive a scan of typed text, so that one is passed on even if it found nothing.
    const kept = verdict.agentFile || !hasNothingToShow(verdict) || (verdict.typed && this.get(verdict.uri));
    this.#put(verdict.uri, ticket, kept ? verdict : undefined);
  }

  clear(uri: Uri, ticket = this.ticket()): void {
    this.#put(uri, ticket, undefined);
  }

  /** Notes that a file has other bytes now. Its findings stay on show, but it is not clean until it is scanned again. */
  outdate(uri: Uri): void {
    if (!this.get(uri)?.agentFile) return;
    this.#changedAt.set(uri.toString(), this.ticket());
    this.#outdated.fire(uri);
  }

  /** True if a scan of these very bytes as an agent file has finished, or has said why it could not. */
  isChecked(uri: Uri): boolean {
    return this.get(uri)?.agentFile === true && !this.#changedAt.has(uri.toString());
  }

  #put(uri: Uri, ticket: number, verdict: FileVerdict | undefined): void {
    const key = uri.toString();
    if (ticket < (this.#newest.get(key) ?? 0)) return;
    this.#newest.set(key, ticket);
    if (!verdict?.typed && ticket > (this.#changedAt.get(key) ?? 0)) this.#changedAt.delete(key);
    const had = this.#files.delete(key);
    if (verdict) this.#files.set(key, verdict);
    if (had || verdict) this.#changed.fire(uri);
  }
}
