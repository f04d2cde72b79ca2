// What an address or a file's name says of the text behind it.
import type { Seams } from "../../detect/strip/seams";

/** One thing that a tool brings. */
export interface Fetched {
  /** Empty if it is not known. */
  host: string;
  /** A document that people read rendered. If not, it is source code, a diff or a log. */
  page: boolean;
  /** It is no page only by the ending of its address, which the name of a project may have too, as `Node.js` has. */
  byEnding?: boolean;
  /** A file name whose ending gives the kind of text, if that is known. */
  name?: string;
  seams?: Seams;
}

const LOOPBACK = /^(?:localhost|127(?:\.\d{1,3}){3}|0\.0\.0\.0|\[::1?\])$|\.localhost$/;
/** What no site serves a page as. `.php` and `.json` are missing for that reason. */
const SOURCE =
  /\.(?:[cm]?[jt]sx?|vue|svelte|astro|py[iw]?|rb|go|rs|java|kts?|scala|swift|[ch](?:pp|xx)?|cc|hh|cs|fs|mm?|dart|lua|exs?|erl|hs|clj|zig|nix|tf|sh|bash|zsh|ps1|bat|sql|proto|graphql|s?css|less|ya?ml|toml|ini|gradle|cmake|lock|diff|patch|log)$/i;
/** In a repository all else with an ending is source code. */
const DOCUMENT = /\.(?:md|mdx|mdc|markdown|mdown|mkd|x?html?|svg|txt|text|rst|adoc|ipynb)$|(?:^|\/)[^./]*$/i;
const BUILD_FILE = /(?:^|\/)(?:Dockerfile|Makefile|Gemfile|Rakefile|Jenkinsfile)$/;
/** Addresses that give a repository's or a package's file as it is. */
const RAW_FILE =
  /^(?:(?:raw|gist)\.githubusercontent\.com|unpkg\.com|cdn\.jsdelivr\.net)\/|^(?:github\.com|gitlab\.com|codeberg\.org|bitbucket\.org)\/[^/]+\/[^/]+\/raw\/|\/-\/raw\/|\/repository\/files\/|^api\.github\.com\/repos\/[^/]+\/[^/]+\/contents\//;
const JOB_LOG = /^api\.github\.com\/repos\/[^/]+\/[^/]+\/actions\/.*\/logs$|\/api\/v4\/.*\/jobs\/\d+\/trace$/;
/** There an address that ends as source code does is a repository, or a page about a file. */
const FORGE = /^(?:(?:api\.|www\.)?github\.com|gitlab\.com|codeberg\.org|bitbucket\.org)$/;
const NAMES_PROJECT = /^registry\.|\/(?:wiki|packages?|project|topics|tags?)\/[^/]{1,200}$/;
const CHANGE = /\/(?:pull|commit|compare|merge_requests)\/[^/]+\.(?:diff|patch)$/;
const ADDRESS = /\bhttps?:\/\/[^\s"'`<>\\)]+/gi;

export const UNKNOWN_PAGE: Fetched = { host: "", page: true };

export function isLoopback(host: string): boolean {
  return LOOPBACK.test(host);
}

/** Of a file in a repository. */
export function isSourceFile(name: string): boolean {
  return !DOCUMENT.test(name) || BUILD_FILE.test(name);
}

export function addressesIn(text: string): string[] {
  return text.match(ADDRESS) ?? [];
}

/** @param address With or without its scheme, as `curl` takes it. */
export function fetchedFrom(address: string): Fetched {
  // A variable may stand for a port, but for no host.
  const plain = address.replace(/:\$(?:\w+|\{\w+\})(?=\/|$)/, "").replace(/^:(?=[\d/])/, "localhost:");
  const whole = /^[a-z]+:\/\//i.test(plain) ? plain : `http://${plain}`;
  if (!URL.canParse(whole)) return UNKNOWN_PAGE;
  const { protocol, hostname: host, pathname } = new URL(whole);
  if (protocol === "file:" || isLoopback(host)) return { host: "localhost", page: false };
  const place = host + pathname;
  if (JOB_LOG.test(place)) return { host, page: false };
  if (RAW_FILE.test(place)) return { host, page: !isSourceFile(pathname.replace(/\/raw$/, "")) };
  if (FORGE.test(host)) return { host, page: !CHANGE.test(pathname) };
  return SOURCE.test(pathname) && !NAMES_PROJECT.test(place)
    ? { host, page: false, byEnding: true }
    : { host, page: true };
}
