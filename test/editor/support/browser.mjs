import { chromium } from "playwright-core";
import { which } from "../../../scripts/lib/run.mjs";

/** A page of the system's Chromium that can reach nothing but loopback. */
export async function openBrowser(options = {}) {
  const browser = await chromium.launch({
    executablePath: which("chromium"),
    args: ["--disable-background-networking", "--disable-component-update", "--disable-sync", "--disable-quic"],
  });
  const context = await browser.newContext({ viewport: { width: 1280, height: 800 }, ...options });
  context.setDefaultTimeout(60_000);
  await context.route(
    (url) => !/^(?:127\.0\.0\.1|localhost)$/.test(url.hostname),
    (route) => route.abort(),
  );
  return { browser, context, page: await context.newPage() };
}
