// The texts of PSU001, PSU002 and PSU005, which several rule files report.
import type { Rule } from "../rule";

export const PSU001: Rule = {
  id: "PSU001",
  title: "Stray invisible character",
  category: "INVISIBLE_CHAR",
  severity: "LOW",
  finds:
    "An invisible character that serves no purpose where it stands, or that a program holds as a value or a guard. MEDIUM where it keeps a program from working: in code, a command, a key or a `#!` line.",
  why: "Text that looks the same no longer compares as equal.",
  quietOn:
    "A leading byte-order mark, no-break spaces, direction marks beside right-to-left text or in the format of a date or number, emoji, valid variation sequences, and word breaks in Khmer, Thai, Lao and Myanmar.",
  suggestion: "Remove it, or write it as an escape if it is meant.",
  safeFix:
    "Removes the invisible characters, but not from a string, nor where they guard. A repeated joiner becomes one.",
};

export const PSU002: Rule = {
  id: "PSU002",
  title: "Invisible character in a word",
  category: "INVISIBLE_CHAR",
  severity: "HIGH",
  finds: "An invisible character inside a word or identifier, or a Hangul filler that poses as one.",
  why: "Two different names look the same, and searches and filters miss the word.",
  quietOn:
    "Joiners in Persian, Arabic and the Indic scripts. A soft hyphen in prose is LOW, and so is a zero-width space in a Persian or Arabic string. Values and guards are judged by PSU001.",
  suggestion: "Remove it.",
  safeFix: "Removes the invisible characters, but not from a string, nor where two names would become one.",
};

export const PSU005: Rule = {
  id: "PSU005",
  title: "Run of invisible characters",
  category: "INVISIBLE_CHAR",
  severity: "MEDIUM",
  finds: "Several invisible characters in a row that decode to nothing, or a long run of private-use characters.",
  why: "The run may be a watermark, or a message in an encoding that Plainsight does not know.",
  quietOn:
    "Emoji sequences and icon glyphs in a prompt. A table of icons in a string is LOW, and so is padding that repeats between blanks, which is one finding. One or two characters, a list of values, a joiner typed a few times and residue beside ideographs are judged by PSU001 and PSU002.",
  suggestion: "Remove the run.",
  safeFix: "Removes the invisible characters, but not from a string, nor where they guard.",
};
