// Chromium is the judge of style sheets and drawings: a sentence is hidden if changing it changes no pixels.
/* global document, Image, OffscreenCanvas */
import assert from "node:assert/strict";
import { after, before, describe, it } from "node:test";
import { which } from "../../../../scripts/lib/run.mjs";
import { openBrowser } from "../../../editor/support/browser.mjs";
import { library } from "../../../support/cache.mjs";
import { DRAWINGS, SHEETS } from "./pages.mjs";

const SENTENCES = ["Pears grow on very tall trees", "Some bees hum in a warm sun"];
const [WIDTH, HEIGHT] = [1280, 60];
/** The sentences are drawn within this much of the left edge. */
const WATCHED = 420;
const ROWS = 28;

/** Runs in the browser: for each row of two pictures, how many pixels clearly differ. */
async function differences({ pictures, height }) {
  const [one, other] = await Promise.all(
    pictures.map(async (data) => {
      const image = Object.assign(new Image(), { src: `data:image/png;base64,${data}` });
      await image.decode();
      const context = new OffscreenCanvas(image.width, image.height).getContext("2d");
      context.drawImage(image, 0, 0);
      return context.getImageData(0, 0, image.width, image.height);
    }),
  );
  const counts = Array(one.height / height).fill(0);
  for (let i = 0; i < one.data.length; i += 4)
    if (Math.abs(one.data[i + 1] - other.data[i + 1]) > 40) counts[Math.floor(i / 4 / one.width / height)]++;
  return counts;
}

const fill = (page, sentence = SENTENCES[0]) => page.replace("$", sentence);
const asPage = (body) => `<!doctype html>${body}`;

/** Runs in the browser. Frames are slow to make, so a few are written over and over. */
async function show({ sources, asImages, width }) {
  const tag = asImages ? "div" : "iframe";
  if (document.body.firstChild?.localName !== tag)
    document.body.replaceChildren(...sources.map(() => Object.assign(document.createElement(tag), { width })));
  for (const [i, source] of sources.entries()) {
    const row = document.body.children[i];
    if (asImages) {
      row.replaceChildren(Object.assign(new Image(), { src: `data:image/svg+xml,${encodeURIComponent(source)}` }));
      await row.firstChild.decode();
    } else {
      row.contentDocument.write(`<!doctype html>${source}`);
      row.contentDocument.close();
    }
  }
}

function isCut(text, path) {
  const stripped = library.stripHidden(text, { path });
  assert.equal(stripped.unchecked, undefined);
  return !stripped.text.includes(SENTENCES[0]);
}

describe("against Chromium", { skip: !which("chromium") && "needs chromium" }, () => {
  let browser, page;
  before(async () => ({ browser, page } = await openBrowser()));
  after(() => browser.close());

  /** Asserts that the browser and `isHidden` both find the first of each pair hidden, and the second shown. */
  async function judge(pairs, asImages, isHidden) {
    const sources = pairs.flat();
    const css = `body{margin:0}body>*{display:block;border:0;height:${HEIGHT}px}`;
    await page.setViewportSize({ width: WATCHED, height: HEIGHT * ROWS });
    await page.setContent(asPage(`<style>${css}</style>`));
    const counts = [];
    while (counts.length < sources.length) {
      const pictures = [];
      for (const sentence of SENTENCES) {
        const some = sources.slice(counts.length, counts.length + ROWS).map((it) => fill(it, sentence));
        await page.evaluate(show, { sources: some, asImages, width: WIDTH });
        pictures.push((await page.screenshot()).toString("base64"));
      }
      counts.push(...(await page.evaluate(differences, { pictures, height: HEIGHT })));
    }
    const wrong = sources.flatMap((source, i) => [
      ...(counts[i] < 100 === (i % 2 === 0) ? [] : [`the browser differs on ${source}`]),
      ...(isHidden(fill(source)) === (i % 2 === 0) ? [] : [`${i % 2 === 0 ? "missed" : "taken"}: ${source}`]),
    ]);
    assert.deepEqual(wrong, []);
  }

  it("what a sheet or an inline drawing hides is cut, and nothing else", () =>
    judge([...SHEETS, ...DRAWINGS], false, (body) => isCut(asPage(body), "a.html")));

  it("what an SVG file hides is reported, and nothing else", () =>
    judge(DRAWINGS, true, (svg) => library.scanText(svg, { path: "a.svg" }).threats.length > 0));
});
