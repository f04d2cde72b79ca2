import { folder } from "../../support/workspace.mjs";

/** Variables that would lead away from it. */
const ELSEWHERE = /^(?:XDG_|CLAUDE_|CODEX_|COPILOT_|GEMINI_|OPENCODE_)/;

/** The variables that give a window an empty home folder, so that it meets none of the user's hooks or agent files. */
export function ownHome() {
  const unset = Object.keys(process.env).filter((name) => ELSEWHERE.test(name));
  return { ...Object.fromEntries(unset.map((name) => [name, undefined])), HOME: folder() };
}
