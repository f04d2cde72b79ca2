// CSS colours, as far as it takes to see that text has the colour of what is behind it.

/** A name that is not known is still the same colour as itself. */
export interface Colour {
  /** Red, green and blue from 0 to 255, or the colour's spelling. */
  value: number[] | string;
  alpha: number;
}

export const WHITE: Colour = { value: [255, 255, 255], alpha: 1 };
export const BLACK: Colour = { value: [0, 0, 0], alpha: 1 };

/** The commonest names, and those that pass for white. */
const NAMED: Record<string, string> = {
  transparent: "#0000",
  none: "#0000",
  black: "#000",
  red: "#f00",
  lime: "#0f0",
  green: "#008000",
  blue: "#00f",
  yellow: "#ff0",
  gray: "#808080",
  grey: "#808080",
  white: "#fff",
  window: "#fff",
  field: "#fff",
  aliceblue: "#f0f8ff",
  honeydew: "#f0fff0",
  seashell: "#fff5ee",
  lavenderblush: "#fff0f5",
  canvas: "#fff",
  snow: "#fffafa",
  ivory: "#fffff0",
  azure: "#f0ffff",
  ghostwhite: "#f8f8ff",
  whitesmoke: "#f5f5f5",
  floralwhite: "#fffaf0",
  mintcream: "#f5fffa",
};
/** Of 255, in the channel that differs most. */
const FAINT = 24;
const FUNCTION = /^(rgb|hsl|hwb|(?:ok)?l(?:ab|ch)|color)a?\((?:\s*[a-z][\w-]*\s)?([^()]*)\)$/;

/** Nothing for what is no plain colour, such as an image. */
export function colourOf(spelled: string): Colour | undefined {
  const value = Object.hasOwn(NAMED, spelled) ? (NAMED[spelled] as string) : spelled;
  const hex = /^#?([\da-f]{3,4}|[\da-f]{6}|[\da-f]{8})$/.exec(value)?.[1];
  if (hex) {
    const bytes = (hex.length < 6 ? hex.replace(/./g, "$&$&") : hex).match(/../g)?.map((it) => parseInt(it, 16)) ?? [];
    return { value: bytes.slice(0, 3), alpha: (bytes[3] ?? 255) / 255 };
  }
  const [, space, list = ""] = FUNCTION.exec(value) ?? [];
  if (!space) return /^(?!inherit|initial|unset|currentcolor)[a-z]+$/.test(value) ? { value, alpha: 1 } : undefined;
  const parts = list.trim().split(/[\s,/]+/);
  const share = (part: string, whole: number): number => parseFloat(part) * (part.endsWith("%") ? whole / 100 : 1);
  const alpha = Math.max(0, share(parts[3] ?? "1", 1));
  if (space === "rgb") return { value: parts.slice(0, 3).map((part) => Math.min(255, share(part, 255))), alpha };
  if (space === "color") return { value: parts.slice(0, 3).map((part) => 255 * share(part, 1)), alpha };
  const lightness = share(parts[space === "hsl" ? 2 : space === "hwb" ? 1 : 0] ?? "", space.startsWith("ok") ? 1 : 100);
  return { value: lightness >= (space.startsWith("ok") ? 0.96 : 96) ? WHITE.value : parts.slice(0, 3).join(), alpha };
}

export function contrasts({ value, alpha }: Colour, { value: behind }: Colour): boolean {
  if (typeof value === "string" || typeof behind === "string") return value !== behind && alpha * 255 > FAINT;
  return value.some((channel, i) => !(Math.abs(channel - (behind[i] ?? 0)) * alpha <= FAINT));
}
