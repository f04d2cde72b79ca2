// Text documents and notebooks, as the scheduling of scans sees them.
import path from "node:path";
import type * as vscode from "vscode";
import type { OpenFile } from "../../service/scheduling/editor";
import { isEnabled, scansOnType } from "../settings";
import { lengthOf, textUnlessEdited } from "./document-text";
import { endingOf } from "./endings";
import { originalOf } from "./git-copies";
import { contentOfNotebook } from "./notebooks";

export class OpenText implements OpenFile {
  readonly uri: vscode.Uri;
  readonly isUntitled: boolean;
  readonly copyOf: vscode.Uri | undefined;

  constructor(readonly source: vscode.TextDocument) {
    this.uri = source.uri;
    this.isUntitled = source.isUntitled;
    this.copyOf = originalOf(source.uri);
  }

  get version(): number {
    return this.source.version;
  }

  get encoding(): string {
    return this.source.encoding;
  }

  get isDirty(): boolean {
    return this.source.isDirty;
  }

  get length(): number {
    return lengthOf(this.source);
  }

  get ending(): string {
    return endingOf(this.source);
  }

  isEnabled(): boolean {
    return isEnabled(this.source);
  }

  scansOnType(): boolean {
    return scansOnType(this.source);
  }

  async read(): ReturnType<OpenFile["read"]> {
    const content = await textUnlessEdited(this.source);
    return content === undefined ? undefined : { content };
  }
}

export class OpenNotebook implements OpenFile {
  readonly uri: vscode.Uri;
  readonly isUntitled: boolean;
  readonly ending: string;
  readonly encoding = "utf8";
  /** The notebook's own lags behind the edits of its cells. */
  version = 0;

  constructor(readonly source: vscode.NotebookDocument) {
    this.uri = source.uri;
    this.isUntitled = source.isUntitled;
    this.ending = source.isUntitled && !path.posix.extname(source.uri.path) ? ".ipynb" : "";
  }

  get isDirty(): boolean {
    return this.source.isDirty;
  }

  get length(): number {
    return this.source.cellCount * 1000;
  }

  isEnabled(): boolean {
    return isEnabled(this.uri);
  }

  scansOnType(): boolean {
    return scansOnType(this.uri);
  }

  read(): ReturnType<OpenFile["read"]> {
    const cells = this.source.getCells().map(({ document }) => document.uri);
    return Promise.resolve({ content: contentOfNotebook(this.source), cells });
  }
}
