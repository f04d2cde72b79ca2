import { codePointMap, largeTables, lazy } from "./lookup";
import { isControl, isInvisible, selectorValue } from "./properties";
import { ABBREVIATIONS } from "./tables";

const names = lazy(() => codePointMap(largeTables().NAMES)());
const abbreviations = codePointMap(ABBREVIATIONS);

function notation(cp: number): string {
  return `U+${cp.toString(16).toUpperCase().padStart(4, "0")}`;
}

/** True for the characters that a rule can flag. */
export function isNamed(cp: number): boolean {
  return isInvisible(cp) || (names().has(cp) && cp !== 0x09);
}

/** Such as "U+200B ZERO WIDTH SPACE". */
export function nameOf(cp: number): string {
  const name = selectorValue(cp) >= 0 ? `VARIATION SELECTOR-${selectorValue(cp) + 1}` : names().get(cp);
  return name ? `${notation(cp)} ${name}` : notation(cp);
}

/** Such as "ZWSP". */
export function labelOf(cp: number): string {
  return selectorValue(cp) >= 0 ? `VS${selectorValue(cp) + 1}` : (abbreviations().get(cp) ?? notation(cp));
}

/** Replaces every character that would draw nothing, break the line or steer a terminal. */
export function replaceHidden(text: string, replace: (character: string, codePoint: number) => string): string {
  return text.replace(/[^ -~]/gu, (character) => {
    const cp = character.codePointAt(0) ?? 0;
    const hidden = isControl(cp) || isInvisible(cp) || cp === 0x2028 || cp === 0x2029 || (cp >= 0xd800 && cp <= 0xdfff);
    return hidden ? replace(character, cp) : character;
  });
}

/** Makes any text safe to show on one line, by spelling hidden characters as `<U+200B>`. */
export function spellOut(text: string): string {
  return replaceHidden(text, (_, cp) => `<${notation(cp)}>`);
}
