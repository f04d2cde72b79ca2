// Gives the Markdown preview its marks. It renders in this thread and cannot wait, so only a short page is read here.
import * as vscode from "vscode";
import type { FileInfo } from "../../detect/file-class";
import type * as Marks from "../../detect/reveal/marks";
import type { Mark } from "../../detect/reveal/marks";
import { errorMessage } from "../../system/errors";
import { claimsOn, type Identity } from "../../workspace/baseline/baseline";
import type { Parts } from "../parts";
import { showsItsBytes, wholeFile } from "../scanning/whole-file";
import { isEnabled } from "../settings";

/** The rules take a few milliseconds for this many units, and about 20 for hostile ones. */
const SHORT = 20_000;
const PAGES_KEPT = 8;

/** What is known of a page from the scanner's thread. It serves until the next answer comes. */
interface Page {
  uri: vscode.Uri | undefined;
  accepted: Identity[];
  marks: Mark[];
  /** What the marks were last asked for. */
  asked?: { source: string; fileClass: string };
}

export function refreshPreviews(): void {
  // The preview is an extension too, and has no need to start for this.
  if (vscode.extensions.getExtension("vscode.markdown-language-features")?.isActive)
    vscode.commands.executeCommand("markdown.preview.refresh").then(undefined, () => undefined);
}

function failed(error: unknown): Mark[] {
  return [{ kind: "notice", line: 0, label: "Not checked for hidden text", text: errorMessage(error) }];
}

function now(source: string, file: FileInfo): Mark[] {
  try {
    // eslint-disable-next-line @typescript-eslint/no-require-imports -- nothing else runs the rules in this thread
    return (require("../../detect/reveal/marks") as typeof Marks).marksOf(source, file);
  } catch (error) {
    return failed(error);
  }
}

/** True if the editor has decoded the file in another way than an agent would. */
function isMisread(uri: vscode.Uri | undefined): uri is vscode.Uri {
  const document = vscode.workspace.textDocuments.find((it) => it.uri.toString() === uri?.toString());
  return document !== undefined && !showsItsBytes(document);
}

function withoutAccepted(marks: Mark[], accepted: Identity[]): Mark[] {
  const claim = claimsOn(accepted);
  // Passages that add up to one finding each name it, and it uses its entries once.
  const answers = new Map<string, boolean>();
  const isAccepted = (finding: Identity): boolean => {
    const key = finding.pieces && JSON.stringify(finding);
    if (!key) return claim(finding);
    if (!answers.has(key)) answers.set(key, claim(finding));
    return answers.get(key) === true;
  };
  return marks.filter(({ findings = [] }) => findings.length === 0 || !findings.every(isAccepted));
}

export class PreviewPages {
  /** The one that was rendered last is last. */
  readonly #pages = new Map<string, Page>();

  constructor(private readonly parts: Parts) {}

  /** The files whose previews were rendered of late. */
  get files(): vscode.Uri[] {
    return [...this.#pages.values()].flatMap(({ uri }) => uri ?? []);
  }

  marksOf(source: string, env: unknown): Mark[] {
    const uri = (env as { currentDocument?: vscode.Uri } | undefined)?.currentDocument;
    const page = this.#pageOf(uri);
    if (!this.parts.reveal.isOn || !isEnabled({ uri, languageId: "markdown" })) return [];
    const isAgentFile = uri !== undefined && this.parts.agentFiles.includes(uri);
    const file: FileInfo = { path: "page.md", fileClass: isAgentFile ? "agent" : "prose" };
    const marks = source.length > SHORT || isMisread(uri) ? this.#later(page, source, file) : now(source, file);
    if (marks.some(({ findings }) => findings?.length)) this.#askAccepted(page);
    return withoutAccepted(marks, page.accepted);
  }

  /** Renders the pages again if a baseline now accepts something else in them. */
  checkBaselines(): void {
    for (const page of this.#pages.values()) this.#askAccepted(page);
  }

  #pageOf(uri: vscode.Uri | undefined): Page {
    const page = this.#pages.get(String(uri)) ?? { uri, accepted: [], marks: [] };
    this.#pages.delete(String(uri));
    this.#pages.set(String(uri), page);
    for (const key of [...this.#pages.keys()].slice(0, -PAGES_KEPT)) this.#pages.delete(key);
    return page;
  }

  #update<Key extends "marks" | "accepted">(page: Page, key: Key, answer: Promise<Page[Key]>): void {
    const updated = answer.then((value) => {
      if (JSON.stringify(value) === JSON.stringify(page[key])) return;
      page[key] = value;
      refreshPreviews();
    });
    this.parts.log.background("Marking the preview", updated);
  }

  #askAccepted(page: Page): void {
    if (!page.uri) return;
    const { place, relPath } = this.parts.folders.locate(page.uri);
    this.#update(page, "accepted", place.call("acceptedIn", relPath));
  }

  /** Gives the marks of the page's last version, and renders it again if the scanner's thread finds others. */
  #later(page: Page, source: string, file: FileInfo): Mark[] {
    if (page.asked?.source === source && page.asked.fileClass === file.fileClass) return page.marks;
    const asked = (page.asked = { source, fileClass: file.fileClass });
    const { folders } = this.parts;
    const { uri } = page;
    const find = async (): Promise<Mark[]> => {
      const content = isMisread(uri) ? (await wholeFile(folders, uri)).content : source;
      const marks = await (uri ? folders.locate(uri).place : folders.active).call("marks", content, file);
      return page.asked === asked ? marks : page.marks;
    };
    this.#update(page, "marks", find().catch(failed));
    return page.marks;
  }
}
