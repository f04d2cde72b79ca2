// The files that a prompt mentions, or a command names.
import os from "node:os";
import path from "node:path";
import { isFile } from "./guard";

const MENTION = /(?<![\w@])@(?:"([^"\n]{1,4096})"|'([^'\n]{1,4096})'|((?:\\ |\S){1,4096}))/g;
const SHELL_WORD = /"([^"\n]{1,4096})"|'([^'\n]{1,4096})'|((?:\\ |[^\s;|&<>()"']){1,4096})/g;
/** Where a name may end within a word: at a range of lines, or at a sentence's punctuation in any script. */
const NAME_END = /[#:,;!?)\]}"'`>*\u2019\u201d\u3001\u3002\uff01-\uff1f]|\.+(?![\w-])/g;
const ENDS_TRIED = 8;

/** A path as an agent gives it. Cursor writes a drive as `/c:/`. */
export function absolute(cwd: string, file: string): string {
  if (/^~[\\/]/.test(file)) return path.join(os.homedir(), file.slice(2));
  return path.resolve(cwd, process.platform === "win32" ? file.replace(/^\/(?=[a-z]:)/i, "") : file);
}

function wordsOf(text: string, pattern: RegExp): string[] {
  const words = Array.from(text.matchAll(pattern), ([, double, single, bare = ""]) => double ?? single ?? bare);
  return [...new Set(words)];
}

function existing(cwd: string, names: string[]): string[] {
  // Looking at a network path would send the user's credentials to whatever host the text names.
  const near = names.filter((name) => !/^[\\/]{2}/.test(name));
  const spellings = near.flatMap((name) => [name, name.replace(/\\(\W)/g, "$1")]);
  return [...new Set(spellings.map((name) => absolute(cwd, name)))].filter(isFile);
}

export function mentionedFiles(prompt: string, cwd: string): string[] {
  const names = wordsOf(prompt, MENTION).flatMap((word) => [
    word,
    ...Array.from(word.matchAll(NAME_END), ({ index }) => word.slice(0, index)).slice(0, ENDS_TRIED),
  ]);
  return existing(cwd, names);
}

export function filesInCommand(command: string, cwd: string): string[] {
  // A command may be a quoted argument of a shell.
  const words = wordsOf(command, SHELL_WORD);
  return existing(cwd, [...words, ...words.flatMap((word) => wordsOf(word, SHELL_WORD))]);
}
