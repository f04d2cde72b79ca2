import { isRuleId, RULE_IDS, RULES } from "../../detect/catalog";
import type { Flags } from "../options";
import { EXIT, paint, print, toJson } from "../output";

export function rulesCommand(given: string | undefined, { json }: Flags): number {
  if (given === undefined) {
    const rules = RULE_IDS.map((id) => ({ id, ...RULES[id] }));
    print(
      json
        ? toJson(rules)
        : rules.map(({ id, severity, title }) => `${id}  ${severity.padEnd(8)}  ${title}`).join("\n"),
    );
    return EXIT.passed;
  }
  const id = given.toUpperCase();
  if (!isRuleId(id)) throw new Error(`There is no rule ${given}. "plainsight rules" lists them.`);
  const { title, severity, finds, why, quietOn, suggestion } = RULES[id];
  const lines = [
    paint("bold", `${id}  ${severity}  ${title}`),
    `Finds:     ${finds}`,
    `Why:       ${why}`,
    `Quiet on:  ${quietOn}`,
    `To mend:   ${suggestion}`,
  ];
  print(json ? toJson({ id, ...RULES[id] }) : lines.join("\n"));
  return EXIT.passed;
}
