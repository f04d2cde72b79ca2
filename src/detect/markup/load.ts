// Few runs need the parsers, so they are a file of their own in dist/, which the first call loads.
import { lazy } from "../../unicode/lookup";
import type * as Parser from "./parser";

// eslint-disable-next-line no-restricted-globals, @typescript-eslint/no-require-imports -- `import()` cannot serve a synchronous caller
export const parser = lazy(() => require("./parser/index") as typeof Parser);
