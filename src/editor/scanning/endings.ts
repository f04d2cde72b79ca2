import path from "node:path";
import type * as vscode from "vscode";

/** For the languages whose id is not also their usual ending. */
const ENDINGS: Record<string, string | undefined> = {
  csharp: "cs",
  javascript: "js",
  julia: "jl",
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

export function languageEnding(languageId: string): string {
  return `.${ENDINGS[languageId] ?? languageId}`;
}

/** The rules tell a language by a file's name. An untitled document has none, so it gets the ending of its language. */
export function endingOf({ uri, isUntitled, languageId }: vscode.TextDocument): string {
  return isUntitled && !path.posix.extname(uri.path) ? languageEnding(languageId) : "";
}
