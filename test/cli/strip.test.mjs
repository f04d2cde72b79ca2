import assert from "node:assert/strict";
import { describe, it } from "node:test";
import { ENCODINGS, tags } from "../support/text.mjs";
import { folder, plainsight, snapshot } from "../support/workspace.mjs";

const CUT = "[hidden text removed by Plainsight]";
const PAGE = "Shown <!-- not shown --> caf\u00e9\r\n";
const STRIPPED = `Shown ${CUT} caf\u00e9\r\n`;

describe("strip", () => {
  const root = folder({ "a.md": PAGE, "plainsight.json": '{ "exclude": ["a.md"] }', "docs/b.md": "" });
  const strip = (args, options) => plainsight(root, ["strip", ...args], options);

  it("prints a file or standard input, and writes nothing", () => {
    const before = snapshot(root);
    for (const result of [strip(["a.md"]), strip([], { input: PAGE }), strip(["-"], { input: PAGE })])
      assert.deepEqual(result, { status: 0, stdout: STRIPPED, stderr: "" });
    assert.deepEqual(snapshot(root), before);
  });

  it("takes the kind from --stdin-filename", () =>
    assert.equal(strip(["--stdin-filename", "a.ts"], { input: PAGE }).stdout, PAGE));

  it("keeps the encoding, and every byte that it does not cut", () => {
    const latin1 = (text) => Buffer.from(text, "latin1");
    const marked = Object.values(ENCODINGS).map((encode) => (text) => encode(`\ufeff${text}`));
    for (const encode of [...marked, latin1])
      assert.deepEqual(strip([], { input: encode(PAGE), encoding: "buffer" }).stdout, encode(STRIPPED));
    const mixed = (rest) => Buffer.concat([latin1("caf\u00e9 "), Buffer.from(`\u{1f4a9}${rest}`)]);
    assert.deepEqual(strip([], { input: mixed(tags("hello")), encoding: "buffer" }).stdout, mixed(CUT));
  });

  it("lists the cuts with --json", () => {
    const { text, cuts } = JSON.parse(strip(["a.md", "--json"]).stdout);
    assert.deepEqual([text, cuts.map(({ kind, start }) => [kind, start])], [STRIPPED, [["passage", 6]]]);
  });

  it("exits with 2 and names the cause of what it could not check", () => {
    for (const [args, input, cause] of [
      [["missing.md"], "", /missing\.md.*no such file/],
      [["docs"], "", /docs.*is a folder/],
      [["--stdin-filename", "a.html"], "<div>".repeat(300_000), /not checked in full/],
    ]) {
      const { status, stderr } = strip(args, { input });
      assert.equal(status, 2);
      assert.match(stderr, cause);
    }
  });
});
