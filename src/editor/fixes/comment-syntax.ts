import * as vscode from "vscode";

export type CommentSyntax = readonly [open: string, close: string];

/** A remote window cannot see the built-in languages' own configuration, so the common ones stand here. */
const KNOWN: [CommentSyntax | undefined, string][] = [
  [
    ["// ", ""],
    "c cpp csharp dart fsharp go groovy java javascript javascriptreact jsonc kotlin less objective-c php rust scala scss swift typescript typescriptreact",
  ],
  [
    ["# ", ""],
    "coffeescript dockercompose dockerfile dotenv ignore julia makefile perl powershell properties python r ruby shellscript toml yaml",
  ],
  [["<!-- ", " -->"], "html markdown svelte vue xml xsl"],
  [["-- ", ""], "haskell lua sql"],
  [["/* ", " */"], "css"],
  [["; ", ""], "clojure ini"],
  [["% ", ""], "latex tex"],
  [["REM ", ""], "bat"],
  [["' ", ""], "vb"],
  [["", ""], "plaintext"],
  [undefined, "json jsonl"],
];

interface Manifest {
  contributes?: { languages?: { id?: string; configuration?: string }[] };
}

/** How a language writes a comment, if it has any. */
export async function commentSyntax(languageId: string): Promise<CommentSyntax | undefined> {
  const known = KNOWN.find(([, ids]) => ids.split(" ").includes(languageId));
  if (known) return known[0];
  for (const { packageJSON, extensionUri } of vscode.extensions.all) {
    const file = (packageJSON as Manifest).contributes?.languages?.find(
      ({ id, configuration }) => id === languageId && configuration,
    )?.configuration;
    const bytes =
      file &&
      (await vscode.workspace.fs.readFile(vscode.Uri.joinPath(extensionUri, file)).then(undefined, () => undefined));
    if (!bytes) continue;
    const { parse } = await import("jsonc-parser");
    const { lineComment, blockComment } =
      (parse(Buffer.from(bytes).toString()) as { comments?: Record<string, unknown> } | undefined)?.comments ?? {};
    if (typeof lineComment === "string") return [`${lineComment} `, ""];
    if (Array.isArray(blockComment)) return [`${blockComment[0]} `, ` ${blockComment[1]}`];
  }
  return undefined;
}
