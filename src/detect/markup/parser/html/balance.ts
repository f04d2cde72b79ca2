// Which elements can be taken out of the source whole.
import type { Tag } from "./tags";

const VOID = new Set("area base br col embed hr img input link meta param source track wbr".split(" "));

/** Pairs tags as they are written, without a browser's recovery from errors. */
export class Balance {
  readonly #open: [tag: Tag, faults: number][] = [];
  readonly #ends = new Map<Tag, number>();
  readonly #closedNames = new Set<string>();
  #faults = 0;
  #inForeign = 0;

  see(tag: Tag): void {
    const foreign = Number(tag.name === "svg" || tag.name === "math");
    if (tag.kind === "start") {
      if (VOID.has(tag.name) || (tag.selfClosing && this.#inForeign + foreign > 0)) return;
      this.#inForeign += foreign;
      return void this.#open.push([tag, this.#faults]);
    }
    this.#closedNames.add(tag.name);
    this.#inForeign = Math.max(0, this.#inForeign - foreign);
    const [opener, faults] = this.#open.at(-1) ?? [];
    if (opener?.name !== tag.name) return void this.#faults++;
    this.#open.pop();
    if (faults === this.#faults && !opener.endsOthers) this.#ends.set(opener, tag.end);
  }

  /** The end of the tag that closes this one, if all tags between them are in pairs and it ends no other element. */
  endOf(tag: Tag): number | undefined {
    return this.#ends.get(tag);
  }

  isEverClosed(name: string): boolean {
    return this.#closedNames.has(name);
  }
}
