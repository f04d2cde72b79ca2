// The longest stall of the extension host, and the wait of a small save, in real VS Code.
// stall-host.cjs is the part inside it.
import path from "node:path";
import { installEditor, usesServer } from "../../scripts/lib/editor-server.mjs";
import { runInHost } from "../editor/support/in-host.mjs";
import { folder, read } from "../support/workspace.mjs";
import { copyOf } from "./corpora.mjs";
import { median, ms, table } from "./measure.mjs";

if (usesServer()) installEditor({ browser: true });
const base = folder({
  "all.code-workspace": JSON.stringify({
    folders: [{ path: copyOf("@mui/icons-material") }, { path: "large" }],
    // VS Code looks for links in the same host, which takes it 100 ms and more for 10 MB.
    settings: { "files.autoSave": "off", "editor.links": false },
  }),
  "hostile.md": "p\u0430th \u05d0\u200f @a <b\n".repeat(560_000),
  "large/small.js": "// Small.\n",
  "large/ascii.txt": "export const answer = 42; // a line of the usual length\n".repeat(190_000),
  "large/mixed.txt": `is\u200bAdmin\n${"Ordinary words: \u041f\u0440\u0438\u0432\u0435\u0442, \u4f60\u597d, and more of them here\n".repeat(180_000)}`,
});
await runInHost("test/bench/stall-host.cjs", path.join(base, "all.code-workspace"));
const { pauses, waits, saves } = JSON.parse(read(base, "stalls.json"));
const spread = (samples) => [ms(median(samples)), ms(Math.max(...samples))];
table(
  "Longest stall of the extension host",
  ["During", "Median of 5", "Worst"],
  Object.entries(pauses).map(([name, all]) => [name, ...spread(all)]),
);
table(
  "From saving a small file to its finding",
  ["Being scanned meanwhile", "Median of 5", "Worst", "After the editor's own save, median", "Worst"],
  Object.entries(waits).map(([name, all]) => [
    name,
    ...spread(all.map(({ whole }) => whole)),
    ...spread(all.map(({ afterSave }) => afterSave)),
  ]),
);
table(
  "The editor's own save of a small file, after another program has written 10 MB of hostile text",
  ["Plainsight", "Median of 15", "Worst"],
  Object.entries(saves).map(([name, all]) => [name, ...spread(all)]),
);
