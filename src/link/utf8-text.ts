import { asciiText } from "../store/text-bytes.js";

const PERCENT = 37;
const FIRST_BEYOND_ASCII = 128;
/** Decoding takes ten bytes of heap for each one, too much for a whole line at once. */
const PIECE_BYTES = 128;
/** UTF-8 continues a character with up to three bytes from 80 to BF. */
const MAX_CONTINUATIONS = 3;

const hexDigit = (value: number): number => value + (value < 10 ? 48 : 55);

/** Throws unless the bytes from `start` up to `end` are whole characters. */
function decode(bytes: Uint8Array, start: number, end: number): string {
  const escaped = new Uint8Array(3 * (end - start));
  let length = 0;
  for (let at = start; at < end; at++) {
    const byte = bytes[at];
    if (byte < FIRST_BEYOND_ASCII && byte !== PERCENT) escaped[length++] = byte;
    else {
      escaped[length++] = PERCENT;
      escaped[length++] = hexDigit(byte >> 4);
      escaped[length++] = hexDigit(byte & 15);
    }
  }
  return decodeURIComponent(asciiText(escaped, 0, length));
}

/** Undefined unless `bytes` are UTF-8 with no zero. XS's own decoder does not check them fully. */
export function utf8Text(bytes: Uint8Array): string | undefined {
  const { length } = bytes;
  let at = 0;
  while (at < length && bytes[at] > 0 && bytes[at] < FIRST_BEYOND_ASCII) at++;
  let text = asciiText(bytes, 0, at);
  if (at < length && bytes.includes(0)) return undefined;
  try {
    while (at < length) {
      const start = at;
      at = Math.min(start + PIECE_BYTES, length);
      for (let i = 0; i < MAX_CONTINUATIONS && (bytes[at] & 0xc0) === 0x80; i++) at++;
      text += decode(bytes, start, at);
    }
    return text;
  } catch {
    return undefined;
  }
}
