// Everything that is generated from the rule files.
import { readFileSync } from "node:fs";
import path from "node:path";
import { ROOT } from "./run.mjs";

const FAMILIES = "TUHNSI";
const FIELDS = ["title", "category", "severity", "finds", "why", "quietOn", "suggestion", "safeFix"];
const TRAITS = ["hiddenMessage", "subject", "fixTitle", "deletionTitle"];
const SECTIONS = /(?<=\n## The rules\n)[^]*?(?=\n## |$)/;

const read = (name) => readFileSync(path.join(ROOT, name), "utf8");

function catalog(rules) {
  const entry = (rule) =>
    `  ${rule.id}: {\n${FIELDS.map((field) => `    ${field}: ${JSON.stringify(rule[field])},\n`).join("")}  },\n`;
  const traits = (rule) => JSON.stringify(Object.fromEntries(TRAITS.map((trait) => [trait, rule[trait]])));
  return `// Generated from ./rules/ by \`npm run generate\`. Do not edit. It gives the rules' texts without their code.
import type { RuleTraits } from "./types";

export const RULES = {
${rules.map(entry).join("")}} as const;

export type RuleId = keyof typeof RULES;

/** Spelled out, so that a bundle which needs only the ids holds none of the texts. */
export const RULE_IDS: readonly RuleId[] = [
${rules.map(({ id }) => `  "${id}",\n`).join("")}];

const TRAITS: Record<string, RuleTraits | undefined> = {
${rules.map((rule) => `  ${rule.id}: ${traits(rule)},\n`).join("")}};

export function traitsOf(ruleId: string): RuleTraits {
  return TRAITS[ruleId] ?? {};
}

export function isRuleId(id: string): id is RuleId {
  return (RULE_IDS as readonly string[]).includes(id);
}
`;
}

function schema(old, rules) {
  const lines = rules.map(
    ({ id, title }) =>
      `        "${id}": { "description": ${JSON.stringify(title)}, "allOf": [{ "$ref": "#/definitions/setting" }] }`,
  );
  return old.replace(/(?: +"PS\w+": .*\n)+/, () => `${lines.join(",\n")}\n`);
}

function manual(old, rules) {
  const section = ({ id, title, severity, finds, why, quietOn, safeFix }) =>
    `\n### ${id}: ${title}\n\n**${severity}.** ${finds} ${why}\n\n- Quiet on: ${quietOn}\n- Safe fix: ${safeFix}\n`;
  if (!SECTIONS.test(old)) throw new Error('docs/rules.md needs a section "The rules", and another after it');
  return old.replace(SECTIONS, () => rules.map(section).join(""));
}

/** What each generated file should hold. @param files The exports of src/detect/rules/index.ts. */
export function ruleTexts(files) {
  const place = ({ id }) => `${FAMILIES.indexOf(id[2])}${id}`;
  const rules = Object.values(files)
    .flatMap((file) => file.rules)
    .sort((a, b) => (place(a) < place(b) ? -1 : 1));
  const twice = rules.find(({ id }, i) => id === rules[i - 1]?.id);
  if (twice) throw new Error(`Two rules have the id ${twice.id}`);
  return {
    "src/detect/catalog.ts": catalog(rules),
    "schemas/plainsight.schema.json": schema(read("schemas/plainsight.schema.json"), rules),
    "docs/rules.md": manual(read("docs/rules.md"), rules),
  };
}
