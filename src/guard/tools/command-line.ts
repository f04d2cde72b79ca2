// What a command line would print, going by the programs in it and their arguments.
import type { Fetched } from "./addresses";
import { fetchOf } from "./fetchers";
import { formOf, pipelineFrom } from "./pipeline";
import { commandsIn, operandsOf, optionValue, type Command } from "./shell";

export interface Search {
  /** Files and folders. */
  paths: string[];
  /** Nothing if it prints more than the lines that match them. */
  patterns: string[] | undefined;
  /** Of the files in those folders. */
  glob?: string;
}

export interface CommandLine {
  commands: Command[];
  /** All that it brings from elsewhere. What it only saves counts as no page. */
  fetched: Fetched[];
  /** The files that it prints, as written: with `*` and `~`, and from the folder that it starts in. */
  printed: string[];
  /** The same for the files and folders in which it prints the lines that match. */
  searched: string[];
  searches: Search[];
  /** All its arguments that may be files. */
  named: string[];
  /** The text that it is given, but for what it searches for. */
  written: string[];
}

const PRINTERS =
  /^(?:cat|tac|nl|head|tail|less|more|bat(?:cat)?|sed|[gm]?awk|cut|sort|uniq|rev|fold|fmt|pr|paste|column|expand|tr|tee|strings|jq|yq|diff|iconv|type|gc|get-content)$/;
const SEARCHERS = /^(?:[ef]?grep|rg|ag|ack|findstr|sls|select-string)$/;
/** They print nothing of a file's text. */
const SILENT = /^(?:cd|pwd|ls|wc|echo|printf|true|false|exit|test|\[|stat|file|sha\d+sum|md5sum|cksum|plainsight)$/;
const COUNTERS = /^(?:wc|sha\d+sum|md5sum|cksum|plainsight)$/;
const ONLY_NAMES = /^(?:-[a-zA-Z]{0,8}[clq][a-zA-Z]{0,8}|--(?:count|quiet|files(?:-with(?:out)?-match(?:es)?)?))$/;
const IN_PLACE = /^(?:-[a-zA-Z]{0,4}i|--in-?place)/;
const SEARCH_VALUE = /^(?:-[efABCmgtT]|--(?:regexp|file|glob|type|include|exclude(?:-dir)?|max-count))$/;
const RECURSIVE = /^(?:-[a-zA-Z]{0,8}[rR][a-zA-Z]{0,8}|--recursive)$/;
const OTHER_LINES = /^(?:-[a-zA-Z]{0,8}v[a-zA-Z]{0,8}|--invert-match|-f)$/;
const LOOP = /\b(?:done|xargs|parallel|foreach)\b/i;
const NO_VALUES = /^$/;

function isSearch({ program, args }: Command): boolean {
  if (program === "git")
    return args.includes("grep") || (args.includes("log") && args.some((arg) => /^(?:-[SG]|--grep)/.test(arg)));
  if (program === "gh" || program === "glab") return args[0] === "search" || args[1] === "list";
  return SEARCHERS.test(program);
}

function editsInPlace({ program, args }: Command): boolean {
  return /^(?:sed|yq|gawk)$/.test(program) && args.some((arg) => IN_PLACE.test(arg));
}

/** False if what it prints ends in a file, or in a program that only counts it. */
function reachesModel(command: Command): boolean {
  return (
    command.savedTo === undefined && !pipelineFrom(command).some((it) => it !== command && COUNTERS.test(it.program))
  );
}

function filesPrintedBy(command: Command): string[] {
  const { program, args, inputs } = command;
  const operands = operandsOf(args, NO_VALUES);
  if (program === "git" && /^(?:show|blame|annotate|cat-file)$/.test(operands[0] ?? ""))
    return operands.slice(1).map((it) => it.slice(it.indexOf(":") + 1));
  if (program === "" || program === "tee") return inputs;
  return PRINTERS.test(program) && !editsInPlace(command) ? [...operands, ...inputs] : [];
}

/** Nothing unless it has the files that it finds printed. */
function printedByFind({ args, next }: Command): Search | undefined {
  const runs = next?.words.includes("xargs") ? next.program : optionValue(args, /^-exec(?:dir)?$/);
  if (!PRINTERS.test(runs ?? "") || args.some((arg) => IN_PLACE.test(arg) && arg !== "-iname")) return undefined;
  const first = args.findIndex((arg) => /^[-(!]/.test(arg));
  const glob = args.includes("-o") ? undefined : optionValue(args, /^-name$/);
  return { paths: first === 0 ? ["."] : args.slice(0, first < 0 ? undefined : first), patterns: undefined, glob };
}

/** Nothing if it prints no lines of files. */
function searchBy(command: Command, isPiped: boolean): Search | undefined {
  const { program, args, inputs } = command;
  if (program === "find") return printedByFind(command);
  const at = program === "git" ? args.indexOf("grep") : -1;
  const own = args.slice(at + 1);
  if ((at < 0 && !SEARCHERS.test(program)) || own.some((arg) => ONLY_NAMES.test(arg))) return undefined;
  const operands = operandsOf(own, SEARCH_VALUE);
  const given = own.filter((_, i) => /^(?:-e|--regexp)$/.test(own[i - 1] ?? ""));
  const patterns = given.length > 0 ? given : operands.splice(0, 1);
  const recurses = at >= 0 || (!program.endsWith("grep") && !isPiped) || own.some((arg) => RECURSIVE.test(arg));
  const paths = [...operands, ...inputs];
  return {
    paths: paths.length === 0 && recurses ? ["."] : paths,
    patterns: own.some((arg) => OTHER_LINES.test(arg)) ? undefined : patterns,
  };
}

/** True if it only prints or filters text, and then ends. */
export function isReader({ program, args }: Command): boolean {
  return (
    [PRINTERS, SEARCHERS, SILENT].some((list) => list.test(program)) && !(program === "tail" && args.includes("-f"))
  );
}

export function readCommandLine(line: string): CommandLine {
  const commands = commandsIn(line);
  const [printed, searched, named]: [string[], string[], string[]] = [[], [], []];
  let folder = "";
  const searches: Search[] = [];
  const piped = new Set(commands.map(({ next }) => next));
  const loops = new Map<string, string[]>([["PWD", ["."]]]);
  const located = (word: string): string[] => {
    const [variable = "", name = ""] = /^\$\{?(\w+)\}?/.exec(word) ?? [];
    const files = loops.get(name)?.map((value) => value + word.slice(variable.length)) ?? [word];
    return files.map((file) => (/^(?:[\\/~]|\$\{?HOME|[a-z]:)/i.test(file) ? file : folder + file));
  };
  const add = (list: string[], files: string[]): void => files.flatMap(located).forEach((file) => list.push(file));
  for (const command of commands) {
    const [target] = command.args;
    if (command.program === "cd" && target && folder.length < 4096)
      folder = `${/^[/~]/.test(target) ? "" : folder}${target}/`;
    if (command.program === "for" && target) loops.set(target, command.args.slice(2, 100));
    add(named, [...operandsOf(command.args, NO_VALUES), ...command.inputs]);
    if (!reachesModel(command)) continue;
    add(printed, filesPrintedBy(command));
    const search = searchBy(command, piped.has(command));
    add(searched, search?.paths ?? []);
    if (search) searches.push({ ...search, paths: search.paths.flatMap(located) });
  }
  const shown = new Set(
    [...printed, ...searched.filter((it) => !it.endsWith("."))].map((file) => file.slice(file.lastIndexOf("/") + 1)),
  );
  const fetches = commands.flatMap((command) => {
    const fetch = fetchOf(command);
    return fetch ? { command, fetch } : [];
  });
  const isRepeated = fetches.flatMap(({ fetch }) => fetch.fetched).length > 1 || LOOP.test(line);
  const fetched = fetches.flatMap(({ command, fetch }) => {
    const file = fetch.savedTo ?? command.savedTo;
    // A page that one line saves and prints is on its way to the model.
    const isShown = file === undefined || (file ? shown.has(file.slice(file.lastIndexOf("/") + 1)) : shown.size > 0);
    if (!isShown) return fetch.fetched.map(({ host }) => ({ host, page: false }));
    const form = formOf(command, isRepeated);
    return fetch.fetched.map((it) => ({ ...it, ...form }));
  });
  return {
    commands,
    fetched,
    printed,
    searched,
    searches,
    named,
    written: commands.filter((it) => !isSearch(it)).flatMap(({ words, script }) => [...words, script]),
  };
}
