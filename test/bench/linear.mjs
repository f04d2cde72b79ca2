// Ten times a hostile input should take about ten times as long, and under a microsecond a character.
// It prints the worst rows; `--all` prints each, and `--only=WORDS` picks some.
import { fileInfo } from "../../src/detect/file-class";
import { detect } from "../../src/detect/detect";
import { decode } from "../../src/encoding";
import { hostileInputs } from "./hostile-inputs.mjs";
import { compare, table, times } from "./measure.mjs";

const SMALL = 200_000;
const LARGE = 10 * SMALL;
const WORST = 6;
const only = new RegExp(process.argv.find((arg) => arg.startsWith("--only="))?.slice(7) ?? "", "i");

const rows = (await hostileInputs())
  .filter(({ name }) => only.test(name))
  .map(({ name, path, text }) => {
    const scan = (length) => {
      const bytes = Buffer.from(text(length));
      return () => detect(decode(bytes, true).text, fileInfo(path));
    };
    const measure = (rounds) => ({ name, measure, ...compare({ small: scan(SMALL), large: scan(LARGE) }, rounds) });
    return measure(1);
  })
  .sort((a, b) => b.large - a.large)
  // One round finds the slowest, and three more measure them.
  .map((row, place) => (place < 2 * WORST ? row.measure(3) : row))
  .sort((a, b) => b.large - a.large);
const steepest = Math.max(...rows.map(({ small, large }) => large / small));
table(
  `Hostile input: ${rows.length} kinds, which grow by at most ${times(steepest)}`,
  ["Input", "For each character", "Ten times the input"],
  rows
    .slice(0, process.argv.includes("--all") ? Infinity : WORST)
    .map(({ name, small, large }) => [name, `${((1000 * large) / LARGE).toFixed(2)} \u00b5s`, times(large / small)]),
);
