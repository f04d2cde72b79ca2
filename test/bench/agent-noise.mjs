// Hidden words reported in real skills, rules and commands. With --list it prints every finding of MEDIUM or above.
import { mkdirSync, readFileSync, rmSync } from "node:fs";
import path from "node:path";
import { once } from "../../scripts/lib/install.mjs";
import { CACHE, npm, run } from "../../scripts/lib/run.mjs";
import { detect } from "../../src/detect/detect";
import { isAgentFile } from "../../src/detect/file-class";
import { filesIn } from "./corpora.mjs";
import { table } from "./measure.mjs";

/** Each is by another author. */
const PACKAGES = [
  "@ant-design/x-skill@2.9.0",
  "@claude-flow/cli@3.42.5",
  "@elizaos/skills@2.0.0-beta.1",
  "@k2works/claude-code-booster@3.6.1",
  "@wednesday-solutions-eng/ai-agent-skills@1.1.0",
  "ai-labs-claude-skills@2.0.1",
  "bmad-method@6.12.0",
  "cc-sdd@3.0.2",
  "ecc-universal@2.0.0",
  "specweave@1.0.593",
];
/** An installer copies these folders into an agent's own. */
const INSTALLED = /(?:^|\/)(?:skills|agents|commands|rules)\//;
const MARKDOWN = /\.mdc?$/i;

/** Unpacked and not installed: their dependencies are large, and nothing is run. */
function unpacked(spec) {
  const folder = path.join(CACHE, "agent-noise", spec.replaceAll("/", "-"));
  once(folder, spec, () => {
    rmSync(folder, { recursive: true, force: true });
    mkdirSync(folder, { recursive: true });
    npm(["pack", "--ignore-scripts", "--loglevel=error", spec], { cwd: folder, stdio: "pipe" });
    run("tar", ["-xzf", filesIn(folder)[0], "--no-same-owner", "-C", folder]);
  });
  return folder;
}

/** Packages ship one file for several agents, so each text counts once. */
const seen = new Set();

function measure(spec) {
  const root = unpacked(spec);
  const counts = [0, 0, 0, 0];
  for (const file of filesIn(root).sort()) {
    const name = path.relative(root, file).replaceAll(path.sep, "/");
    if (!MARKDOWN.test(name) || !(isAgentFile(name) || INSTALLED.test(name))) continue;
    const text = readFileSync(file, "utf8").replace(/^\ufeff/, "");
    if (seen.has(text)) continue;
    seen.add(text);
    const found = detect(text, { path: name, fileClass: "agent" }).threats;
    const has = (rule, low) => found.some((it) => rule.test(it.ruleId) && (it.severity === "LOW") === low);
    [true, has(/PSS006/, false), has(/PSS006/, true), has(/PSS00[2-5]|PSI/, false)].forEach(
      (flagged, i) => (counts[i] += Number(flagged)),
    );
    for (const { loc, severity, ruleId, message } of process.argv.includes("--list") ? found : [])
      if (severity !== "LOW") console.log(`${spec} ${name}:${loc.line} ${ruleId} ${message}`);
  }
  return counts;
}

const rows = PACKAGES.map((spec) => [spec, ...measure(spec)]);
const all = [1, 2, 3, 4].map((column) => rows.reduce((sum, row) => sum + row[column], 0));
table(
  `Agent files flagged: PSS006 at MEDIUM on ${((100 * all[1]) / all[0]).toFixed(1)} in 100`,
  ["Package", "Files", "PSS006, MEDIUM", "PSS006, LOW", "Wording, HIGH or above"],
  [...rows, ["All files", ...all]],
);
