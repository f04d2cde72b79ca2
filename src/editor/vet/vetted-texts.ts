// Read-only documents for texts that are no file of a workspace: a member of an archive, a tool's description.
// Their findings are marked like any others, but they are no part of the workspace's verdict.
import * as vscode from "vscode";
import { omittedCount } from "../../detect/result";
import type { FilteredThreatsResult, Location } from "../../detect/types";
import type { Skip } from "../../sources/skipped";
import { diagnosticsOf } from "../findings/diagnostics";
import type { FileProblems } from "../findings/problems";

const SCHEME = "plainsight-vet";

export interface VettedText {
  uri: vscode.Uri;
  read: () => string | PromiseLike<string>;
  result?: FilteredThreatsResult;
  skip?: Skip & { serious: boolean };
}

/** @param key Tells apart texts with one path. */
export function vettedUri(path: string, key = ""): vscode.Uri {
  return vscode.Uri.from({ scheme: SCHEME, path: `/${path}`, query: key });
}

function problemsOf({ uri, result, skip }: VettedText): FileProblems {
  const at = ({ line, column }: Location): vscode.Position => new vscode.Position(line - 1, column - 1);
  const problems = (result?.threats ?? []).map((threat, id) => ({
    id,
    threat,
    uri,
    range: new vscode.Range(at(threat.loc), at(threat.end ?? threat.loc)),
  }));
  return { uri, problems, unusedIgnores: [], omitted: result ? omittedCount(result) : 0, skip };
}

export class VettedTexts implements vscode.Disposable {
  readonly #texts = new Map<string, { group: string; read: VettedText["read"]; found: FileProblems }>();
  readonly #changed = new vscode.EventEmitter<vscode.Uri>();
  readonly #diagnostics = vscode.languages.createDiagnosticCollection("plainsight-vet");
  readonly #provider = vscode.workspace.registerTextDocumentContentProvider(SCHEME, {
    onDidChange: this.#changed.event,
    provideTextDocumentContent: (uri) =>
      this.#texts.get(uri.toString())?.read() ?? "Plainsight no longer has this text. Check it again to see it.",
  });

  readonly onDidChange = this.#changed.event;

  get(uri: vscode.Uri): FileProblems | undefined {
    return this.#texts.get(uri.toString())?.found;
  }

  /** Puts these in the place of all that the group had, and gives the problems of each. */
  replace(group: string, texts: readonly VettedText[]): FileProblems[] {
    const before = [...this.#texts.values()].filter((it) => it.group === group).map(({ found }) => found.uri);
    for (const uri of before) this.#texts.delete(uri.toString());
    const all = texts.map((text) => {
      const found = problemsOf(text);
      this.#texts.set(text.uri.toString(), { group, read: text.read, found });
      return found;
    });
    this.#diagnostics.set([
      ...before.map((uri): [vscode.Uri, undefined] => [uri, undefined]),
      ...all.map((found): [vscode.Uri, vscode.Diagnostic[]] => [found.uri, diagnosticsOf(found)]),
    ]);
    for (const uri of [...before, ...all.map((found) => found.uri)]) this.#changed.fire(uri);
    return all;
  }

  dispose(): void {
    for (const it of [this.#provider, this.#diagnostics, this.#changed]) it.dispose();
  }
}
