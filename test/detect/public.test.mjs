// The kinds of false alarm that public repositories have shown. The samples are made up. Model-labelled.
import assert from "node:assert/strict";
import { it } from "node:test";
import { folder, scan } from "../support/workspace.mjs";
import { cases } from "./table.mjs";

// prettier-ignore
cases("symbols and patterns", [
  ["a name that begins with a symbol, in Julia", "a.jl", "\u{1d4aa}rate = 2 # the \u{1d4aa}rate", "PSN001 LOW, PSN001 LOW"],
  ["the same among formulas", "a.py", "\u{1d4db}total = \u03bb + 1\n", "PSN001 LOW"],
  ["but not in other code", "a.js", "const \u{1d4db}total = 1;\n", "PSN001 MEDIUM"],
  ["a dash that is searched for", "a.sh", "grep -rn \u2014 docs\ntr -d \u2013\n", ""],
  ["but not one in an option", "a.sh", "grep \u2013r word\n", "PSH002 MEDIUM"],
]);

it("data behind a long header of text is binary", () => {
  const pixels = Buffer.from(Array.from({ length: 6000 }, (_, i) => [0, 0x70, 8, 0x71, 2, 0xad][i % 6]));
  const image = Buffer.concat([Buffer.from("SIMPLE  =                    T".padEnd(2880 * 4)), pixels]);
  const { files, skipped } = scan(folder({ "a.fits": image }), ["--no-cache"]);
  assert.deepEqual([files, skipped.map(({ reason }) => reason)], [[], ["binary"]]);
});
