// All rules on one thread, on text that is in memory already. Words after `--only=` pick kinds.
import { pathToFileURL } from "node:url";
import { library } from "../support/cache.mjs";
import { packagePath } from "./corpora.mjs";
import { KINDS } from "./kinds.mjs";
import { compare, table, times } from "./measure.mjs";

const { hasConfusables } = await import(pathToFileURL(packagePath("anti-trojan-source/src/main.js")).href);
const only = new RegExp(process.argv.find((arg) => arg.startsWith("--only="))?.slice(7) ?? "", "i");

const rows = Object.entries(KINDS)
  .filter(([name]) => only.test(name))
  .map(([name, [target, load]]) => {
    // The peer's quicker mode says only yes or no, and stops at the first hit. It reads these files to their end.
    const texts = load().filter(([, sourceText]) => !hasConfusables({ sourceText }));
    const bytes = texts.reduce((sum, [, text]) => sum + Buffer.byteLength(text), 0);
    const { ours, theirs } = compare(
      {
        ours: () => texts.forEach(([path, text]) => library.scanText(text, { path })),
        theirs: () => texts.forEach(([, sourceText]) => hasConfusables({ sourceText })),
      },
      // A small corpus needs more rounds before either is compiled.
      Math.max(7, Math.ceil(15e6 / bytes)),
    );
    const speed = (time) => `${(bytes / 2 ** 20 / (time / 1000)).toFixed(0)} MB/s`;
    const size = `${(bytes / 2 ** 20).toFixed(1)} MB`;
    return [name, texts.length, size, speed(ours), speed(theirs), times(theirs / ours), `${target}\u00d7`];
  });
table("Rules alone", ["Text", "Files", "Size", "Plainsight", "anti-trojan-source", "Ratio", "Target"], rows);
