// False alarms on ordinary text. With --list it prints every finding of MEDIUM or above.
import { readFileSync } from "node:fs";
import path from "node:path";
import { pathToFileURL } from "node:url";
import { scanText } from "../../src/detect/detect";
import { rank } from "../../src/detect/result";
import { debianFiles, filesIn, manualPages, packagePath, translatedMessages } from "./corpora.mjs";
import { table } from "./measure.mjs";

const { hasConfusables } = await import(pathToFileURL(packagePath("anti-trojan-source/src/main.js")).href);
const emojiTest = path.join(debianFiles(), "unicode/emoji/emoji-test.txt");
const read = (files) => files.map((file) => [file, readFileSync(file, "utf8")]);
const emoji = [...readFileSync(emojiTest, "utf8").matchAll(/^([\dA-F ]+?) *; fully-qualified/gm)].map(([, points]) => [
  "emoji.md",
  `Go ${String.fromCodePoint(...points.split(" ").map((hex) => parseInt(hex, 16)))}!`,
]);

function measure(texts) {
  const counts = [texts.length, 0, 0, 0, 0];
  for (const [file, text] of texts) {
    const { threats } = scanText(text, { path: file });
    const worst = Math.max(-1, ...threats.map(({ severity }) => rank(severity)));
    [worst >= 0, worst >= 1, worst >= 2, hasConfusables({ sourceText: text })].forEach(
      (flagged, i) => (counts[i + 1] += Number(flagged)),
    );
    for (const { loc, severity, ruleId, message } of process.argv.includes("--list") ? threats : []) {
      if (severity !== "LOW") console.log(`${file}:${loc.line} ${ruleId} ${message}`);
    }
  }
  return counts;
}

const rows = Object.entries({
  "date-fns 4.1.0": filesIn(packagePath("date-fns")),
  "emojibase-data 16": filesIn(packagePath("emojibase-data")),
  "TypeScript 5.9.3, translated messages": translatedMessages(),
  "emoji-test.txt": [emojiTest],
  "Manual pages (de, el, ja, ru, uk, zh)": filesIn(manualPages()),
  "@mui/icons-material 6.5.0": filesIn(packagePath("@mui/icons-material")),
}).map(([name, files]) => [name, ...measure(read(files))]);
rows.push(["All files", ...[1, 2, 3, 4, 5].map((column) => rows.reduce((sum, row) => sum + row[column], 0))]);
rows.push(["Each standard emoji alone", ...measure(emoji)]);
table(
  "Files flagged",
  ["Text", "Files", "Any finding", "MEDIUM or above", "HIGH or above", "anti-trojan-source"],
  rows,
);
