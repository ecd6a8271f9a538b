import { execFile } from "node:child_process";
import { setTimeout as sleep } from "node:timers/promises";
import type { SerialPort } from "serialport";
import { InputError } from "../cli/input-error.js";
import { LinkLost, type Wire } from "./link.js";

const BAUD = 115_200;
const STTY_MS = 2000;

async function loadSerialPort(): Promise<typeof SerialPort> {
  try {
    return (await import("serialport")).SerialPort;
  } catch (error) {
    const [cause] = String(error).split("\n");
    throw new InputError(`the serialport package does not load. Run npm install again. ${cause}`);
  }
}

async function usbPortsText(Port: typeof SerialPort): Promise<string> {
  const ports = await Port.list().catch(() => []);
  const paths = ports.filter(({ vendorId }) => vendorId).map(({ path }) => path);
  return paths.length > 0 ? `USB ports here: ${paths.join(", ")}.` : "No USB port was found.";
}

/**
 * Closing a port drops DTR and RTS, which resets many ESP32 boards. Outside Windows, the library's
 * `hupcl: false` leaves that setting as it was, so `stty` clears it. Without `stty` it stays.
 */
async function keepLinesOnClose(path: string): Promise<void> {
  if (process.platform === "win32") return;
  const args = [process.platform === "linux" ? "-F" : "-f", path, "-hupcl"];
  await new Promise((done) => execFile("stty", args, { timeout: STTY_MS }, done));
}

/** The library gives the system's words, and no error code. */
export function whyNotOpen(message: string): string | undefined {
  if (/no such (file|device)|file not found/i.test(message)) return undefined;
  if (/permission denied|not permitted/i.test(message)) {
    return "permission is denied. On Linux, join the port's group (often dialout or uucp) and log in again.";
  }
  if (/lock|busy|access denied/i.test(message)) {
    return "another program has it open. Close any serial monitor or flasher.";
  }
  if (/ioctl|is a directory|not a tty/i.test(message)) {
    return "it is not a serial port. Name one such as /dev/ttyUSB0 or COM3.";
  }
  return `the system reports: ${message}`;
}

/** A serial port. The library's native code is loaded only when one is opened. */
export class SerialWire implements Wire {
  readonly name: string;
  #port: SerialPort | undefined;

  constructor(path: string) {
    if (path.trim() === "") throw new InputError("--port is empty. Name one: /dev/ttyUSB0, COM3.");
    this.name = path;
  }

  async open(onText: (text: string) => void, onLost: () => void): Promise<void> {
    const Port = await loadSerialPort();
    const port = new Port({ path: this.name, baudRate: BAUD, hupcl: false, autoOpen: false });
    const error = await new Promise<Error | null>((done) => port.open(done));
    if (error) {
      const reason =
        whyNotOpen(error.message) ??
        `there is no such port. Plug the board in, with a cable that carries data. ${await usbPortsText(Port)}`;
      throw new LinkLost(`cannot open ${this.name}: ${reason}`);
    }
    this.#port = port;
    const lose = (): void => {
      if (this.#port === port) onLost();
    };
    port.setEncoding("utf8").on("data", onText).on("error", lose).on("close", lose);
    await keepLinesOnClose(this.name);
  }

  send(line: string): void {
    this.#port?.write(`${line}\n`);
  }

  pause(ms: number): Promise<void> {
    return sleep(ms);
  }

  async close(): Promise<void> {
    const port = this.#port;
    this.#port = undefined;
    if (port?.isOpen) await new Promise((done) => port.close(done));
  }
}
