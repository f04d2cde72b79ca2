// No regular expression in the product may take more than linear time, by recheck's analysis.
import assert from "node:assert/strict";
import { createHash } from "node:crypto";
import { existsSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { availableParallelism } from "node:os";
import { it } from "node:test";
import { CACHE } from "../scripts/lib/run.mjs";
import { hostileInputs } from "./bench/hostile-inputs.mjs";
import { faultOf } from "./support/linearity.mjs";
import { regexpsOfProduct } from "./support/regexps.mjs";

/** The modules that make expressions only of a user's or an agent's own patterns, which no check can know beforehand. */
const FROM_INPUT = ["src/workspace/ignore/ignore-chain.ts", "src/guard/check/searches.ts"];

const checker = ["test/support/linearity.mjs", "node_modules/recheck/package.json"].map((file) => readFileSync(file));
/** What this very check has passed before, so that a second run takes seconds. */
const PROVEN = `${CACHE}/linear-${createHash("sha256").update(Buffer.concat(checker)).digest("hex").slice(0, 12)}.json`;

async function exercise({ scanText }) {
  for (const file of readdirSync("test/detect/cases"))
    for (const { path, text } of JSON.parse(readFileSync(`test/detect/cases/${file}`, "utf8")).cases)
      scanText(text, { path });
  for (const { path, text } of await hostileInputs()) scanText(text(1000), { path });
}

const { regexps, unreached } = await regexpsOfProduct(["src/detect/detect.ts"], exercise);

it("the check fails what is quadratic, exponential or a product of counts", async () => {
  const slow = [" +$", "^(?:a|ab|b)*$", String.raw`\w+(?=!)`, "(?:[a-z]{1,16} {0,200}){1,5}!"];
  for (const source of slow) assert.match((await faultOf(source, "")) ?? "safe", /^is /, source);
  assert.equal(await faultOf("(?<! ) +$", ""), undefined);
});

it("every generated expression has been made", () => {
  assert.deepEqual(
    unreached.filter((place) => !FROM_INPUT.includes(place.split(":")[0])),
    [],
    "Make `exercise` reach these",
  );
});

it("every expression is linear", async () => {
  assert.ok(regexps.length > 500);
  const proven = new Set(existsSync(PROVEN) ? JSON.parse(readFileSync(PROVEN, "utf8")) : []);
  const waiting = regexps.values();
  const faults = [];
  const work = async () => {
    for (const { place, source, flags } of waiting) {
      const fault = proven.has(`/${source}/${flags}`) ? undefined : await faultOf(source, flags);
      if (!fault) proven.add(`/${source}/${flags}`);
      if (fault) faults.push(`${place}: /${source.slice(0, 200)}/ ${fault}`);
    }
  };
  await Promise.all(Array.from({ length: Math.min(availableParallelism(), 4) }, work));
  writeFileSync(PROVEN, JSON.stringify([...proven]));
  assert.equal(faults.length, 0, `\n${faults.sort().join("\n")}`);
});
