import { chromium } from "playwright-core";
import { which } from "../../../scripts/lib/run.mjs";
import { folder } from "../../support/workspace.mjs";

/** Playwright's own way to refuse requests would turn the HTTP cache off. */
const ONLY_LOOPBACK = ["--no-proxy-server", "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"];
const QUIET = ["--disable-background-networking", "--disable-component-update", "--disable-sync", "--disable-quic"];

/**
 * A page of the system's Chromium that can reach nothing but loopback.
 * Its profile is on disk, because only then does it keep the workbench's compiled code from one load to the next.
 */
export async function openBrowser(options = {}) {
  const browser = await chromium.launchPersistentContext(folder(), {
    executablePath: which("chromium"),
    args: [...ONLY_LOOPBACK, ...QUIET, "--disable-gpu"],
    viewport: { width: 1280, height: 800 },
    reducedMotion: "reduce",
    ...options,
  });
  browser.setDefaultTimeout(60_000);
  return { browser, page: browser.pages()[0] };
}
