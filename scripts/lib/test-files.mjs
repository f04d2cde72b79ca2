import { readdirSync } from "node:fs";
import path from "node:path";
import { ROOT } from "./run.mjs";

/** The test files whose paths contain one of the words, or all of them. */
export function testFiles(words) {
  const files = readdirSync(path.join(ROOT, "test"), { recursive: true })
    .map((file) => `test/${file.replaceAll("\\", "/")}`)
    .filter((file) => file.endsWith(".test.mjs") && (words.length === 0 || words.some((word) => file.includes(word))))
    .sort();
  if (files.length === 0) {
    console.error(`No test file matches ${words.join(" ")}`);
    process.exit(2);
  }
  const editor = files.filter((file) => file.startsWith("test/editor/"));
  return { editor, unit: files.filter((file) => !editor.includes(file)) };
}
