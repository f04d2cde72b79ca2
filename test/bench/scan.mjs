// Whole processes side by side: Node's floor, ripgrep, and cold, warm and uncached scans.
import { readdirSync, statSync } from "node:fs";
import path from "node:path";
import { installPrograms } from "../../scripts/lib/install.mjs";
import { ROOT } from "../../scripts/lib/run.mjs";
import { copyOf, filesIn, multilingualMarkdown, shortPages } from "./corpora.mjs";
import { againstPeer } from "./kinds.mjs";
import { compare, dropCache, execute, megabytes, ms, peakMemory, plainsight, table, times } from "./measure.mjs";

const INVISIBLE = String.raw`[\x{200B}-\x{200F}\x{202A}-\x{202E}\x{2066}-\x{2069}\x{E0000}-\x{E007F}]`;
const FLOOR = path.join(ROOT, "test/bench/floor.cjs");
const ROUNDS = 11;

installPrograms({ rg: "ripgrep" });
const trees = {
  "@mui/icons-material": copyOf("@mui/icons-material"),
  "Multilingual Markdown": multilingualMarkdown(),
  "Short pages": shortPages(),
  "date-fns": copyOf("date-fns"),
};
const bytesOf = (files) => files.reduce((sum, file) => sum + statSync(file).size, 0);

const columns = Object.values(trees).map((root) => {
  const files = filesIn(root);
  const { rg, reading, stating, cold, warm, uncached } = compare(
    {
      rg: () => execute("rg", ["--hidden", "-c", INVISIBLE, "."], root),
      reading: () => execute(process.execPath, [FLOOR, "read"], root),
      stating: () => execute(process.execPath, [FLOOR, "stat"], root),
      cold: [() => dropCache(root), () => plainsight(root, "scan")],
      warm: () => plainsight(root, "scan"),
      uncached: () => plainsight(root, "scan", "--no-cache"),
    },
    ROUNDS,
  );
  const cache = path.join(root, ".promptshield");
  const cacheBytes = bytesOf(readdirSync(cache, { recursive: true }).map((name) => path.join(cache, name)));
  const warmMemory = peakMemory(root);
  dropCache(root);
  return {
    Files: files.length,
    Size: megabytes(bytesOf(files)),
    ripgrep: ms(rg),
    "Node: walk, read, hash": ms(reading),
    "Node: walk, `lstat`": ms(stating),
    "Cold scan": ms(cold),
    "Warm scan": ms(warm),
    "`--no-cache`": ms(uncached),
    "Cold against reading": times(cold / reading),
    "Warm against `lstat`": times(warm / stating),
    "Warm against ripgrep": times(warm / rg),
    "Cold against ripgrep": times(cold / rg),
    "Warm against `--no-cache`": times(warm / uncached),
    "Cache per file": `${Math.round(cacheBytes / files.length)} bytes`,
    "Peak memory, cold and warm": `${megabytes(peakMemory(root))}, ${megabytes(warmMemory)}`,
  };
});
table(
  "Whole workspaces",
  ["", ...Object.keys(trees)],
  Object.keys(columns[0]).map((row) => [row, ...columns.map((column) => column[row])]),
);

await againstPeer(/Base64/);

const tracked = trees["Multilingual Markdown"];
const warmScan = () => plainsight(tracked, "scan");
function withoutGit() {
  const { PATH } = process.env;
  process.env.PATH = "";
  warmScan();
  process.env.PATH = PATH;
}
const { asking, alone } = compare({ asking: warmScan, alone: withoutGit }, 21);
table("Asking git", ["Warm scan", "Without git", "Ratio"], [[ms(asking), ms(alone), times(asking / alone)]]);

// One file by its name, in a large workspace that has a cache.
const small = (root, file) => {
  plainsight(root, "scan");
  const { bare, hit, fresh } = compare(
    {
      bare: () => execute(process.execPath, ["-e", "0"], root),
      hit: () => plainsight(root, "scan", file),
      fresh: () => plainsight(root, "scan", "--no-cache", file),
    },
    41,
  );
  return [ms(bare), ms(hit), times(hit / bare), ms(fresh), times(fresh / bare)];
};
table(
  "One small file",
  ["File", "`node -e 0`", "From the cache", "Ratio", "`--no-cache`", "Ratio"],
  [
    ["JavaScript", ...small(trees["date-fns"], "addDays.js")],
    ["Markdown beyond ASCII", ...small(tracked, "docs/0/part-0/page-13.md")],
  ],
);
