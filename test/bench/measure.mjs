import { spawnSync } from "node:child_process";
import { rmSync } from "node:fs";
import path from "node:path";
import { ROOT } from "../../scripts/lib/run.mjs";

export const CLI = path.join(ROOT, "dist/cli.js");

// Benchmarks never touch the user's own key.
process.env.PLAINSIGHT_CACHE_KEY = "benchmark";
// Node parses these certificates on every start, which has nothing to do with a scan.
delete process.env.NODE_EXTRA_CA_CERTS;

export const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];
export const ms = (value) => `${value.toFixed(value < 10 ? 1 : 0)} ms`;
export const times = (ratio) => `${ratio.toFixed(ratio < 10 ? 2 : 0)}\u00d7`;
export const megabytes = (bytes) => `${(bytes / 2 ** 20).toFixed(0)} MB`;

export function timed(work) {
  const start = performance.now();
  work();
  return performance.now() - start;
}

/** Runs a whole process. Exit code 1 means findings, or for ripgrep none. */
export function execute(command, args, cwd) {
  const result = spawnSync(command, args, {
    cwd,
    encoding: "utf8",
    maxBuffer: 2 ** 28,
    stdio: ["ignore", "pipe", "pipe"],
  });
  if (result.status !== 0 && result.status !== 1)
    throw new Error(`${command} ${args.join(" ")} failed: ${result.error ?? result.stderr}`);
  return result;
}

export const plainsight = (root, ...args) => execute(process.execPath, [CLI, "--root", root, ...args], root);

export const dropCache = (root) => rmSync(path.join(root, ".promptshield"), { recursive: true, force: true });

/** The peak resident memory of a scan, in bytes. */
export function peakMemory(root) {
  const report = "data:text/javascript,process.on('exit',()=>console.error('peak',process.resourceUsage().maxRSS))";
  const { stderr } = execute(process.execPath, ["--import", report, CLI, "--root", root, "scan"], root);
  return Number(/peak (\d+)\s*$/.exec(stderr)[1]) * 1024;
}

/** The median time of each task. They take turns, so that a busy moment hurts all alike. `[before, task]` times only the task. */
export function compare(tasks, rounds) {
  const samples = Object.fromEntries(Object.keys(tasks).map((name) => [name, []]));
  for (let round = 0; round < rounds; round++) {
    for (const [name, task] of Object.entries(tasks)) {
      const [before, work] = Array.isArray(task) ? task : [undefined, task];
      before?.();
      samples[name].push(timed(work));
    }
  }
  return Object.fromEntries(Object.entries(samples).map(([name, values]) => [name, median(values)]));
}

export function table(title, header, rows) {
  const line = (cells) =>
    `| ${cells.map((cell) => (typeof cell === "number" ? cell.toLocaleString("en") : cell)).join(" | ")} |`;
  console.log([`\n${title}\n`, line(header), line(header.map(() => "---")), ...rows.map(line)].join("\n"));
}
