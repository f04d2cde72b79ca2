// The local files that a prompt mentions, or a tool's arguments name.
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { readSmallFile } from "../../system/file-io";
import { picomatch } from "../../system/on-demand";

const MENTION = /(?<![\w@])@(?:"([^"\n]{1,4096})"|'([^'\n]{1,4096})'|((?:\\ |\S){1,4096}))/g;
/** Where a name may end within a word: at a range of lines, or at a sentence's punctuation in any script. */
const NAME_END = /[#:,;!?)\]}"'`>*\u2019\u201d\u3001\u3002\uff01-\uff1f]|\.{1,3}(?![\w-])/g;
const ENDS_TRIED = 8;
const WILDCARD = /[*?[{]/;
/** More than a command prints to any purpose. */
const MOST_MATCHES = 1000;

function statOf(file: string): fs.Stats | undefined {
  try {
    return fs.statSync(file, { throwIfNoEntry: false });
  } catch {
    return undefined;
  }
}

export const isFile = (file: string): boolean => statOf(file)?.isFile() === true;
export const isFolder = (file: string): boolean => statOf(file)?.isDirectory() === true;

/** Empty for a file that is missing, too large or cannot be read. */
export function textOrEmpty(file: string, limit = 16 * 2 ** 20): string {
  try {
    return readSmallFile(file, limit).toString();
  } catch {
    return "";
  }
}

/** A path or a `file:` address as an agent gives it. Cursor writes a drive as `/c:/`. */
export function absolute(cwd: string, given: string): string {
  const file = given.startsWith("file:///") ? decoded(given.slice("file://".length)) : given;
  const home = /^(?:~|\$HOME|\$\{HOME\})(?:[\\/]|$)/.exec(file)?.[0];
  if (home) return path.join(os.homedir(), file.slice(home.length));
  return path.resolve(cwd, process.platform === "win32" ? file.replace(/^\/(?=[a-z]:)/i, "") : file);
}

function decoded(address: string): string {
  try {
    return decodeURIComponent(address);
  } catch {
    return address;
  }
}

/** Looking at a network path would send the user's credentials to whatever host the text names. */
export function isNear(name: string): boolean {
  return !/^(?:file:\/\/)?[\\/]{2}(?!\/?$)/.test(name) && name.length < 4096;
}

function namesIn(folder: string): string[] {
  try {
    return fs.readdirSync(folder);
  } catch {
    return [];
  }
}

function matchesOf(pattern: string): string[] {
  const folder = path.dirname(pattern);
  if (!WILDCARD.test(pattern) || folder === pattern || statOf(pattern)) return [pattern];
  const name = path.basename(pattern);
  if (!WILDCARD.test(name)) return matchesOf(folder).map((it) => path.join(it, name));
  const matches = picomatch()(name, { nonegate: true, noextglob: true });
  return matchesOf(folder)
    .flatMap((it) => namesIn(it).flatMap((entry) => (matches(entry) ? path.join(it, entry) : [])))
    .slice(0, MOST_MATCHES);
}

/** The existing files among some words of a command, with their wildcards expanded. */
export function expand(cwd: string, words: string[]): string[] {
  const files = [...new Set(words)].filter(isNear).flatMap((word) => {
    const file = absolute(cwd, word);
    // A script or a pattern is no name.
    return /[\n$|()]/.test(word) || word.length > 256 ? file : matchesOf(file);
  });
  return [...new Set(files)].filter(isFile);
}

export function mentionedFiles(prompt: string, cwd: string): string[] {
  const words = Array.from(prompt.matchAll(MENTION), ([, double, single, bare = ""]) => double ?? single ?? bare);
  const names = [...new Set(words)].flatMap((word) => [
    word,
    ...Array.from(word.matchAll(NAME_END), ({ index }) => word.slice(0, index)).slice(0, ENDS_TRIED),
  ]);
  const spellings = names.filter(isNear).flatMap((name) => [name, name.replace(/\\(\W)/g, "$1")]);
  return [...new Set(spellings.map((name) => absolute(cwd, name)))].filter(isFile);
}
