// plainsight.json. schemas/plainsight.schema.json describes the same shapes for editors.
import type { Node, ParseError } from "jsonc-parser";
import { errorMessage } from "../../system/errors";
import { isRuleId, type RuleId } from "../../detect/catalog";
import { parseSeverity } from "../../detect/result";
import { locate, quote } from "../../detect/text";
import type { Location, Severity } from "../../detect/types";
import { CONFIG_FILE, shippedText, type ReadShipped } from "./config-files";

export type RuleSettings = Partial<Record<RuleId, Severity | "off">>;

/** What a coding agent's hook does beyond its defaults. */
export interface GuardSettings {
  /** Hidden words in Markdown stop a prompt or a read too, and what could not be checked is withheld. */
  strict: boolean;
  /** Globs of hosts and MCP tools whose pages keep their markup. */
  uncut: string[];
}

export interface Config {
  exclude: string[];
  /** Globs of more agent files. */
  agentFiles: string[];
  rules: RuleSettings;
  /** Later ones win. */
  overrides: { files: string[]; rules: RuleSettings }[];
  maxFileSize: number;
  guard: GuardSettings;
}

export interface ConfigProblem {
  message: string;
  loc: Location;
}

/** The settings that are sound, and what is wrong with the others. */
export interface LoadedConfig {
  config: Config;
  problems: ConfigProblem[];
}

/** A JavaScript string cannot be much longer. */
const LARGEST_FILE_SIZE = 500 * 1024 * 1024;

export function defaultConfig(): Config {
  const guard = { strict: false, uncut: [] };
  return { exclude: [], agentFiles: [], rules: {}, overrides: [], maxFileSize: 16 * 1024 * 1024, guard };
}

export async function loadConfig(read: ReadShipped): Promise<LoadedConfig> {
  let text: string | undefined;
  try {
    text = shippedText(read, CONFIG_FILE);
  } catch (error) {
    const problem = { message: `cannot be read: ${errorMessage(error)}`, loc: { line: 1, column: 1, index: 0 } };
    return { config: defaultConfig(), problems: [problem] };
  }
  return text === undefined ? { config: defaultConfig(), problems: [] } : parseConfig(text);
}

export async function parseConfig(text: string): Promise<LoadedConfig> {
  const { parseTree, printParseErrorCode } = await import("jsonc-parser");
  const errors: ParseError[] = [];
  const tree = parseTree(text, errors, { allowTrailingComma: true, allowEmptyContent: true });
  const reader = new ConfigReader();
  const [syntax] = errors;
  if (syntax)
    reader.complain(
      syntax,
      `is not valid JSON: ${printParseErrorCode(syntax.error)
        .replace(/\B[A-Z]/g, " $&")
        .toLowerCase()}`,
    );
  else if (tree) reader.read(tree);
  const at = locate(
    text,
    reader.complaints.map(({ offset }) => offset),
  );
  return {
    config: reader.config,
    problems: reader.complaints.map(({ offset, message }) => ({ message, loc: at(offset) })),
  };
}

class ConfigReader {
  readonly config = defaultConfig();
  readonly complaints: { offset: number; message: string }[] = [];

  complain({ offset }: { offset: number }, message: string): void {
    this.complaints.push({ offset, message });
  }

  read(root: Node): void {
    for (const [key, value, property] of this.#members(root, "the file")) {
      if (key === "exclude" || key === "agentFiles") this.config[key] = this.#globs(value, `"${key}"`);
      else if (key === "rules") this.config.rules = this.#rules(value, '"rules"');
      else if (key === "overrides") this.#overrides(value);
      else if (key === "maxFileSize") this.#maxFileSize(value);
      else if (key === "guard") this.#guard(value);
      else if (key !== "$schema")
        this.complain(
          property,
          `unknown key ${quote(key)}; the keys are exclude, agentFiles, rules, overrides, maxFileSize and guard`,
        );
    }
  }

  #members(node: Node, name: string): [key: string, value: Node, property: Node][] {
    if (node.type !== "object") {
      this.complain(node, `${name} must be an object`);
      return [];
    }
    const seen = new Set<string>();
    return (node.children ?? []).flatMap((property): [string, Node, Node][] => {
      const [keyNode, value] = property.children ?? [];
      const key = String(keyNode?.value);
      if (seen.has(key)) this.complain(property, `${quote(key)} stands twice in ${name}`);
      seen.add(key);
      return value ? [[key, value, property]] : [];
    });
  }

  #globs(node: Node, name: string, example = "vendor/**"): string[] {
    if (node.type === "array") return (node.children ?? []).flatMap((child) => this.#glob(child.value, child, name));
    this.complain(node, `${name} must be a list of globs, such as ["${example}"]`);
    return [];
  }

  #glob(glob: unknown, node: Node, name: string): string[] {
    if (typeof glob === "string" && /[^./]/.test(glob) && !glob.startsWith("!") && glob.length < 4096) return [glob];
    this.complain(node, `each glob in ${name} must be a string that names files and does not start with "!"`);
    return [];
  }

  #rules(node: Node, name: string): RuleSettings {
    const rules: RuleSettings = {};
    for (const [key, value, property] of this.#members(node, name)) {
      const id = key.toUpperCase();
      const word = typeof value.value === "string" ? value.value : "";
      const setting = word.toLowerCase() === "off" ? "off" : parseSeverity(word);
      if (!isRuleId(id))
        this.complain(property, `unknown rule ${quote(key)} in ${name}; "plainsight rules" lists them`);
      else if (!setting)
        this.complain(value, `${quote(key)} in ${name} must be "off", "LOW", "MEDIUM", "HIGH" or "CRITICAL"`);
      else rules[id] = setting;
    }
    return rules;
  }

  /** Either `{ glob: rules }` or, as in ESLint, `[{ files, rules }]`. */
  #overrides(node: Node): void {
    const name = '"overrides"';
    if (node.type !== "array") {
      for (const [glob, value, property] of this.#members(node, name)) {
        this.config.overrides.push({
          files: this.#glob(glob, property, name),
          rules: this.#rules(value, `${name} for ${quote(glob)}`),
        });
      }
      return;
    }
    for (const item of node.children ?? []) {
      const members = this.#members(item, `each item of ${name}`);
      const [files, rules] = ["files", "rules"].map((wanted) => members.find(([key]) => key === wanted)?.[1]);
      for (const [key, , property] of members) {
        if (key !== "files" && key !== "rules")
          this.complain(property, `unknown key ${quote(key)} in ${name}; the keys are files and rules`);
      }
      if (!files || !rules) this.complain(item, `each item of ${name} needs "files" and "rules"`);
      else {
        const globs =
          files.type === "string" ? this.#glob(files.value, files, name) : this.#globs(files, `"files" in ${name}`);
        this.config.overrides.push({ files: globs, rules: this.#rules(rules, name) });
      }
    }
  }

  #guard(node: Node): void {
    const { guard } = this.config;
    for (const [key, value, property] of this.#members(node, '"guard"')) {
      if (key === "uncut") guard.uncut = this.#globs(value, '"uncut"', "docs.example.com");
      else if (key !== "strict")
        this.complain(property, `unknown key ${quote(key)} in "guard"; the keys are strict and uncut`);
      else if (value.type === "boolean") guard.strict = value.value === true;
      else this.complain(value, '"strict" must be true or false');
    }
  }

  #maxFileSize(node: Node): void {
    const size: unknown = node.value;
    if (typeof size === "number" && Number.isInteger(size) && size > 0 && size <= LARGEST_FILE_SIZE)
      this.config.maxFileSize = size;
    else this.complain(node, `"maxFileSize" must be a whole number of bytes from 1 to ${LARGEST_FILE_SIZE}`);
  }
}
