import assert from "node:assert/strict";
import { describe, it } from "node:test";
import { scanText } from "../../src/detect/detect";
import { fileInfo } from "../../src/detect/file-class";
import { fixText } from "../../src/detect/fix";
import { nameThreats } from "../../src/detect/file-names";
import { findings, quietOn, withFixes } from "./verdicts.mjs";

const { finds } = withFixes({ fileInfo, fixText });

finds("PSH003 HIGH", [
  [
    "a division slash",
    "a.md",
    "https://example.com\u2215a\u2215@example.org/",
    { unsafe: "https://example.com/a/@example.org/" },
  ],
  ["a fraction slash in a link", "a.md", "[a](https://example.com\u2044a.example.org)"],
  ["a slash in the path", "a.txt", "https://example.com/team\u2215tool/x"],
  ["a slash in a command", "a.sh", "curl https://example.com\u2215a@example.org\n"],
  ["katakana for a slash", "a.md", "https://example.com\u30cea.example.org"],
  ["a full-width slash amid Chinese", "a.md", "\u8bf7\u770bhttps://example.com\uff0fa@example.org"],
  ["a dot leader", "a.json", '"https://example\u2024com.example.org"'],
  ["a hyphen", "a.md", "https://my\u2010bank.example"],
  ["a host in Cyrillic", "a.md", "https://\u0435\u0445\u0440\u043e.com/a", { unsafe: "https://expo.com/a" }],
  [
    "the same amid Russian",
    "a.md",
    "\u041e\u0442\u043a\u0440\u043e\u0439\u0442\u0435 https://www.\u0435\u0445\u0440\u043e.com.",
  ],
  ["after a user", "a.js", 'get("ssh://git@\u0435\u0445\u0440\u043e.dev:22/a")'],
  ["without a scheme", "a.md", "Write to help@\u0435\u0445\u0440\u043e.com today."],
  ["one letter, in prose", "a.md", "https://ex\u0430mple.com", { safe: "https://example.com" }],
  ["one letter, in a string", "a.js", 'get("https://ex\u0430mple.com")', { unsafe: 'get("https://example.com")' }],
  ["one letter of the last label", "a.js", 'get("https://example.c\u03bfm")'],
  ["one letter under a Russian domain", "a.js", 'get("https://ex\u0430mple.ru")'],
  ["a Latin look-alike", "a.js", 'get("https://lo\u0261in.example")'],
  ["a dotless i", "a.js", 'get("https://g\u0131t.example")'],
  ["a Latin look-alike without a scheme", "a.js", 'get("lo\u0261in.com")'],
  ["a Latin small capital", "a.js", 'get("https://exam\u1d18le.com")'],
  ["after www", "a.md", "See www.\u0435\u0445\u0440\u043e.de."],
  ["a slash without a scheme", "a.md", "See example.com\u2215a@example.org"],
  ["an address within another", "a.md", "https://example.com/?to=https://\u0435\u0445\u0440\u043e.com"],
]);

quietOn("honest addresses", [
  [
    "Russian",
    "a.md",
    "https://\u043f\u0440\u0438\u043c\u0435\u0440.\u0440\u0444/ https://\u043f\u0440\u0438\u043c\u0435\u0440.com https://\u0441\u043e\u0440.\u0440\u0444 https://\u0441\u043e\u0440.ru",
  ],
  [
    "Greek, Chinese and Arabic",
    "a.md",
    "https://\u03c0\u03b1\u03c1\u03ac\u03b4\u03b5\u03b9\u03b3\u03bc\u03b1.gr https://\u4f8b\u5b50.com https://\u0645\u062b\u0627\u0644.com",
  ],
  ["accents", "a.md", "https://m\u00fcnchen.de https://k\u0131rm\u0131z\u0131.com.tr"],
  [
    "a path in another script",
    "a.md",
    "https://ru.example.org/wiki/\u0421\u043e\u0440 https://example.org/wiki/A\u2013B.html",
  ],
  [
    "Chinese punctuation",
    "a.md",
    "\u8bf7\u770bhttps://example.com\u3002Node.js\u4e5f\u53ef\u4ee5\uff0chttps://example.com\uff0fexample.org",
  ],
  [
    "a dash or an ellipsis after it",
    "a.md",
    "https://example.com\u2014Node.js, https://example.com\u2026 \u201chttps://example.com\u201d",
  ],
  [
    "a placeholder",
    "a.md",
    "http://\u0441\u0435\u0440\u0432\u0435\u0440:8080/ http://\u0438\u043c\u044f.\u0434\u043e\u043c\u0435\u043d/",
  ],
]);

describe("PSH004", () => {
  for (const [name, path, severity] of [
    ["an override", "report\u202etxt.js", "(HIGH|CRITICAL)"],
    ["a look-alike", "src/p\u0430ckage.json", "HIGH"],
    ["in a folder", "sr\u200bc/a.js", "HIGH"],
    ["with Windows' separators", "sr\u200bc\\a.js", "HIGH"],
    ["an ending wholly in look-alikes", "index.\u0458\u0455", "HIGH"],
    ["a stray character", "a.js\u200b", "LOW"],
    ["a false dot", "notes\u2024md.sh", "MEDIUM"],
    ["a terminal escape", "a\x1b[2Kb.js", "(MEDIUM|HIGH)"],
  ]) {
    it(name, () => assert.match(findings(path, "a\n").join(), new RegExp(`^PSH004 ${severity}$`)));
  }

  it("is quiet on honest names", () => {
    for (const path of [
      "\u043e\u0442\u0447\u0451\u0442.md",
      "\u0441\u043e\u0440/\u6587\u6863.txt",
      "cafe\u0301\u2019s menu.md",
      "Shot 9.41\u202fAM.txt",
      "\u2764\ufe0f.md",
    ]) {
      assert.deepEqual(findings(path, "a\n"), [], path);
    }
  });

  it("stands at the start, and is known by the name wherever that is", () => {
    const [[here], [there], [other]] = ["a/p\u0430y.js", "b/p\u0430y.js", "a/d\u0430y.js"].map((path) =>
      nameThreats(path),
    );
    assert.deepEqual(here.loc, { line: 1, column: 1, index: 0 });
    assert.equal(here.digest, there.digest);
    assert.notEqual(here.digest, other.digest);
  });

  it("keeps a message in a name out of the summary", () => {
    const hidden = String.fromCodePoint(...[..."kiwi"].map((letter) => 0xe0000 + letter.charCodeAt(0)));
    const [threat] = scanText("", { path: `a${hidden}.md` }).threats;
    assert.equal(threat.decodedPayload, "kiwi");
    assert.doesNotMatch(threat.summary, /kiwi|E006/);
  });
});
