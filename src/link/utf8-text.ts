import { asciiText } from "../store/text-bytes.js";

const PERCENT = 37;
const FIRST_BEYOND_ASCII = 128;

const hexDigit = (value: number): number => value + (value < 10 ? 48 : 55);

/** Undefined unless `bytes` are UTF-8 with no zero. XS's own decoder does not check them fully. */
export function utf8Text(bytes: Uint8Array): string | undefined {
  const { length } = bytes;
  let at = 0;
  while (at < length && bytes[at] > 0 && bytes[at] < FIRST_BEYOND_ASCII) at++;
  if (at === length) return asciiText(bytes, 0, length);
  if (bytes.includes(0)) return undefined;
  const escaped = new Uint8Array(3 * length);
  let end = 0;
  for (at = 0; at < length; at++) {
    const byte = bytes[at];
    if (byte < FIRST_BEYOND_ASCII && byte !== PERCENT) escaped[end++] = byte;
    else {
      escaped[end++] = PERCENT;
      escaped[end++] = hexDigit(byte >> 4);
      escaped[end++] = hexDigit(byte & 15);
    }
  }
  try {
    return decodeURIComponent(asciiText(escaped, 0, end));
  } catch {
    return undefined;
  }
}
