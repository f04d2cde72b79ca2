import assert from "node:assert/strict";
import { test } from "node:test";
import fc from "fast-check";
import { parse } from "jsonc-parser";
import { AGENTS } from "../../src/guard/agents";
import { HOOK_COMMAND } from "../../src/guard/setup/program";
import { hookedEvents, needsRenewal, withHooks, withoutHooks, withoutInserted } from "../../src/guard/setup/settings";

const [claude] = AGENTS;
const hooksOf = (agent) => agent.hooks(HOOK_COMMAND, false);

function valueOf(text) {
  const errors = [];
  const value = parse(text, errors, { allowTrailingComma: true });
  assert.deepEqual(errors, [], text);
  return JSON.parse(JSON.stringify(value));
}

/** JSON with blanks, comments and trailing commas wherever they may stand. */
function scatter(value, gaps) {
  let used = 0;
  const gap = () => gaps[used++ % gaps.length].replace("#", `note${used}`);
  const list = (open, items, close) =>
    `${open}${gap()}${items.join(`${gap()},${gap()}`)}${items.length > 0 && used % 3 === 0 ? "," : ""}${gap()}${close}`;
  const write = (it) => {
    if (Array.isArray(it)) return list("[", it.map(write), "]");
    if (typeof it !== "object") return JSON.stringify(it);
    const members = Object.entries(it).map(([key, inner]) => `"${key}":${gap()}${write(inner)}`);
    return list("{", members, "}");
  };
  return write(value);
}

test("hooks go into any layout and come out again, and nothing else changes", () => {
  const theirs = fc.array(fc.constantFrom({ command: "lint // it" }, { hooks: [{ command: "a" }, { command: "b" }] }), {
    minLength: 1,
    maxLength: 2,
  });
  const events = fc.constantFrom("PreToolUse", "Stop", "postToolUse", "AfterTool", "UserPromptSubmit");
  const settings = fc.record(
    { model: fc.constant("x"), hooks: fc.dictionary(events, theirs, { minKeys: 1 }), env: fc.constant({}) },
    { requiredKeys: [] },
  );
  const gaps = fc.array(fc.constantFrom("", " ", "\n  ", "\r\n\t", " // #\n", "/* # */", "\n// #\r\n"), {
    minLength: 1,
  });
  const comments = (text) => text.match(/note\d+/g) ?? [];
  const property = fc.property(settings, gaps, fc.constantFrom(...AGENTS), (value, between, agent) => {
    const before = scatter(value, between);
    const { text, inserted } = withHooks(before, hooksOf(agent));
    const expected = valueOf(before);
    for (const { event, entry } of hooksOf(agent)) ((expected.hooks ??= {})[event] ??= []).push(entry);
    assert.deepEqual(valueOf(text), expected);
    assert.ok(!needsRenewal(text, hooksOf(agent)));
    assert.equal(withoutInserted(text, inserted), before);
    const removed = withoutHooks(text);
    assert.deepEqual(valueOf(removed), valueOf(before));
    assert.deepEqual(comments(removed), comments(before));
  });
  fc.assert(property, { seed: 14, numRuns: 500 });
});

test("hooks take the file's indentation and line endings, and a teammate's uninstall restores its bytes", () => {
  const value = { model: "x", hooks: { PreToolUse: [{ matcher: "Bash", hooks: [{ command: "lint" }] }] }, env: {} };
  for (const [indent, eol] of [
    ["  ", "\n"],
    ["    ", "\r\n"],
    ["\t", "\n"],
  ]) {
    const pretty = (it) => `${JSON.stringify(it, null, indent)}\n`.replaceAll("\n", eol);
    for (const before of [pretty(value), pretty({ model: "x" })]) {
      const { text } = withHooks(before, hooksOf(claude));
      assert.equal(text, pretty(JSON.parse(text)));
      assert.equal(withoutHooks(text), before);
    }
  }
});

test("a handler that somebody added to Plainsight's group stays", () => {
  const settings = JSON.parse(withHooks("", hooksOf(claude)).text);
  settings.hooks.PreToolUse[0].hooks.push({ type: "command", command: "audit" });
  const left = withoutHooks(JSON.stringify(settings));
  assert.deepEqual(hookedEvents(left), []);
  assert.deepEqual(JSON.parse(left), {
    hooks: { PreToolUse: [{ matcher: "*", hooks: [{ type: "command", command: "audit" }] }] },
  });
});
