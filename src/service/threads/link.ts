import { types } from "node:util";
import type { MessagePort, Worker } from "node:worker_threads";
import { createBirpc, type BirpcReturn } from "birpc";

export type Link<Remote extends object> = BirpcReturn<Remote, object, false>;

/** Offers functions to the other end of a port, and calls that end's. An ArrayBuffer as an argument is handed over, not copied. */
export function link<Remote extends object>(port: MessagePort | Worker, offered: object): Link<Remote> {
  return createBirpc<Remote, object, false>(offered, {
    post: (message: { a?: unknown[] }) => port.postMessage(message, message.a?.filter(types.isArrayBuffer)),
    on: (receive) => void port.on("message", receive),
    proxify: false,
    // A scan takes as long as it takes. The end of a thread is what fails its calls.
    timeout: -1,
  });
}
