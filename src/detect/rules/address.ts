// PSH003: an address that leads somewhere other than where it seems to.
import { nameOf } from "../../unicode/character-names";
import { ADDRESSES, forEachFalseAddress } from "../characters/lookalikes/addresses";
import type { Rule, RuleFile, Scan } from "../rule";
import { syntaxOf } from "../syntax";

const PSH003: Rule = {
  id: "PSH003",
  fixTitle: "Write the address in ASCII",
  title: "Look-alike address",
  category: "HOMOGLYPH",
  severity: "HIGH",
  finds:
    "An address with a look-alike of `/`, `.` or another separator, or with a host wholly or partly in look-alike letters, Latin ones included.",
  why: "It leads somewhere other than where it seems to.",
  quietOn:
    "A host honestly in another script or with accents, a name under the domain of a country that uses its letters, and Chinese or Japanese punctuation after an address.",
  suggestion: "Do not follow it. Find out who added it, and type the address anew.",
  safeFix: "In prose, swaps the look-alike letters of a host that is otherwise ASCII. Any other fix is unsafe.",
};

function checkAddresses(scan: Scan): void {
  forEachFalseAddress(scan, ({ start, end, culprit, seems, mixed }) => {
    scan.report({
      rule: PSH003,
      start,
      end,
      details: () => ({ what: `An address has ${nameOf(culprit)}, and passes for another`, quoted: seems }),
      fix: () => [{ start, end, text: seems }],
      risk: () =>
        mixed && scan.ask(syntaxOf).at(start).place === "prose" ? undefined : "it changes where the address leads",
    });
  });
}

export default { rules: [PSH003], text: checkAddresses, triggers: ADDRESSES } satisfies RuleFile;
