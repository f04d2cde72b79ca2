import { applyEdits, findNodeAtLocation, modify, parseTree, type JSONPath } from "jsonc-parser";
import { parseConfig } from "./config";
import { literalGlob } from "../ignore/glob";
import { CONFIG_FILE } from "./config-files";

/** Comments and layout are kept. Throws if the text has a mistake in it. */
async function withValue(text: string, place: JSONPath, value: unknown): Promise<string> {
  const [problem] = (await parseConfig(text)).problems;
  if (problem) throw new Error(`Mend ${CONFIG_FILE} first. Line ${problem.loc.line}: ${problem.message}`);
  const eol = text.includes("\r\n") ? "\r\n" : "\n";
  const base = parseTree(text) ? text : `${text}${/[^\n]$/.test(text) ? eol : ""}{}${eol}`;
  const indent = /^[ \t]+(?=")/m.exec(text)?.[0] ?? "  ";
  const formattingOptions = { eol, insertSpaces: !indent.includes("\t"), tabSize: indent.length };
  return applyEdits(base, modify(base, place, value, { formattingOptions }));
}

/** The text of `plainsight.json` with a rule turned off for one file. */
export function withRuleOff(text: string, relPath: string, ruleId: string): Promise<string> {
  const tree = parseTree(text);
  const glob = literalGlob(relPath);
  return tree && findNodeAtLocation(tree, ["overrides"])?.type === "array"
    ? withValue(text, ["overrides", -1], { files: [glob], rules: { [ruleId]: "off" } })
    : withValue(text, ["overrides", glob, ruleId], "off");
}

/** The text of `plainsight.json`, a workspace's or the person's own, with `guard.strict` set. */
export function withStrictGuard(text: string, strict = true): Promise<string> {
  return withValue(text, ["guard", "strict"], strict);
}
