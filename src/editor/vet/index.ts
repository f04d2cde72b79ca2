import * as vscode from "vscode";
import { registerHover } from "../findings/hover";
import { registerReveal } from "../findings/reveal";
import type { Parts } from "../parts";
import { registerCheck } from "./check";
import { registerTools } from "./tools";
import { VettedTexts } from "./vetted-texts";

export function registerVet(parts: Parts): vscode.Disposable {
  const texts = new VettedTexts();
  return vscode.Disposable.from(
    texts,
    registerHover(texts, parts.folders),
    registerReveal(texts, parts.reveal),
    registerCheck(parts, texts),
    registerTools(parts, texts),
  );
}
