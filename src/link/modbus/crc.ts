/** CRC-16/MODBUS. Over a whole frame, its own two bytes included, it comes to 0. */
export const CRC_START = 0xffff;

/** Take each byte with `crc = (crc >> 8) ^ CRC_TABLE[(crc ^ byte) & 255]`. It stays in flash. */
export const CRC_TABLE: readonly number[] = Object.freeze(
  Array.from({ length: 256 }, (_, byte) => {
    let crc = byte;
    for (let bit = 0; bit < 8; bit++) crc = (crc >> 1) ^ (crc & 1 ? 0xa001 : 0);
    return crc;
  }),
);

/** Of the first `length` bytes. */
export function crcOf(bytes: Uint8Array, length: number): number {
  let crc = CRC_START;
  for (let at = 0; at < length; at++) crc = (crc >> 8) ^ CRC_TABLE[(crc ^ bytes[at]) & 255];
  return crc;
}
