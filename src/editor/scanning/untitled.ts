import path from "node:path";
import type * as vscode from "vscode";

/** For the languages whose id is not also their usual ending. */
const ENDINGS: Record<string, string | undefined> = {
  csharp: "cs",
  javascript: "js",
  javascriptreact: "jsx",
  kotlin: "kt",
  markdown: "md",
  perl: "pl",
  plaintext: "txt",
  powershell: "ps1",
  python: "py",
  ruby: "rb",
  rust: "rs",
  shellscript: "sh",
  typescript: "ts",
  typescriptreact: "tsx",
};

/** The rules tell a language by a file's name. An untitled document has none, so it gets the ending of its language. */
export function withEnding(relPath: string, { isUntitled, languageId }: vscode.TextDocument): string {
  return isUntitled && !path.posix.extname(relPath) ? `${relPath}.${ENDINGS[languageId] ?? languageId}` : relPath;
}
