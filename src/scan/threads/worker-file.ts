import path from "node:path";

/** The bundle of src/worker.ts, which stands beside the bundle that this is part of. */
export const WORKER_FILE = path.join(__dirname, "worker.js");
