#!/usr/bin/env node
import { useBytecode } from "./cli/bytecode";

const args = process.argv.slice(2);
useBytecode(__dirname, !args.includes("--untrusted") && !args.includes("--no-cache"));

// A hook answers its agent whatever its arguments are, so the parser that rejects wrong ones must not see them.
if (args[0] === "hook" && args[1] === "run" && !args.includes("--help") && !args.includes("-h")) {
  void import("./guard/run").then(({ runHook }) => runHook(args));
} else {
  void import("./cli/grammar").then(({ runProgram }) => runProgram(process.argv));
}
