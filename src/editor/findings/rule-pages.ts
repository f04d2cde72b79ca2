// Each rule's explanation as a page, made from the catalogue so that it needs no network.
import * as vscode from "vscode";
import { isRuleId, RULE_IDS, RULES, type RuleId } from "../../detect/catalog";
import { maySilence } from "../../detect/file-class";
import { BASELINE_FILE } from "../../workspace/baseline/baseline";

export const EXPLAIN_RULE = "plainsight.explainRule";
const SCHEME = "plainsight-rule";

function page(id: RuleId): string {
  const { title, severity, finds, why, quietOn, suggestion, safeFix } = RULES[id];
  return `# ${id}: ${title}

${finds}

**Severity:** ${severity}

**Why it matters:** ${why}

**What to do:** ${suggestion}

**Safe fix:** ${safeFix}

**Stays quiet on:** ${quietOn}

## If it is meant to be there

Choose **Accept This Finding** from the light bulb. That records a hash of it in \`${BASELINE_FILE}\`, for you to commit.
It stays accepted when it moves within the file, and is reported again when a word of it changes.

Or put \`plainsight-ignore\` in a comment on the line, or alone on the line above. In an agent file, no comment silences
${maySilence("agent", "LOW", id) ? "a CRITICAL finding" : "this rule"}.

To turn the rule off, use \`plainsight.json\`:

\`\`\`json
{ "overrides": { "fixtures/**": { "${id}": "off" } } }
\`\`\`
`;
}

async function explain(given: unknown): Promise<void> {
  const pick = async (): Promise<string | undefined> =>
    (
      await vscode.window.showQuickPick(
        RULE_IDS.map((id) => ({ label: id, description: RULES[id].title })),
        { matchOnDescription: true },
      )
    )?.label;
  const id = typeof given === "string" ? given : await pick();
  if (id === undefined || !isRuleId(id)) return;
  const uri = vscode.Uri.from({ scheme: SCHEME, path: `/${id}.md` });
  // Markdown preview is an extension too, and may be disabled.
  await vscode.commands
    .executeCommand("markdown.showPreviewToSide", uri)
    .then(undefined, () => vscode.window.showTextDocument(uri));
}

export function registerRulePages(): vscode.Disposable {
  return vscode.Disposable.from(
    vscode.commands.registerCommand(EXPLAIN_RULE, explain),
    vscode.workspace.registerTextDocumentContentProvider(SCHEME, {
      provideTextDocumentContent({ path }) {
        const id = path.slice(1, -".md".length);
        return isRuleId(id) ? page(id) : undefined;
      },
    }),
  );
}
