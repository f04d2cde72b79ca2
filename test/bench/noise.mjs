// False alarms on ordinary text. `--list` prints the findings of MEDIUM or above, `--only=WORDS` picks some rows, and
// `--in=FOLDER` measures that folder instead.
import { readFileSync } from "node:fs";
import path from "node:path";
import { pathToFileURL } from "node:url";
import { gunzipSync } from "node:zlib";
import { scanText } from "../../src/detect/detect";
import { rank } from "../../src/detect/result";
import { decode } from "../../src/encoding";
import { debianFiles, filesIn, packagePath } from "./corpora.mjs";
import { table } from "./measure.mjs";
import { LANGUAGES, REPOSITORIES } from "./noise-corpora.mjs";

const { hasConfusables } = await import(pathToFileURL(packagePath("anti-trojan-source/src/main.js")).href);
const option = (name) =>
  process.argv.flatMap((arg) => (arg.startsWith(`--${name}=`) ? arg.slice(name.length + 3) : []));
const only = new RegExp(option("only")[0] ?? "", "i");
const HEADER = ["Text", "Files", "Any finding", "MEDIUM or above", "HIGH or above", "PSS006", "anti-trojan-source"];
const LISTED_PER_FILE = 3;

/** The text files, as a scan reads them. Debian compresses documents that a repository would hold as they are. */
function* read(files) {
  for (const file of files) {
    const bytes = readFileSync(file);
    const packed = /\.(?:txt|md|rst|html|el)\.gz$/.test(file) && bytes[0] === 0x1f;
    const { text, bom } = decode(packed ? gunzipSync(bytes) : bytes, false);
    if (text !== undefined) yield [packed ? file.slice(0, -3) : file, bom ? `\ufeff${text}` : text];
  }
}

function* eachEmoji() {
  const list = readFileSync(path.join(debianFiles(), "unicode/emoji/emoji-test.txt"), "utf8");
  for (const [, points] of list.matchAll(/^([\dA-F ]+?) *; fully-qualified/gm)) {
    yield ["emoji.md", `Go ${String.fromCodePoint(...points.split(" ").map((hex) => parseInt(hex, 16)))}!`];
  }
}

function measure(texts) {
  const counts = HEADER.slice(1).fill(0);
  for (const [file, text] of texts) {
    const { threats } = scanText(text, { path: file });
    const others = threats.filter(({ ruleId }) => ruleId !== "PSS006");
    const worst = Math.max(-1, ...others.map(({ severity }) => rank(severity)));
    const hasWords = others.length < threats.length;
    [true, worst >= 0, worst >= 1, worst >= 2, hasWords, hasConfusables({ sourceText: text })].forEach(
      (flagged, i) => (counts[i] += Number(flagged)),
    );
    const listed = process.argv.includes("--list") ? threats.filter(({ severity }) => severity !== "LOW") : [];
    for (const { loc, severity, ruleId, message } of listed.slice(0, LISTED_PER_FILE)) {
      console.log(`${file}:${loc.line}:${loc.column} ${severity} ${ruleId} ${message}`);
    }
  }
  return counts;
}

function report(title, corpora) {
  const rows = Object.entries(corpora)
    .filter(([name]) => only.test(name))
    .map(([name, files]) => [name, ...measure(read(files()))]);
  const sums = HEADER.slice(1).map((_, i) => rows.reduce((sum, row) => sum + row[i + 1], 0));
  if (rows.length > 0) table(title, HEADER, [...rows, ["All", ...sums]]);
}

if (option("in").length > 0) {
  report("Files flagged", Object.fromEntries(option("in").map((folder) => [folder, () => filesIn(folder)])));
} else {
  report("Files flagged in repositories", REPOSITORIES);
  report("Files flagged in text of many languages", LANGUAGES);
  if (only.test("emoji")) table("Emoji flagged", HEADER, [["Each standard emoji alone", ...measure(eachEmoji())]]);
}
