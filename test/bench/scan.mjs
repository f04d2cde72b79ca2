// Whole processes side by side: ripgrep, and cold, warm and uncached scans.
import { readdirSync, statSync } from "node:fs";
import path from "node:path";
import { installPrograms } from "../../scripts/lib/install.mjs";
import { copyOf, filesIn, multilingualMarkdown, packagePath } from "./corpora.mjs";
import { compare, dropCache, execute, megabytes, ms, peakMemory, plainsight, table, timed, times } from "./measure.mjs";

const INVISIBLE = String.raw`[\x{200B}-\x{200F}\x{202A}-\x{202E}\x{2066}-\x{2069}\x{E0000}-\x{E007F}]`;
const ROUNDS = 11;

installPrograms({ rg: "ripgrep" });
const peer = packagePath("anti-trojan-source/bin/anti-trojan-source.js");
const trees = {
  "@mui/icons-material": copyOf("@mui/icons-material"),
  "Multilingual Markdown": multilingualMarkdown(),
  "date-fns": copyOf("date-fns"),
};
const bytesOf = (files) => files.reduce((sum, file) => sum + statSync(file).size, 0);

const columns = Object.values(trees).map((root) => {
  const files = filesIn(root);
  const { rg, cold, warm, uncached } = compare(
    {
      rg: () => execute("rg", ["--hidden", "-c", INVISIBLE, "."], root),
      cold: [() => dropCache(root), () => plainsight(root, "scan")],
      warm: () => plainsight(root, "scan"),
      uncached: () => plainsight(root, "scan", "--no-cache"),
    },
    ROUNDS,
  );
  const other = timed(() => execute(process.execPath, [peer, "--files=**/*"], root));
  const cache = path.join(root, ".promptshield");
  const cacheBytes = bytesOf(readdirSync(cache, { recursive: true }).map((name) => path.join(cache, name)));
  const warmMemory = peakMemory(root);
  dropCache(root);
  return {
    Files: files.length,
    Size: megabytes(bytesOf(files)),
    ripgrep: ms(rg),
    "anti-trojan-source": ms(other),
    "Cold scan": ms(cold),
    "Warm scan": ms(warm),
    "`--no-cache`": ms(uncached),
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
