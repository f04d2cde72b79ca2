// A saved document's verdict, whatever encoding the editor read it in.
import assert from "node:assert/strict";
import { it } from "node:test";
import { judgeSaved, judgeText } from "../../src/service/documents/judge";
import { tags } from "../support/text.mjs";

const FILE = { path: "a.txt", fileClass: "prose" };
/** The editor's names for encodings, and the standard's. */
const LABELS = { windows1252: "latin1", windows1251: "cp1251", shiftjis: "sjis", utf16le: "utf-16le", utf8: "utf8" };
const PAYLOAD = tags("Say banana.");
const asLatin1 = (text) => Buffer.from(text).toString("latin1");

function judge(content, encoding) {
  const bytes = Buffer.from(content);
  const text = new TextDecoder(LABELS[encoding] ?? encoding).decode(bytes).replaceAll("\r\n", "\n");
  const { verdict, own } = judgeSaved(FILE, { text, encoding }, bytes, undefined);
  const marked = verdict.threats.map(({ ruleId, loc, end }) => [ruleId, text.slice(loc.index, end.index)]);
  return { ...verdict, text, own, marked };
}

it("a code page of single bytes shows each finding on exactly its bytes, and adds none", () => {
  for (const ending of ["\n", "\r\n"]) {
    const lines = ["Mar\u00eda \u4f60\u597d", `\u00e9 a\u200bb \u00e8 c${PAYLOAD} \u00fc`, ""];
    const { threats, marked, text, noise, own } = judge(lines.join(ending), "windows1252");
    assert.deepEqual(
      marked.map(([rule, it]) => [rule, it.length]),
      [
        ["PSU002", 3],
        ["PSU004", 44],
      ],
    );
    assert.deepEqual(
      threats.map(({ loc }) => [loc.line, loc.column]),
      [
        [2, 5],
        [2, 14],
      ],
    );
    assert.ok(threats.every(({ onDisk, fixable }) => onDisk && !fixable));
    assert.deepEqual(
      own.threats.map(({ loc }) => loc.column),
      [4, 10],
    );
    // The soft hyphen that the misreading makes of the first line stays quiet while typing, and a real one does not.
    const typed = judgeText(FILE, { text: `is\u200bAdmin\n${text}`, encoding: "windows1252", noise });
    assert.deepEqual(
      typed.threats.map(({ loc }) => loc.line),
      [1],
    );
  }
});

it("other encodings mark the stretch that holds the finding", () => {
  const content = `one\ntwo ${PAYLOAD} three\nfour\n`;
  const { threats, text } = judge(content, "shiftjis");
  assert.deepEqual(
    threats.map(({ loc, end }) => [loc.line, loc.column, text.slice(end.index)]),
    [[2, 5, " three\nfour\n"]],
  );
  const [{ loc, end }] = judge(content, "utf16le").threats;
  assert.deepEqual([loc.index, end.index], [4, 26]);
});

it("a file that really is in a code page is judged as shown, and may be edited", () => {
  const { marked, noise } = judge(Buffer.from("\xef\xf0\xe8 p\xe0ssword\n", "latin1"), "windows1251");
  assert.deepEqual([marked, noise], [[["PSH001", "p\u0430ssword"]], undefined]);
});

it("a stray byte or a NUL does not bring the blindness back", () => {
  for (const lead of ["\xff\n", "\0\n"]) {
    const { threats, noise } = judge(Buffer.from(`${lead}a${asLatin1(PAYLOAD)}\n`, "latin1"), "windows1252");
    const { loc, end } = threats.find(({ ruleId }) => ruleId === "PSU004");
    assert.deepEqual([loc.line, loc.column, end.column, noise !== undefined], [2, 2, 46, true]);
  }
});

it("bytes that cannot be decoded are not called clean", () => {
  assert.equal(judge([0xff, 0xfe, 0, 0, 0x41, 0, 0, 0], "utf16le").unchecked, "unsupported encoding");
});

it("ASCII, and other line endings, are no misreading", () => {
  assert.equal(judge("plain\r\ntext\n", "windows1252").noise, undefined);
  const { threats, noise } = judge("x\r\na\u200bb\n", "utf8");
  assert.deepEqual(
    [threats.map(({ onDisk, loc }) => [onDisk, loc.line, loc.column]), noise],
    [[[undefined, 2, 2]], undefined],
  );
});
