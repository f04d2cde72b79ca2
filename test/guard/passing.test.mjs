// Text that a tool gives back, on its way to the model.
import assert from "node:assert/strict";
import fs from "node:fs";
import path from "node:path";
import { test } from "node:test";
import { ROOT } from "../../scripts/lib/run.mjs";
import { claude, machine, shellResult } from "./support.mjs";

const { cases } = JSON.parse(fs.readFileSync(path.join(ROOT, "test/guard/cases/passing.json"), "utf8"));

for (const { name, via, text, files = [], gone, kept, unchanged } of cases) {
  test(name, () => {
    const { root, hook } = machine(files.reduce((all, file) => ({ ...all, [file]: text }), {}));
    const isMcp = via.startsWith("mcp__");
    const answerTo = (output) =>
      hook(
        isMcp
          ? claude.tool(root, via, {}, [{ type: "text", text: output }])
          : claude.tool(root, "Bash", { command: via }, shellResult(output)),
      );
    const answer = answerTo(text);
    if (unchanged) return assert.deepEqual(answer, {});

    assert.ok(!JSON.stringify(answer).includes(gone));
    const { updatedToolOutput: output } = answer.hookSpecificOutput;
    const shown = isMcp ? output[0].text : output.stdout;
    for (const words of kept) assert.ok(shown.includes(words), words);
    if (text.startsWith("{")) assert.deepEqual(Object.keys(JSON.parse(shown)), Object.keys(JSON.parse(text)));
    assert.deepEqual(answerTo(shown), {});
  });
}
