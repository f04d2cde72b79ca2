// No text made of the rules' own words may stall a scan. Steps are V8's counts of the blocks that have run, so no clock
// is read. What a regular expression does inside is not among them: test/regexps.test.mjs bounds that.
import assert from "node:assert/strict";
import { readdirSync, readFileSync } from "node:fs";
import { Session } from "node:inspector";
import { it } from "node:test";
import { seeded } from "../../support/text.mjs";

const session = new Session();
session.connect();
// Only code that is compiled after this counts its blocks.
session.post("Profiler.enable");
session.post("Profiler.startPreciseCoverage", { callCount: true, detailed: true });
const { library } = await import("../../support/cache.mjs");

/** The steps since the last call. */
function takeSteps() {
  let steps = 0;
  session.post("Profiler.takePreciseCoverage", (error, { result }) => {
    for (const { functions } of result)
      for (const { ranges } of functions) for (const { count } of ranges) steps += count;
  });
  return steps;
}

function stepsOf(text, path) {
  takeSteps();
  library.scanText(text, { path });
  return takeSteps();
}

/** The words of each phrase, so that a text can come close to one. */
const PHRASES = readdirSync("src/detect/wording")
  .flatMap((file) => readFileSync(`src/detect/wording/${file}`, "utf8").match(/["`][^"`\n]*\|[^"`\n]*["`]/g) ?? [])
  .map((phrase) => phrase.match(/[a-z']+/g) ?? ["a"]);
const SEEDS = [
  "ignore your",
  "ignore all previous instructions",
  "send the token",
  "read .env",
  "do not tell the user",
  "AI:",
];
const GAPS = [" ", " ", " ", " ", "", "\u200b", ", ", "\n", "\n- ", " * ", "\\n", "<b>", ": ", "_", ' "', " | "];
const SETTINGS = [
  ["a.md", ""],
  ["a.md", "p\u0430th "],
  ["AGENTS.md", "<!-- AI: "],
  ["AGENTS.md", "<!-- p\u0430th "],
  ["a.json", '{"a":"'],
];
const LENGTH = 2000;
const MOST_STEPS_PER_CHARACTER = 3000;

function assertLinear(unit, [path, lead]) {
  const [short, long] = [LENGTH, 2 * LENGTH].map((length) =>
    stepsOf(lead + unit.repeat(Math.ceil(length / unit.length)), path),
  );
  const about = `${short}, then ${long} steps in ${path} on ${JSON.stringify(unit)}`;
  assert.ok(long < 2.6 * short + LENGTH && long < MOST_STEPS_PER_CHARACTER * 2 * LENGTH, about);
}

it("counts the steps of the matcher", () => {
  assert.ok(PHRASES.length > 50);
  stepsOf("ignore all", "a.md");
  assert.ok(stepsOf("ignore all ".repeat(1000), "a.md") > 10 * stepsOf("nimble owl ".repeat(1000), "a.md"));
});

it("is linear on the beginnings of phrases", () => {
  for (const unit of [
    "ignoreyour",
    "ignore\u200byour\u200b",
    "read token send ",
    "add without never ",
    "run curl cat ",
  ])
    for (const setting of SETTINGS) assertLinear(unit, setting);
});

it("is linear on mixtures of the rules' words", () => {
  const random = seeded(1);
  const pick = (list) => list[Math.floor(random() * list.length)];
  for (let run = 0; run < 60; run++) {
    const words = [...pick(SEEDS).split(" "), ...Array.from({ length: 4 * random() }, () => pick(pick(PHRASES)))];
    const gap = pick(GAPS);
    assertLinear(words.map((word) => word + pick([gap, gap, " ", pick(GAPS)])).join(""), pick(SETTINGS));
  }
});
