import type { Severity, Span } from "../types";
import type { Seams } from "./seams";

/** A hidden message that is about to be cut. The offsets are those of the document that holds it. */
export interface Message extends Span {
  ruleId: string;
  severity: Severity;
  /** By which a baseline knows it. */
  digest: string;
}

export interface CutOptions {
  /** The text is a page from elsewhere, which loses its hidden passages too. Other text loses only hidden messages. */
  page: boolean;
  /** Its ending gives the kind of text. Without it, that is told from the content. */
  path?: string;
  /** What programs have done to a page. */
  seams?: Seams;
  /** True keeps a hidden message. It may be asked about one more than once. */
  accepts?: (message: Message, document: string) => boolean;
  /** Asked before each document, such as a string of JSON. From the first true on, the rest is left unchecked. */
  isOutOfTime?: () => boolean;
}

/** What all the documents in one text share. */
export interface Job extends Pick<CutOptions, "accepts" | "isOutOfTime"> {
  /** Why a part of the text could not be checked. */
  unchecked?: string;
  /** The last HTML page, with its pieces cut. */
  cutPage?: string;
}
