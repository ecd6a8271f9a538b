export const READ_MANY = 3;
export const WRITE_ONE = 6;
export const WRITE_MANY = 16;
/** Added to the function code in a reply that is an exception. */
export const EXCEPTION = 0x80;

export const BROADCAST = 0;
export const MAX_UNIT = 247;
/** The unit, the function and its data: a frame without TCP's header or RTU's CRC. */
export const MAX_MESSAGE_BYTES = 254;

/** What came of a request. All but the first are exception codes. */
export const DONE = 0;
export const ILLEGAL_FUNCTION = 1;
export const ILLEGAL_ADDRESS = 2;
export const ILLEGAL_VALUE = 3;
export const DEVICE_FAILURE = 4;
export const NO_SUCH_UNIT = 11;

export function wordAt(bytes: Uint8Array, at: number): number {
  return (bytes[at] << 8) | bytes[at + 1];
}
