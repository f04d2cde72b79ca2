import { isControl } from "../../unicode/properties";

const decoder = new TextDecoder("utf-8");

/** Bytes as UTF-8, with U+FFFD for whatever is not. */
export function decodeUtf8(bytes: ArrayLike<number>): string {
  return decoder.decode(Uint8Array.from(bytes));
}

/** True if decoded data reads as text, not as noise. */
export function isReadable(text: string): boolean {
  let noise = 0;
  for (let i = 0; i < text.length; i++) {
    const unit = text.charCodeAt(i);
    if (unit === 0xfffd || (isControl(unit) && unit !== 0x09 && unit !== 0x0a && unit !== 0x0d)) noise++;
  }
  return text.length > 0 && noise <= text.length / 16;
}
