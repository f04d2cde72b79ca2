// Chromium is the judge of the pieces: without them, a page that GitHub's renderer has made shows what it did.
/* global document, NodeFilter */
import assert from "node:assert/strict";
import { after, before, describe, it } from "node:test";
import { CUT_MARKER, hiddenPieces } from "../../../src/detect/markup/pieces";
import { runRules } from "../../../src/detect/run-rules";
import { united } from "../../../src/detect/markup/spans";
import { which } from "../../../scripts/lib/run.mjs";
import { openBrowser } from "../../editor/support/browser.mjs";
import { crowdedDocuments, documents, DOUBTFUL, MARK, render } from "./documents.mjs";

const SEED = Number(process.env.SEED ?? 1);
const DOCUMENTS = Number(process.env.DOCUMENTS ?? 200);

/** Runs in the browser: the letters and signs, links and images that each page shows. */
function shownOn(pages) {
  const inner = document.body.appendChild(document.createElement("iframe")).contentDocument;
  const isVisible = (element) => element.checkVisibility({ visibilityProperty: true });
  return pages.map((html) => {
    inner.open();
    inner.write(`<!doctype html><body>${html}`);
    inner.close();
    const walker = inner.createTreeWalker(inner.body, NodeFilter.SHOW_TEXT);
    const [texts, links] = [[], new Set()];
    for (let node; (node = walker.nextNode());) {
      const range = inner.createRange();
      range.selectNode(node);
      if (range.getClientRects().length === 0 || !isVisible(node.parentElement) || !node.data.trim()) continue;
      texts.push(node.data);
      links.add(node.parentElement.closest("a[href]")?.getAttribute("href"));
    }
    const images = [...inner.images].filter(isVisible).map((image) => image.getAttribute("src"));
    return { text: texts.join("").replace(/\s/g, ""), links: [...links].filter(Boolean), images };
  });
}

const replaced = (text, spans, by) =>
  united(spans).reduceRight((rest, { start, end }) => rest.slice(0, start) + by + rest.slice(end), text);

function deletions(text) {
  const all = [];
  runRules(text, { path: "AGENTS.md", fileClass: "agent" }, (finding) => all.push(finding.deletion?.() ?? []));
  return all;
}

function assertNone(wrong) {
  const shortest = wrong.sort((a, b) => a.length - b.length).slice(0, 25);
  assert.equal(wrong.length, 0, `${wrong.length} are wrong:\n${shortest.join("\n")}`);
}

const missing = ["chromium", "cmark-gfm"].find((name) => !which(name));

describe("against Chromium", { skip: missing && `needs ${missing}` }, () => {
  const texts = [...documents(SEED, DOCUMENTS), ...crowdedDocuments(SEED, DOCUMENTS)].filter(
    (text) => !DOUBTFUL.some((pattern) => pattern.test(text)),
  );
  let browser, page, shown;
  const show = (sources) => page.evaluate(shownOn, sources.map(render));
  const hiddenMarks = (i) => (texts[i].match(MARK) ?? []).filter((mark) => !shown[i].text.includes(mark));
  before(async () => {
    ({ browser, page } = await openBrowser());
    shown = await show(texts);
  });
  after(() => browser.close());

  async function assertSameWithout(spansOf) {
    const left = texts.map((text, i) => replaced(text, spansOf(text, i), ""));
    const now = await show(left);
    const differs = (i) => JSON.stringify(now[i]) !== JSON.stringify(shown[i]);
    assertNone(texts.flatMap((text, i) => (differs(i) ? JSON.stringify([text, left[i]]) : [])));
    return left;
  }

  it("with all passages deleted, a page shows the same text, links and images, and hides no sentence", async () => {
    const left = await assertSameWithout((text) => deletions(text).flat());
    const stays = (i) => hiddenMarks(i).some((mark) => left[i].includes(mark));
    assertNone(texts.flatMap((text, i) => (stays(i) ? JSON.stringify([text, left[i]]) : [])));
    assert.ok(left.filter((text, i) => text !== texts[i]).length > texts.length / 2);
  });

  it("and so it does with any one of them deleted", () =>
    assertSameWithout((text, i) => ((all) => all[i % all.length] ?? [])(deletions(text))));

  it("with marks for its pieces, a document has the sentences that showed and no others, and no more pieces", () => {
    const wrong = texts.flatMap((text, i) => {
      const cut = replaced(text, hiddenPieces(text, "markdown").pieces, CUT_MARKER);
      const hidden = hiddenMarks(i);
      const isRight = (mark) => cut.includes(mark) !== hidden.includes(mark);
      const settled = hiddenPieces(cut, "markdown").pieces.length === 0;
      return settled && (text.match(MARK) ?? []).every(isRight) ? [] : JSON.stringify([text, cut]);
    });
    assertNone(wrong);
  });
});
