// Runs programs side by side, and shows the output of each in one piece.
import { spawn } from "node:child_process";
import { ROOT } from "./run.mjs";

const began = performance.now();
const seconds = (since) => `${((performance.now() - since) / 1000).toFixed(0)} s`;
const ended = [];

/**
 * Runs Node with these arguments, and resolves to whether it succeeded.
 * @param options.live Show the output as it comes. That suits a stage which runs alone.
 */
export function stage(name, args, { live = false } = {}) {
  const start = performance.now();
  const child = spawn(process.execPath, args, {
    cwd: ROOT,
    stdio: ["ignore", ...Array(2).fill(live ? "inherit" : "pipe")],
  });
  const output = [];
  for (const stream of [child.stdout, child.stderr]) stream?.on("data", (data) => output.push(data));
  return new Promise((resolve) =>
    child.on("close", (code) => {
      const line = `${name}: ${code === 0 ? "passed" : "FAILED"} in ${seconds(start)}`;
      ended.push(line);
      process.stdout.write(Buffer.concat([...output, Buffer.from(`== ${line}\n\n`)]));
      if (code !== 0) process.exitCode = 1;
      resolve(code === 0);
    }),
  );
}

export function summary() {
  return [...ended, `All together: ${seconds(began)}`].join("\n");
}
