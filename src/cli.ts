#!/usr/bin/env node
// Each of the three is a file of its own in dist/, since start-up time counts.
import { useBytecode } from "./cli/bytecode";
import { plainScanOf } from "./cli/plain-flags";

const args = process.argv.slice(2);
const plain = plainScanOf(args);
useBytecode(__dirname, !args.includes("--untrusted") && !args.includes("--no-cache"));

if (args[0] === "hook" && args[1] === "run" && !args.includes("--help") && !args.includes("-h")) {
  void import("./guard/run").then(({ runHook }) => runHook(args));
} else if (plain) {
  void import("./cli/plain-scan").then(({ runPlainScan }) => runPlainScan(plain.paths, plain.flags));
} else {
  void import("./cli/grammar").then(({ runProgram }) => runProgram(process.argv));
}
