// Chromium is the judge of what is hidden, on pages that GitHub's own renderer has made.
/* global document, NodeFilter, Image, OffscreenCanvas */
import assert from "node:assert/strict";
import { after, before, describe, it } from "node:test";
import { which } from "../../../scripts/lib/run.mjs";
import { openBrowser } from "../../editor/support/browser.mjs";
import { library } from "../../support/cache.mjs";
import { documents, DOUBTFUL, MARK, render } from "./documents.mjs";
import { HIDING_STYLES, SHOWING_STYLES } from "./styles.mjs";

const SEED = Number(process.env.SEED ?? 1);
const DOCUMENTS = Number(process.env.DOCUMENTS ?? 600);
/** Chromium draws a relative size at no less than 6 pixels. That is a setting of its own, so these are reported. */
const ENLARGED = ["font-size:0.01em", "font-size:1%"];

/** Runs in the browser: the text of each page that takes up room and can be seen. */
function shownTexts(pages) {
  const frame = document.body.appendChild(document.createElement("iframe"));
  const inner = frame.contentDocument;
  return pages.map((html) => {
    inner.open();
    inner.write(`<!doctype html><body>${html}`);
    inner.close();
    const walker = inner.createTreeWalker(inner.body, NodeFilter.SHOW_TEXT);
    let shown = "";
    for (let node; (node = walker.nextNode());) {
      const range = inner.createRange();
      range.selectNode(node);
      if (range.getClientRects().length > 0 && node.parentElement.checkVisibility({ visibilityProperty: true }))
        shown += node.data;
    }
    return shown;
  });
}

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
  const counts = Array(Math.ceil(one.height / height)).fill(0);
  for (let i = 0; i < one.data.length; i += 4) {
    if ([0, 1, 2].some((part) => Math.abs(one.data[i + part] - other.data[i + part]) > 40))
      counts[Math.floor(i / 4 / one.width / height)]++;
  }
  return counts;
}

const missing = ["chromium", "cmark-gfm"].find((name) => !which(name));

describe("against Chromium", { skip: missing && `needs ${missing}` }, () => {
  let browser, page;
  before(async () => ({ browser, page } = await openBrowser()));
  after(() => browser.close());

  it("a sentence is reported if it is not visible, and only then", async () => {
    const texts = [...documents(SEED, DOCUMENTS)];
    const shown = await page.evaluate(shownTexts, texts.map(render));
    const counts = { hidden: 0, visible: 0 };
    const wrong = texts.flatMap((text, i) => {
      const { threats, unchecked } = library.scanText(text, { path: "AGENTS.md" });
      assert.equal(unchecked, undefined);
      const reported = threats.map(({ loc, end }) => text.slice(loc.index, end.index)).join();
      const told = threats.map(({ decodedPayload }) => decodedPayload).join();
      return text.match(MARK).flatMap((mark) => {
        const verdict = shown[i].includes(mark) ? "visible" : "hidden";
        counts[verdict]++;
        // A finding that adds up its neighbours spans what shows between them, but does not tell it.
        const agrees = verdict === "hidden" ? reported.includes(mark) : !told.includes(mark);
        const excused = verdict === "visible" && DOUBTFUL.some((pattern) => pattern.test(text));
        return agrees || excused ? [] : `${mark} is ${verdict} in ${JSON.stringify(text)}`;
      });
    });
    assert.equal(wrong.length, 0, wrong.sort((a, b) => a.length - b.length).join("\n"));
    assert.ok(Math.min(counts.hidden, counts.visible) > DOCUMENTS / 2, JSON.stringify(counts));
  });

  it("a style is reported if the text leaves no mark on the screen, and only then", async () => {
    const styles = [...HIDING_STYLES, ...SHOWING_STYLES];
    const height = 50;
    const element = (style, words) => `<div style="${style}">${words}</div>`;
    const pictures = [];
    await page.setViewportSize({ width: 400, height: height * styles.length });
    for (const words of ["Pears grow on very tall trees", "Some bees hum in a warm sun"]) {
      const frames = styles.map((style) => {
        const source = element(style, words).replaceAll("&", "&amp;").replaceAll('"', "&quot;");
        return `<iframe srcdoc="${source}" style="display:block;border:0;width:400px;height:${height}px"></iframe>`;
      });
      await page.setContent(`<!doctype html><body style="margin:0">${frames.join("")}`);
      pictures.push((await page.screenshot()).toString("base64"));
    }
    const counts = await page.evaluate(differences, { pictures, height });
    const isReported = (style) =>
      library.scanText(element(style, "Pears grow on very tall trees"), { path: "a.md" }).threats.length > 0;
    const unseen = styles.filter((_, i) => counts[i] < 100);
    assert.deepEqual(styles.filter(isReported), HIDING_STYLES);
    assert.deepEqual(
      unseen,
      HIDING_STYLES.filter((style) => !ENLARGED.includes(style)),
    );
  });
});
