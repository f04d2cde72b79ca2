// The programs that bring text from elsewhere, and what their arguments say that it is.
import { addressesIn, fetchedFrom, isSourceFile, UNKNOWN_PAGE, type Fetched } from "./addresses";
import { operandsOf, optionValue, programOf, type Command } from "./shell";

export interface Fetch {
  fetched: Fetched[];
  /** The file that an option sends it to, in place of standard output. Empty if the program names that itself. */
  savedTo?: string;
}

const CURL_VALUE =
  /^(?:-[a-zA-Z]{0,8}[AbcCdDeEFHKmoTuUwxXyYz]|--(?:header|data(?:-\w+)?|json|form(?:-string)?|resolve|connect-to|limit-rate|user(?:-agent)?|request|output(?:-dir)?|max-\w+|connect-timeout|retry(?:-delay|-max-time)?|cookie(?:-jar)?|referer|proxy|noproxy|write-out|upload-file|cacert|cert|key|proto|range|dump-header|unix-socket))$/;
const WGET_VALUE = /^(?:-[a-zA-Z]{0,8}[OoPTtUw]|--(?:header|output-document|user-agent|timeout|tries|post-data))$/;
const FORGE_VALUE = /^(?:-[RHXfFqt]|--(?:repo|header|method|field|raw-field|jq|template|hostname|json|input))$/;
/** They print a diff, a log, source code, or only what they have done. */
const FORGE_NO_PAGE =
  /^(?:(?:auth|config|workflow)? |search code$)|^\w+ (?:diff|trace|checkout|clone|fork|sync|create|edit|comment|close|merge|ready|watch)$/;
const CHANGE_AS_TEXT = /^(?:--header=|-H)?accept: ?application\/vnd\.github(?:\.v3)?\.(?:diff|patch)$/i;

/** Clients that print what they get from the address that they are given. */
const CLIENTS =
  /^(?:https?|xhs?|curlie|lynx|w3m|e?links2?|fetch|lwp-request|iwr|irm|invoke-webrequest|invoke-restmethod)$/;
/** Clients of trackers and wikis, whose arguments name no host. */
const TRACKERS = /^(?:hub|tea|fj|jira|acli|linear|lab|bb|gerrit)$/;
const PACKAGE_MANAGERS = /^(?:npm|pnpm|yarn|bun)$/;
const INTERPRETERS = /^(?:python[\d.]*|py|node|deno|bun|tsx|ruby|perl|php|uv)$/;
const FETCHES = /urllib|requests|httpx|aiohttp|fetch|axios|https?\.(?:get|request)|Net::HTTP|open-uri|LWP|get_contents/;
/** Any other may run a program that its arguments name, as `ssh`, `docker` and `retry` do. */
const RUNS_NOTHING = /^(?:git|echo|printf|[ef]?grep|rg|sed|awk|cat|ls|which|type|man|for|apt(?:-get)?|apk|brew|dnf)$/;
/** An address among their arguments is not a page that they print. */
const PRINT_NO_PAGE =
  /^(?:git|echo|printf|export|cd|open|xdg-open|[ef]?grep|rg|sed|awk|jq|pip[3x]?|uv|npm|pnpm|yarn|cargo|go|docker|helm|kubectl|for)$/;
/** Its address is a server to work with, as in `--base-url`. */
const SETTING = /^--(?:[a-z-]{1,30}-?url|registry|proxy|endpoint|host|server)(?:=|$)/i;

function fromClient(operands: string[], args: string[]): Fetched[] {
  const fetched = operands.length > 0 ? operands.map(fetchedFrom) : [UNKNOWN_PAGE];
  return args.some((arg) => CHANGE_AS_TEXT.test(arg)) ? fetched.map(({ host }) => ({ host, page: false })) : fetched;
}

function unlessPrinted(file: string | undefined): string | undefined {
  return file === "-" || file?.startsWith("/dev/std") ? undefined : file;
}

function curl(args: string[]): Fetch {
  const operands = operandsOf(args, CURL_VALUE);
  const isBodiless = args.some((arg) => /^(?:-[fsSLk]{0,5}[IV][fsSLk]{0,5}|--head|--version|--help)$/.test(arg));
  const fetched = fromClient(operands, args).map((it) => (isBodiless ? { host: it.host, page: false } : it));
  // One `-o` serves one address, and the others are printed.
  if (operands.length > 1) return { fetched };
  const named = args.some((arg) => /^(?:-[a-zA-Z]{0,8}O[a-zA-Z]{0,8}|--remote-name)$/.test(arg) && !/^-X/.test(arg));
  const file = optionValue(args, /^(?:-[a-zA-Z]{0,8}o|--output)$/);
  return { fetched, savedTo: named ? "" : unlessPrinted(file) };
}

function wget(args: string[]): Fetch {
  const prints = args.some((arg) => /^-[a-zA-Z]{0,8}O(?:-|\/dev\/stdout)$/.test(arg));
  const file = prints ? "-" : optionValue(args, /^(?:-[a-zA-Z]{0,8}O|--output-document)$/);
  return { fetched: fromClient(operandsOf(args, WGET_VALUE), args), savedTo: unlessPrinted(file ?? "") };
}

/** `gh` and `glab`. All that they print is a page, but for logs, diffs and source code. */
function forge(args: string[], usualHost: string): Fetch {
  const [group = "", action = "", ...rest] = operandsOf(args, FORGE_VALUE);
  const repository = optionValue(args, /^(?:-R|--repo)$/)?.split("/") ?? [];
  const address = [action, ...rest].find((it) => /^https?:\/\//.test(it));
  const named = address ? fetchedFrom(address).host : repository.length > 2 ? repository.at(-3) : undefined;
  const host = named ?? optionValue(args, /^--hostname$/) ?? usualHost;
  if (group === "api") {
    const base = usualHost === "github.com" ? "api.github.com" : `${usualHost}/api/v4`;
    const [{ page } = UNKNOWN_PAGE] = fromClient([address ?? `${base}/${action.replace(/^\//, "")}`], args);
    return { fetched: [{ host, page }] };
  }
  const log = group === "run" && args.some((arg) => /^--log(?:-failed)?$/.test(arg));
  const file = group === "gist" ? optionValue(args, /^(?:-f|--filename)$/) : undefined;
  const code = FORGE_NO_PAGE.test(`${group} ${action}`);
  return { fetched: [{ host, page: !log && !code && !(file !== undefined && isSourceFile(file)) }] };
}

function ofKnownProgram(program: string, args: string[]): Fetch | undefined {
  if (program === "curl") return curl(args);
  if (program === "wget" || program === "wget2") return wget(args);
  if (program === "gh") return forge(args, process.env.GH_HOST ?? "github.com");
  if (program === "glab") return forge(args, process.env.GITLAB_HOST ?? "gitlab.com");
  if (TRACKERS.test(program)) return { fetched: [UNKNOWN_PAGE] };
  if (program === "az" && /^(?:boards|repos|devops)$/.test(args[0] ?? "")) return { fetched: [UNKNOWN_PAGE] };
  if (PACKAGE_MANAGERS.test(program) && /^(?:view|info|show|v|search)$/.test(args[0] ?? ""))
    return { fetched: [UNKNOWN_PAGE] };
  if (!CLIENTS.test(program)) return undefined;
  const addresses = args.filter((arg) => /^(?:https?:\/\/|localhost\b|:\d|\$|[\w-]+\.[\w.-]+(?:[:/]|$))/.test(arg));
  return { fetched: fromClient(addresses, args) };
}

/** What a command fetches, if anything. */
export function fetchOf({ program, args, script }: Command): Fetch | undefined {
  const known = ofKnownProgram(program, args);
  if (known) return known;
  if (!RUNS_NOTHING.test(program)) {
    const words = args.flatMap((arg) => arg.split(/[\s#]+/, 100)).filter((it) => it !== "--");
    const at = words.findIndex((word) => /^(?:curl|wget|gh|glab)$/.test(programOf(word)));
    if (at >= 0 && at < words.length - 1 && !INTERPRETERS.test(program))
      return ofKnownProgram(programOf(words[at] as string), words.slice(at + 1));
  }
  const code = INTERPRETERS.test(program) ? [...args, script].join("\n") : "";
  const given = (PRINT_NO_PAGE.test(program) ? [] : args).filter(
    (arg, i) =>
      /^(?:--?[\w-]+=)?https?:\/\//.test(arg) && !SETTING.test(arg.startsWith("-") ? arg : (args[i - 1] ?? "")),
  );
  const addresses = addressesIn(FETCHES.test(code) ? code : given.join(" "));
  return addresses.length > 0 ? { fetched: addresses.map(fetchedFrom) } : undefined;
}
