// A tool as one text to read: every field that the model gets, with the findings at their places in it.
import { cleanResult, limitResult } from "../../detect/result";
import type { FilteredThreatsResult, Location } from "../../detect/types";
import { errorMessage } from "../../system/errors";
import { examineField, fieldsOf } from "./fields";

export interface ToolText {
  text: string;
  result: FilteredThreatsResult;
}

/** A longer value gets lines of its own. */
const SHORT = /^[^\r\n]{0,40}$/;

/** @param json The tool's name, description and schema. */
export function examineTool(json: string): ToolText {
  const result = cleanResult();
  let text = "";
  let line = 0;
  try {
    for (const { label, text: value } of fieldsOf(JSON.parse(json))) {
      const isShort = SHORT.test(value);
      const lead = isShort ? `${label}: ` : `${text.endsWith("\n\n") ? "" : "\n"}${label}:\n`;
      line += lead.split("\n").length - 1;
      const [index, firstLine] = [text.length + lead.length, line];
      const moved = (at: Location): Location => ({
        line: firstLine + at.line,
        column: at.column + (isShort ? lead.length : 0),
        index: index + at.index,
      });
      const found = examineField(value);
      for (const it of found.threats) result.threats.push({ ...it, loc: moved(it.loc), end: it.end && moved(it.end) });
      if (found.omitted) (result.omitted ??= []).push(...found.omitted);
      result.unchecked ??= found.unchecked;
      const body = value + (isShort ? "\n" : "\n\n");
      line += body.split(/\r\n?|\n/).length - 1;
      text += lead + body;
    }
  } catch (error) {
    result.unchecked = errorMessage(error);
  }
  return { text, result: limitResult(result) };
}
