// What the name of a member of JSON says about its text.
import type { Kind } from "./kinds";

const BODY_KEY = /^(?:body|description|comment|note)$/i;
const PLAIN_KEY = /^(?:title|headline|messageHeadline|subject|body_?text)$/i;
const SOURCE_KEY = /^(?:patch|diff|diff_?hunk)$/i;

/** @param key Of the JSON member that holds the text. Nothing for a key itself. */
export function kindOfField(key: string | undefined): Kind {
  if (key === undefined || SOURCE_KEY.test(key)) return "source";
  return PLAIN_KEY.test(key) ? "plain" : BODY_KEY.test(key) ? "body" : "unknown";
}
