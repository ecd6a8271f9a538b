import { InputError } from "../cli/input-error.js";
import { parseNumber } from "../files/number.js";
import { ConsoleLink } from "./console-link.js";
import type { Wire } from "./link.js";
import { SerialWire } from "./serial-wire.js";
import { TcpWire } from "./tcp-wire.js";

export const CONSOLE_PORT_HELP = "the board's serial port, or tcp://HOST:PORT";
export const TIMEOUT_HELP = "how long to wait for each reply (default: 4)";

const MAX_PORT_LENGTH = 1024;
const LOOKS_REMOTE = /^(tcp:|[a-z][a-z\d+.-]+:\/\/|[\w.-]+:\d+$)/i;
const TCP = /^tcp:\/\/(?:([\w.-]+)|\[([\da-f:.]+)\]):(\d{1,5})\/?$/i;

export const isRemote = (port: string): boolean => LOOKS_REMOTE.test(port);

function wireFor(port: string): Wire {
  if (port.length > MAX_PORT_LENGTH) {
    throw new InputError(`--port is over the limit of ${MAX_PORT_LENGTH} characters.`);
  }
  if (!isRemote(port)) return new SerialWire(port);
  const [, name, ipv6, number] = TCP.exec(port) ?? [];
  if (Number(number) >= 1 && Number(number) <= 65_535) {
    return new TcpWire(port, name ?? ipv6, Number(number));
  }
  // The text is left out, since an address may hold a password.
  throw new InputError(
    "--port takes a serial port, or tcp://HOST:PORT with a port from 1 to 65535, as in tcp://127.0.0.1:4000.",
  );
}

/** The console that `--port` and `--timeout` name. Nothing is opened before the first request. */
export function consoleAt(port: string, timeout: string | undefined): ConsoleLink {
  const range = { min: 0.1, max: 600 };
  const replyMs =
    timeout === undefined ? undefined : 1000 * parseNumber(timeout, "--timeout", range);
  return new ConsoleLink(wireFor(port), replyMs);
}
