// The kinds of file that real repositories hold besides source code, each from real packages.
import { readFileSync } from "node:fs";
import path from "node:path";
import { pathToFileURL } from "node:url";
import { gunzipSync } from "node:zlib";
import { installPackages } from "../../scripts/lib/install.mjs";
import { ROOT } from "../../scripts/lib/run.mjs";
import { library } from "../support/cache.mjs";
import { seeded } from "../support/text.mjs";
import { compare, table, times } from "./measure.mjs";
import { debianFiles, filesIn, manualPages, multilingualMarkdown, packagePath } from "./corpora.mjs";

const PACKAGES = ["pdfmake@0.2.20", "wabt@1.0.37", "npm@6.14.18"];

const installed = (name) => path.join(installPackages("kinds", PACKAGES), name);
const read = (files) =>
  files.map((file) =>
    file.endsWith(".gz")
      ? [file.slice(0, -3), gunzipSync(readFileSync(file)).toString()]
      : [file, readFileSync(file, "utf8")],
  );
const matching = (folder, pattern) => read(filesIn(folder).filter((file) => pattern.test(file)));
/** As a workspace names them: the folders of this checkout say nothing about a file. */
const named = (texts, rename = (name) => name) =>
  texts.map(([file, text]) => [`src/${path.basename(path.dirname(file))}/${rename(path.basename(file))}`, text]);
const notebooks = (name, packages) =>
  named(matching(debianFiles(name, packages), /\.ipynb\.gz$/).filter(([, text]) => text.includes('"image/png"')));

/** A module of 4 MB, such as holds a packed font: noise, with a line of a licence in every 64 KB. */
function longBase64() {
  const random = seeded(3);
  const bytes = Buffer.from(Array.from({ length: 3 * 2 ** 20 }, () => random() * 256));
  for (let at = 1000; at < bytes.length; at += 2 ** 16)
    bytes.write("Copyright the authors. All rights are reserved.", at);
  return `export default "${bytes.toString("base64")}";\n`;
}

/** For each kind, a function that gives `[path, text]` pairs. */
const KINDS = {
  "TypeScript's compiler": () => named(read([packagePath("typescript/lib/typescript.js")])),
  "@mui/icons-material": () => named(matching(packagePath("@mui/icons-material"), /./)),
  "date-fns, without locales": () => named(matching(packagePath("date-fns"), /^(?!.*(?:locale|\.map$|\.md$|\.min\.))/)),
  "Fonts and WebAssembly in Base64": () => named(read(["pdfmake/build/vfs_fonts.js", "wabt/index.js"].map(installed))),
  "One Base64 string of random bytes, with a little text in it": () => [["src/data.js", longBase64()]],
  "Notebooks with PNG outputs": () => notebooks("analyses", ["python-statsmodels-doc", "python-xarray-doc"]),
  "Notebooks that show off markup": () => notebooks("notebooks", ["python-nbsphinx-doc", "python-nbconvert-doc"]),
  "Minified bundles": () =>
    named([installed("pdfmake/build"), packagePath("date-fns")].flatMap((it) => matching(it, /\.min\.js$/))),
  "Source maps": () =>
    named([installed("pdfmake/build"), packagePath("date-fns")].flatMap((it) => matching(it, /\.js\.map$/))),
  "Lock files": () =>
    named(
      read([
        path.join(ROOT, "package-lock.json"),
        installed("../package-lock.json"),
        packagePath("../package-lock.json"),
      ]),
    ),
  "Chinese and Japanese manual pages": () => named(matching(manualPages(), /\/(?:ja|zh_\w+)-[^/]*$/)),
  "Multilingual Markdown with comments and tags": () =>
    named(read(filesIn(multilingualMarkdown()).filter((_, i) => i % 10 === 0))),
  "READMEs with HTML, as agent files": () =>
    named(
      matching(installed(""), /readme\.md$/i).filter(([, text]) => /<!--|<(?:p|img|a|div)\b/.test(text)),
      () => "AGENTS.md",
    ),
};

/** Prints how fast the rules are on the kinds whose names match, on text that is in memory already. */
export async function againstPeer(only) {
  const { hasConfusables } = await import(pathToFileURL(packagePath("anti-trojan-source/src/main.js")).href);
  const rows = Object.entries(KINDS)
    .filter(([name]) => only.test(name))
    .map(([name, load]) => {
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
      return [name, texts.length, size, speed(ours), speed(theirs), times(theirs / ours)];
    });
  table("Rules alone", ["Text", "Files", "Size", "Plainsight", "anti-trojan-source", "Ratio"], rows);
}
