// What the hover adds to the diagnostic, which VS Code shows right above it: the hidden text, and what to do.
import * as vscode from "vscode";
import { isRuleId, RULES } from "../../detect/catalog";
import { summaryOf } from "../../detect/result";
import { codePointsOf, truncate } from "../../detect/text";
import type { Threat } from "../../detect/types";
import { isNamed, nameOf, spellOut } from "../../unicode/character-names";
import type { Folders } from "../folders";
import { SHOW_AGENT_VIEW } from "../reading/diff";
import { textOf } from "../scanning/document-text";
import type { Problem, Problems } from "./problems";
import { EXPLAIN_RULE } from "./rule-pages";

const MOST_FINDINGS = 3;
const MOST_NAMES = 4;
/** A finding holds this much of its payload, or one unit less where a pair would be split. */
const EXCERPT = 999;
/** Of a passage that is longer than this, a finding may hold only the part around an order. */
const SHORT = 200;
/** VS Code cuts a hover's part at 100,000 units, and spelling out can make a text several times longer. */
const MOST_SHOWN = 20_000;

/** The only way that scanned text enters a hover: in a fence that it cannot close, in a string that is not trusted. */
function verbatim(heading: string, text: string): vscode.MarkdownString {
  const spelled = text
    .split(/\r\n?|\n/)
    .map((line) => spellOut(line.replaceAll("\t", " ")))
    .join("\n")
    // Blank lines or blanks would push the rest out of sight.
    .replace(/ {9,}/g, " ")
    .replace(/\n(?: *\n){2,}/g, "\n\n");
  const shown = truncate(spelled, MOST_SHOWN);
  const fence = "`".repeat(Math.max(2, ...(shown.match(/`+/g) ?? []).map(({ length }) => length)) + 1);
  const rest = shown.length < spelled.length ? "\n\nIt goes on: **Show what an agent reads** has all of it." : "";
  return new vscode.MarkdownString(`${heading}\n\n${fence}text\n${shown}\n${fence}${rest}`);
}

/** The characters that the diagnostic does not name already. */
function otherCharacters(threat: Threat): string[] {
  const { offendingText, decodedPayload, category } = threat;
  if (decodedPayload || category === "PROMPT_INJECTION" || category === "SMUGGLING") return [];
  const named = [...new Set(codePointsOf(offendingText))].filter((cp) => cp > 0x20 && isNamed(cp));
  const names = named.map(nameOf).filter((name) => !summaryOf(threat).includes(name));
  return names.length > MOST_NAMES ? [...names.slice(0, MOST_NAMES - 1), "and others"] : names;
}

function link(title: string, command: string, ...args: unknown[]): string {
  return `[${title}](command:${command}?${encodeURIComponent(JSON.stringify(args))})`;
}

/** @param whole All of the payload, if that could be had. */
function describe(threat: Threat, whole: string | undefined): vscode.MarkdownString[] {
  const { ruleId, severity, decodedPayload } = threat;
  if (!isRuleId(ruleId)) return [];
  const { title, suggestion } = RULES[ruleId];
  const heading = `**${title}** \u00b7 ${severity}`;
  const names = otherCharacters(threat);
  const links = [link("Explain this rule", EXPLAIN_RULE, ruleId), link("Show what an agent reads", SHOW_AGENT_VIEW)];
  const advice = new vscode.MarkdownString(`${suggestion}\n\n${links.join(" \u00b7 ")}`);
  advice.isTrusted = { enabledCommands: [EXPLAIN_RULE, SHOW_AGENT_VIEW] };
  return [
    decodedPayload
      ? verbatim(`${heading}\n\nThe hidden text ${whole ? "reads" : "includes"}:`, whole ?? decodedPayload)
      : names.length > 0
        ? verbatim(heading, names.join("\n"))
        : new vscode.MarkdownString(heading),
    advice,
  ];
}

export function registerHover(problems: Pick<Problems, "get">, folders: Folders): vscode.Disposable {
  const wholePayload = async (document: vscode.TextDocument, problem: Problem): Promise<string | undefined> => {
    const { ruleId, decodedPayload = "" } = problem.threat;
    const start = document.offsetAt(problem.range.start);
    const isShort = document.offsetAt(problem.range.end) - start <= SHORT && decodedPayload.length < EXCERPT;
    if (isShort || decodedPayload === "") return decodedPayload;
    const { place, relPath } = folders.locateDocument(document);
    return place.call("payloadAt", relPath, await textOf(document), { ruleId, start }).catch(() => undefined);
  };

  return vscode.languages.registerHoverProvider("*", {
    async provideHover(document, position) {
      const file = problems.get(document.uri);
      const here = [...(file?.problems ?? []), ...(file?.repeats ?? [])]
        .filter(({ range }) => range.contains(position))
        .slice(0, MOST_FINDINGS);
      const parts = await Promise.all(here.map(async (it) => describe(it.threat, await wholePayload(document, it))));
      return here[0] && new vscode.Hover(parts.flat(), here[0].range);
    },
  });
}
