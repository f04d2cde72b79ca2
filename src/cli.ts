#!/usr/bin/env node
const args = process.argv.slice(2);

// An agent waits for the hook at every step, so the hook loads nothing that the other commands need.
if (args[0] === "hook" && args[1] === "run" && !args.includes("--help") && !args.includes("-h")) {
  void import("./cli/hooks/run").then(({ runHook }) => runHook(args));
} else {
  void import("./cli/program").then(({ main }) => main(process.argv));
}
