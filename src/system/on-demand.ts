// Modules that take milliseconds to load, and that many runs never need. A hook starts at each step of an agent.
/* eslint-disable @typescript-eslint/no-require-imports -- `import()` cannot serve a synchronous caller */
import type childProcessModule from "node:child_process";
import type cryptoModule from "node:crypto";
import type v8Module from "node:v8";
import type threadsModule from "node:worker_threads";
import type ignoreModule from "ignore";
import type * as jsoncModule from "jsonc-parser";
import type picomatchModule from "picomatch";

function onDemand<T>(load: () => unknown): () => T {
  let loaded: T | undefined;
  return () => (loaded ??= load() as T);
}

export const childProcess = onDemand<typeof childProcessModule>(() => require("node:child_process"));
export const crypto = onDemand<typeof cryptoModule>(() => require("node:crypto"));
export const v8 = onDemand<typeof v8Module>(() => require("node:v8"));
export const threads = onDemand<typeof threadsModule>(() => require("node:worker_threads"));
export const ignore = onDemand<typeof ignoreModule>(() => require("ignore"));
export const jsonc = onDemand<typeof jsoncModule>(() => require("jsonc-parser"));
export const picomatch = onDemand<typeof picomatchModule>(() => require("picomatch"));
