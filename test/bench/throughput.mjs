// All rules on one thread, on text that is in memory already.
import { readFileSync } from "node:fs";
import { pathToFileURL } from "node:url";
import { scanText } from "../../src/detect/detect";
import { filesIn, multilingualMarkdown, packagePath } from "./corpora.mjs";
import { compare, table, times } from "./measure.mjs";

const { hasConfusables } = await import(pathToFileURL(packagePath("anti-trojan-source/src/main.js")).href);
const corpora = {
  "TypeScript's compiler": [packagePath("typescript/lib/typescript.js")],
  "@mui/icons-material": filesIn(packagePath("@mui/icons-material")),
  "date-fns, without locales": filesIn(packagePath("date-fns")).filter((file) => !/locale|\.map$/.test(file)),
  "Multilingual Markdown": filesIn(multilingualMarkdown()).filter((_, i) => i % 10 === 0),
};

const rows = Object.entries(corpora).map(([name, files]) => {
  const texts = files.map((path) => [path, readFileSync(path, "utf8")]);
  const bytes = texts.reduce((sum, [, text]) => sum + Buffer.byteLength(text), 0);
  const { ours, theirs } = compare(
    {
      ours: () => texts.forEach(([path, text]) => scanText(text, { path })),
      // Its quicker mode, which says only yes or no and stops at the first hit.
      theirs: () => texts.forEach(([, sourceText]) => hasConfusables({ sourceText })),
    },
    5,
  );
  const speed = (time) => `${(bytes / 2 ** 20 / (time / 1000)).toFixed(0)} MB/s`;
  return [name, speed(ours), speed(theirs), times(theirs / ours)];
});
table("Rules alone", ["Text", "Plainsight", "anti-trojan-source", "Ratio"], rows);
