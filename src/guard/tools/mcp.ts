// What an MCP tool does, going by its name and its arguments. No server is known by name.
import { isFile, isFolder } from "./paths";
import type { Json } from "../protocol";
import { fetchedFrom, isSourceFile, UNKNOWN_PAGE, type Fetched } from "./addresses";

/** With one of these, a path is of a repository or a service, even if a local file has the same. */
const REMOTE_KEY = /^(?:owner|repo|repository|repo_?name|project(?:_?id)?|url|bucket|ref|workspace|space|host)$/i;
const PATH_KEY = /^(?:(?:file|absolute|relative|repo|dir|notebook)_?)?paths?$|^(?:files?|file_?name|directory)$/i;
const WRITING =
  /^(?:write|add|send|push|edit|create|update|delete|remove|move|rename|replace|insert|append|save|screenshot)$/;
const SEARCHING = /^(?:search|grep|find|list|lookup)$/;
const CODE = /^(?:diffs?|logs?|blame)$/;
const STATEMENT =
  /^\s*(?:--.{0,200}\n\s{0,80}){0,4}(?:select\s+[^\s;][^;]{0,2000}?\sfrom\s|select\s+(?:\d|\w+\()|with\s+\w+\s+as\s*\(|insert\s+into\s|update\s+\S+\s+set\s|delete\s+from\s|explain\s+(?:analyze|select)\s|pragma\s|show\s+tables|match\s*\()/i;

/** The words of the tool's own name. Only some agents mark where the server's name ends. */
function wordsOf(tool: string): string[] {
  const own = tool.slice(tool.lastIndexOf("__") + 1);
  return own
    .replace(/[a-z](?=[A-Z])/g, "$& ")
    .toLowerCase()
    .split(/[^a-z]+/);
}

const says = (name: unknown, word: RegExp): boolean =>
  typeof name === "string" && wordsOf(name).some((it) => word.test(it));

export const isSearchTool = (tool: string): boolean => says(tool, SEARCHING) && !says(tool, WRITING);
export const isWritingTool = (tool: string): boolean => says(tool, WRITING);
export const isShellTool = (tool: string): boolean => says(tool, /^(?:exec|execute|run|shell|bash|terminal|command)$/);

function valuesOf(args: Json, key: RegExp): string[] {
  const values = Object.entries(args).flatMap(([name, value]) => (key.test(name) ? value : []));
  return values.filter((it) => typeof it === "string");
}

/** Only an argument that is an address counts, and no text that mentions one. */
function addressesOf(args: Json): string[] {
  return valuesOf(args, /ur[il]s?$|^(?:link|href|address|endpoint|target|source|host)$/i).filter((it) =>
    /^(?:[a-z]+:\/\/|localhost\b|127\.)\S*$/i.test(it),
  );
}

/** The files and folders of this machine that it names. @param resolve Makes a path absolute. */
export function localPathsOf(args: Json, resolve: (name: string) => string[]): string[] {
  const files = addressesOf(args).flatMap((it) => (it.startsWith("file:///") ? [it] : []));
  if (files.length === 0 && Object.keys(args).some((key) => REMOTE_KEY.test(key))) return [];
  // The root is the path of many a site's first page.
  const names = [...files, ...valuesOf(args, PATH_KEY).filter((it) => it !== "/" && it !== "")];
  return names.flatMap(resolve).filter((it) => isFile(it) || isFolder(it));
}

function runsQuery(tool: string, args: Json): boolean {
  if (says(tool, /^search$/)) return false;
  if (valuesOf(args, /^(?:sql|cypher)$/i).length > 0) return true;
  if (typeof args.collection === "string" && says(tool, /^(?:find|aggregate|count)$/)) return true;
  return valuesOf(args, /^(?:query|statement|q)$/i).some((it) => STATEMENT.test(it.slice(0, 4096)));
}

/** Of a call that names no local path. */
export function fetchedByMcp(tool: string, args: Json): Fetched[] {
  const addresses = addressesOf(args);
  if (addresses.length > 0) return addresses.map(fetchedFrom);
  const files = valuesOf(args, PATH_KEY);
  const source = files.length > 0 && files.every(isSourceFile) && says(tool, /^(?:files?|contents?|blob|source)$/);
  // What a tool is called after comes last: `get_job_logs` gives a log, and `logs_get_issue` does not.
  const words = wordsOf(tool).slice(-2);
  const isProse = /^(?:change|work|chat) /.test(words.join(" "));
  const code =
    (CODE.test(words.at(-1) ?? "") && !isProse) || words.join(" ") === "search code" || says(args.method, CODE);
  return [
    source || code || runsQuery(tool, args)
      ? { host: "", page: false }
      : { ...UNKNOWN_PAGE, seams: { joined: "perhaps" } },
  ];
}
