import { applyEdits, findNodeAtLocation, modify, parseTree } from "jsonc-parser";
import { parseConfig } from "./config";
import { literalGlob } from "../ignore/glob";
import { CONFIG_FILE } from "./config-files";

/** The text of `plainsight.json` with a rule turned off for one file. Comments and layout are kept. */
export async function withRuleOff(text: string, relPath: string, ruleId: string): Promise<string> {
  const [problem] = (await parseConfig(text)).problems;
  if (problem) throw new Error(`Mend ${CONFIG_FILE} first. Line ${problem.loc.line}: ${problem.message}`);
  const eol = text.includes("\r\n") ? "\r\n" : "\n";
  const tree = parseTree(text);
  const base = tree ? text : `${text}${/[^\n]$/.test(text) ? eol : ""}{}${eol}`;
  const indent = /^[ \t]+(?=")/m.exec(text)?.[0] ?? "  ";
  const options = { formattingOptions: { eol, insertSpaces: !indent.includes("\t"), tabSize: indent.length } };
  const glob = literalGlob(relPath);
  const asList = tree && findNodeAtLocation(tree, ["overrides"])?.type === "array";
  const edits = asList
    ? modify(base, ["overrides", -1], { files: [glob], rules: { [ruleId]: "off" } }, options)
    : modify(base, ["overrides", glob, ruleId], "off", options);
  return applyEdits(base, edits);
}
