import { count } from "./messages";

/** What a person is told of the one safe fix that changes a program. */
export function payloadNotice(name: string, payloads: number, { done }: { done: boolean }): string {
  const what = `${count(payloads, "hidden message")} from a string or from code in ${name}`;
  return `${done ? "Removed" : "Would remove"} ${what}. That changes a value, so check what reads it.`;
}
