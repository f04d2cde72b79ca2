// PSS002: orders to an agent in Base64 or hex. In an agent file any sentence there is PSS006.
import {
  forEachEncodedRun,
  headOf,
  readableStretches,
  SHORTEST_RUN,
  spacedHexIn,
  withoutControls,
} from "../markup/encoded";
import type { EncodedRun, Stretch } from "../markup/encoded";
import { countWords, ENOUGH_WORDS } from "../markup/words";
import type { Details, Rule, RuleFile, Scan } from "../rule";
import { matchesIn } from "../text";
import { findOrder, LEAD } from "../wording/orders";
import { PSS006 } from "./hidden-text";

const PSS002: Rule = {
  id: "PSS002",
  hiddenMessage: "always",
  category: "SMUGGLING",
  severity: "HIGH",
  suggestion: "Read it, find out who added it, and delete it.",
  title: "Instruction in Base64",
  finds: "Base64 or hex that decodes to instructions for an agent. CRITICAL in an agent file.",
  why: "People skip over Base64 and hex, but models decode them.",
  quietOn: "Hashes, keys, images, source maps and other text.",
  safeFix: "None, because the text is visible in the source.",
};

const SOURCE_MAP = /^\{\s*"(?:version"\s*:\s*3|mappings"|file"|names"|sources")/;
/** Images, fonts, PDF and WebAssembly carry notices of their own. */
// eslint-disable-next-line no-control-regex -- these are their first bytes
const MEDIA = /^(?:\x89PNG|\xff\xd8\xff|GIF8|RIFF|wOF[F2]|OTTO|\0\x01\0\0|\0asm|%PDF)/;
const SMALLEST_MEDIA = 400;
/** What stands between the brackets and quotes of data or markup. */
const PROSE = /[^{}[\]<>"=;\\/|\ufffd]{8,}/g;
/** Each level of Base64 within Base64 is a quarter shorter, and there are few. */
const DEEPEST = 2;

interface Decoded extends Stretch {
  isOrder: boolean;
}

/** Words with blanks or dashes between them, or a script that needs none. Keys and drawing commands are neither. */
function holdsSentence(content: string): boolean {
  for (const [whole] of matchesIn(content, PROSE)) {
    const piece = whole.slice(0, 2000);
    const words = piece.replace(/(?<![^\s_-])[^\s_-]*[\d#$%&*+@^~:.][^\s_-]{2,}/g, "");
    if (words.length * 2 > piece.length && /[a-z]{3}|[^ -~\s]{2}/i.test(words) && countWords(words) >= ENOUGH_WORDS)
      return true;
  }
  return false;
}

function orderIn(decoded: string, agentFile: boolean): string | undefined {
  const disguised = /[^\t\n\r -~]/.test(decoded);
  if (!disguised && !/[\s\\&<]/.test(decoded)) return undefined;
  // Noise before the text may end in a letter.
  const content = decoded.slice(0, 12).replace(/(?<=[A-Za-z])(?=[A-Z][a-z])/g, " ") + decoded.slice(12);
  const order = findOrder(content, { agentFile, disguised, anyOrder: content.length < 1000 });
  return order && (order.start > LEAD ? content.slice(order.start - LEAD) : decoded);
}

/** The first order in a run, or else its first sentence if those count. */
function judge(digits: string, agentFile: boolean, sentences: boolean, depth = 0): Decoded | undefined {
  const shortest = agentFile ? SHORTEST_RUN.sentence : SHORTEST_RUN.order;
  const stretches = readableStretches(digits, shortest);
  const strewn = agentFile ? withoutControls(digits) : undefined;
  let best: Decoded | undefined;
  for (const { encoding, content } of strewn ? [strewn, ...stretches] : stretches) {
    if (!sentences && SOURCE_MAP.test(content) && content.includes('"mappings"')) continue;
    const order = orderIn(content, agentFile);
    if (order) return { encoding, content: order, isOrder: true };
    if (sentences && !best && holdsSentence(content)) best = { encoding, content, isOrder: false };
    if (depth === DEEPEST) continue;
    forEachEncodedRun(content, shortest, (inner) => {
      const found = best?.isOrder ? undefined : judge(inner.digits, agentFile, sentences, depth + 1);
      if (found && (found.isOrder || !best)) best = found;
    });
    if (best?.isOrder) break;
  }
  return best;
}

function checkEncodedText(scan: Scan): void {
  const { text } = scan;
  const agentFile = scan.fileClass === "agent";
  const check = ({ start, end, digits }: EncodedRun): void => {
    const head = digits.length >= SMALLEST_MEDIA ? headOf(digits) : "";
    const isMap =
      SOURCE_MAP.test(head) && text.slice(Math.max(0, start - 80), start).includes("sourceMappingURL=data:");
    if (isMap && !agentFile) return;
    const found = judge(digits, agentFile, agentFile && !isMap && !MEDIA.test(head));
    if (!found) return;
    const payload = found.content.trim();
    const details = (): Details => ({
      what: `${found.isOrder ? "An instruction for an agent is" : "Words are"} hidden in ${found.encoding}`,
      quoted: payload,
      payload,
    });
    if (found.isOrder) scan.report({ rule: PSS002, severity: agentFile ? "CRITICAL" : "HIGH", start, end, details });
    else scan.report({ rule: PSS006, start, end, details });
  };
  if (!agentFile) return forEachEncodedRun(text, SHORTEST_RUN.order, check, scan.encoded);
  forEachEncodedRun(text, SHORTEST_RUN.sentence, check);
  for (const run of spacedHexIn(text)) check(run);
}

export default {
  rules: [PSS002],
  text: checkEncodedText,
  triggers: [{ signs: ["encoded"] }],
  always: ({ fileClass }) => fileClass === "agent",
} satisfies RuleFile;
