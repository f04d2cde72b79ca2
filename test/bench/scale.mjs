// Ten times the files should take about ten times the time and memory.
import { smallFiles } from "./corpora.mjs";
import { compare, dropCache, megabytes, ms, peakMemory, plainsight, table, times } from "./measure.mjs";

const [few, many] = [10_000, 100_000].map(smallFiles).map((root) => {
  const scan = () => plainsight(root, "scan");
  const { cold, warm } = compare({ cold: [() => dropCache(root), scan], warm: scan }, 5);
  dropCache(root);
  return { cold, warm, memory: peakMemory(root) };
});
const row = (label, key, show) => [label, show(few[key]), show(many[key]), times(many[key] / few[key])];
table(
  "Ten times the files",
  ["", "10,000 files", "100,000 files", "Ratio"],
  [row("Cold scan", "cold", ms), row("Warm scan", "warm", ms), row("Peak memory, cold", "memory", megabytes)],
);
