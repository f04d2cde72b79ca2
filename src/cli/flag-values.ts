// The values that flags take.
import { InvalidArgumentError } from "commander";
import { parseSeverity } from "../detect/result";
import type { Severity } from "../detect/types";
import type { Shard } from "./options";

export function severityFlag(value: string): Severity {
  const severity = parseSeverity(value);
  if (!severity) throw new InvalidArgumentError("Use LOW, MEDIUM, HIGH or CRITICAL.");
  return severity;
}

export function failOnFlag(value: string): Severity | "never" {
  const level = value.toLowerCase() === "never" ? "never" : parseSeverity(value);
  if (!level) throw new InvalidArgumentError("Use LOW, MEDIUM, HIGH, CRITICAL or never.");
  return level;
}

export function shardFlag(value: string): Shard {
  const [index = 0, count = 0] = /^\d{1,6}\/\d{1,6}$/.test(value) ? value.split("/").map(Number) : [];
  if (index < 1 || index > count) throw new InvalidArgumentError("Use I/N with I from 1 to N, such as 2/4.");
  return { index, count };
}

export function threadsFlag(value: string): number {
  if (!/^\d{1,2}$/.test(value)) throw new InvalidArgumentError("Use a whole number from 0 to 99.");
  return Number(value);
}

export function sizeFlag(value: string): number {
  const [, digits, unit = ""] = /^(\d{1,12}) ?([kmg]?)b?$/i.exec(value) ?? [];
  if (digits === undefined) throw new InvalidArgumentError("Use bytes, or a size such as 500KB or 64MB.");
  return Number(digits) * 1024 ** ["", "k", "m", "g"].indexOf(unit.toLowerCase());
}

export function secondsFlag(value: string): number {
  if (!(Number(value) > 0 && Number(value) <= 3600)) throw new InvalidArgumentError("Use seconds, from 1 to 3600.");
  return Number(value);
}
