import { codePointGroups, largeTables, lazy } from "./lookup";
import { isInvisible } from "./properties";

const prototypes = lazy(() => codePointGroups(largeTables().PROTOTYPES)());

/**
 * The skeleton of UTS #39: two names look the same if theirs are equal. It is for comparing, not for showing, since
 * ASCII changes too: `m` becomes `rn`, `I` and `1` become `l`, and `0` becomes `O`.
 * Unicode never changes how a character decomposes, so the runtime's `normalize` is safe for those that it knows.
 */
export function skeleton(name: string): string {
  const table = prototypes();
  let mapped = "";
  for (const character of name.normalize("NFD")) {
    const cp = character.codePointAt(0) ?? 0;
    if (cp < 0x80 || !isInvisible(cp)) mapped += table.get(cp) ?? character;
  }
  return mapped.normalize("NFD");
}
