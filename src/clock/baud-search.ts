import type { SerialPort } from "../../hal/ports.js";

/** What receivers come set to, the commonest first. */
const BAUDS = Object.freeze([9600, 38_400, 115_200, 4800, 57_600, 19_200, 14_400]);
/** Two checks span the longest burst, so the right baud is not left before its RMC has come. */
const CHECKS_PER_BAUD = 2;
const NOISY_CHECK_MS = 2000;
/** Many machines have no receiver, so a silent line is seldom looked at. */
const SILENT_CHECK_MS = 6000;

/** "trying": bytes come, and some bauds are still untried. "noise": none of them gave NMEA. */
export type GpsLine = "silent" | "trying" | "noise" | "nmea";

/** Steps a UART through the usual bauds, from the board's own, until NMEA is heard. */
export class BaudSearch {
  line: GpsLine = "silent";
  readonly #port: SerialPort;
  readonly #boardBaud: number;
  /** Into BAUDS; −1 stands for the board's baud. */
  #index = -1;
  #checks = 0;
  #hasHeardBytes = false;
  /** Bauds in a row that gave bytes but no sentence. */
  #noisyBauds = 0;

  constructor(port: SerialPort) {
    this.#port = port;
    this.#boardBaud = port.baud;
  }

  heardSentence(): void {
    this.line = "nmea";
    this.#checks = this.#noisyBauds = 0;
    this.#hasHeardBytes = false;
  }

  /** Returns how long to let bytes gather before the next check, in ms. */
  heardNoSentence(hasBytes: boolean): number {
    this.#hasHeardBytes ||= hasBytes;
    if (hasBytes && this.line !== "noise") this.line = "trying";
    if (++this.#checks === CHECKS_PER_BAUD) this.#tryNextBaud();
    return hasBytes ? NOISY_CHECK_MS : SILENT_CHECK_MS;
  }

  #tryNextBaud(): void {
    this.#noisyBauds = this.#hasHeardBytes ? this.#noisyBauds + 1 : 0;
    if (!this.#hasHeardBytes) this.line = "silent";
    else if (this.#noisyBauds > BAUDS.length) this.line = "noise";
    this.#checks = 0;
    this.#hasHeardBytes = false;
    if (BAUDS[++this.#index] === this.#boardBaud) this.#index++;
    if (this.#index === BAUDS.length) this.#index = -1;
    this.#port.setBaud(this.#index < 0 ? this.#boardBaud : BAUDS[this.#index]);
    this.#port.discard();
  }
}
