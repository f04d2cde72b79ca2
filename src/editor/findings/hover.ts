import * as vscode from "vscode";
import { isRuleId, RULES } from "../../detect/catalog";
import { codePointsOf } from "../../detect/text";
import type { Threat } from "../../detect/types";
import { isNamed, nameOf, spellOut } from "../../unicode/names";
import type { Problems } from "./problems";
import { EXPLAIN_RULE } from "./rule-pages";

const MOST_NAMES = 4;

/** The only way that scanned text enters a hover: in a fence that it cannot close, in a string that is not trusted. */
function verbatim(heading: string, lines: string[]): vscode.MarkdownString {
  const text = lines.map(spellOut).join("\n");
  const fence = "`".repeat(Math.max(2, ...(text.match(/`+/g) ?? []).map(({ length }) => length)) + 1);
  return new vscode.MarkdownString(`${heading}\n\n${fence}text\n${text}\n${fence}`);
}

function describe({ ruleId, severity, offendingText, decodedPayload, category }: Threat): vscode.MarkdownString[] {
  if (!isRuleId(ruleId)) return [];
  const { title, why, suggestion } = RULES[ruleId];
  const aboutCharacters = category !== "PROMPT_INJECTION" && (category !== "SMUGGLING" || ruleId === "PSS001");
  const named = aboutCharacters ? [...new Set(codePointsOf(offendingText))].filter(isNamed) : [];
  const names = named.slice(0, decodedPayload ? 1 : MOST_NAMES).map(nameOf);
  if (named.length > names.length) names.push(`${names.pop()}, and others`);

  const heading = `**${title}** \u00b7 ${ruleId} \u00b7 ${severity}`;
  const advice = new vscode.MarkdownString(
    `${why} ${suggestion} [Explain this rule](command:${EXPLAIN_RULE}?${encodeURIComponent(JSON.stringify([ruleId]))})`,
  );
  advice.isTrusted = { enabledCommands: [EXPLAIN_RULE] };
  return [
    names.length > 0 ? verbatim(heading, names) : new vscode.MarkdownString(heading),
    ...(decodedPayload ? [verbatim("The hidden text reads:", decodedPayload.split(/\r\n?|\n/))] : []),
    advice,
  ];
}

export function registerHover(problems: Problems): vscode.Disposable {
  return vscode.languages.registerHoverProvider("*", {
    provideHover({ uri }, position) {
      const here = problems.get(uri)?.problems.filter(({ range }) => range.contains(position)) ?? [];
      return (
        here[0] &&
        new vscode.Hover(
          here.slice(0, 3).flatMap(({ threat }) => describe(threat)),
          here[0].range,
        )
      );
    },
  });
}
