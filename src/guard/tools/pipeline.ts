// What becomes of a page between the program that fetches it and the end of its pipeline.
import { kindOfField } from "../../detect/strip/fields";
import type { Seams } from "../../detect/strip/seams";
import type { Fetched } from "./addresses";
import { optionValue, type Command } from "./shell";

/** They print a part of their input, or its text without its markup. */
const EXCERPTS =
  /^(?:[ef]?grep|rg|ag|ack|findstr|sls|select(?:-string|-object)?|sed|[gm]?awk|perl|cut|sort|uniq|tac|tail|html2text|pandoc|pup|htmlq|xmllint|w3m|lynx)$/;
const LISTS = /^(?:search |run view$|(?!api )\w+ (?:list|checks|status)$)/;
const KEEPS_ALL = /^(?:cat|tee|less|more|head|jq|plainsight)$/;
const RAW_OUTPUT = /^(?:-[a-zA-Z]{0,8}[rj][a-zA-Z]{0,8}|--(?:raw|join)-output)$/;
/** A query of `jq`, or a template, for one value. */
const ONE_FIELD = /^(?:\{\{ ?)?(?:\.\w{0,80}|\[-?\d{1,9}\]){1,20}(?: ?\}\})?$/;

/** Longer than any honest pipeline. Each of its commands may ask for the rest. */
const LONGEST = 100;

export function pipelineFrom(first: Command): Command[] {
  const commands = [first];
  for (let { next } = first; next && commands.length < LONGEST; next = next.next) commands.push(next);
  return commands;
}

/** The query by which a command prints strings of JSON as they are. */
function queryOf({ program, args }: Command): string | undefined {
  if (program === "jq")
    return args.some((arg) => RAW_OUTPUT.test(arg)) ? args.findLast((arg) => arg[0] !== "-") : undefined;
  return program === "gh" ? optionValue(args, /^(?:-q|--jq|-t|--template)$/) : undefined;
}

function printsTitles({ program, args }: Command): boolean {
  const isTable = !args.some((arg) => /^(?:--json|--format|--output|-[FO])/.test(arg));
  return /^(?:gh|glab)$/.test(program) && isTable && LISTS.test(args.slice(0, 2).join(" "));
}

/** @param isRepeated The line may print more pages than this one. */
export function formOf(fetcher: Command, isRepeated: boolean): Partial<Fetched> {
  const all = pipelineFrom(fetcher);
  // Behind `plainsight strip` there is nothing left to hide.
  const strip = all.findIndex(({ program }) => program === "plainsight");
  const filters = all.slice(1, strip < 0 ? undefined : strip).map(({ program }) => program);
  const query = all.map(queryOf).findLast((it) => it !== undefined);
  const path = query?.slice(-400).replace(/select\([^|]{0,200}\)/g, "") ?? "";
  const field = /^[\w.[\] |]*$/.test(path) ? path.slice(path.lastIndexOf(".") + 1) : "";
  const kind = printsTitles(fetcher) ? "plain" : kindOfField(field);
  if (kind === "source") return { page: false };
  const lacksStart = filters.some((it) => EXCERPTS.test(it));
  const seams: Seams = { lacksStart, lacksEnd: lacksStart || filters.includes("head") };
  if (query !== undefined && (isRepeated || !ONE_FIELD.test(query))) seams.joined = "surely";
  else if (isRepeated || filters.some((it) => !KEEPS_ALL.test(it) && !EXCERPTS.test(it))) seams.joined = "perhaps";
  return { name: kind === "body" ? "body.md" : kind === "plain" ? "title.txt" : undefined, seams };
}

/** Of the output in which all of these end up. */
export function seamsOf(fetched: Fetched[]): Seams | undefined {
  const all = fetched.flatMap(({ seams }) => seams ?? []);
  const joined = (["surely", "perhaps"] as const).find((how) => all.some((it) => it.joined === how));
  const [lacksStart, lacksEnd] = [all.some((it) => it.lacksStart), all.some((it) => it.lacksEnd)];
  return joined || lacksEnd ? { joined, lacksStart, lacksEnd } : undefined;
}
