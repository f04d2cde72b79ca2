// `npm run bench` runs every benchmark. `npm run bench -- noise` runs those named. Each prints Markdown tables.
import os from "node:os";
import { build } from "../esbuild.mjs";
import { compile } from "./lib/compile.mjs";
import { installDependencies } from "./lib/install.mjs";
import { run } from "./lib/run.mjs";

const ALL = ["scan", "throughput", "linear", "layouts", "scale", "noise", "agent-noise", "stall", "hooks", "vet"];
const [names, flags] = [false, true].map((flag) => process.argv.slice(2).filter((arg) => arg.startsWith("-") === flag));
const unknown = names.find((name) => !ALL.includes(name));
if (unknown) {
  console.error(`There is no benchmark "${unknown}". There are: ${ALL.join(", ")}.`);
  process.exit(2);
}

installDependencies();
await build();
console.log(`${os.availableParallelism()} cores (${os.cpus()[0]?.model}), ${os.type()}, Node ${process.version}`);
for (const file of await compile((names.length > 0 ? names : ALL).map((name) => `test/bench/${name}.mjs`))) {
  run(process.execPath, [file, ...flags]);
}
