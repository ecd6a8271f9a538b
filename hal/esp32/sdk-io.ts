import Analog from "embedded:io/analog";
import Digital from "embedded:io/digital";
import I2C from "embedded:io/i2c";
import Serial from "embedded:io/serial";
import keyValue from "embedded:storage/key-value";
import Time from "time";
import Timer from "timer";
import type { AnalogClass, DigitalClass, I2cClass, Io } from "../drivers/io.js";
import type { KeyValueModule, SerialClass, TimerModule } from "../drivers/io.js";
import { resetReasonOf } from "../drivers/reset-reasons.js";

// The compiler wants a native call to be its function's one statement, and returned.
function resetCode(this: unknown): number {
  return native("xs_sunward_reset_reason").call(this) as number;
}

function restart(this: unknown): unknown {
  return native("xs_sunward_restart").call(this);
}

const BANK = Object.getPrototypeOf(Digital.prototype) as Record<string, unknown>;

/** The SDK's Digital, less the script round each native call: that costs a third of a step. */
class BarePin extends Digital {}
for (const name of ["read", "write"]) {
  Object.defineProperty(BarePin.prototype, name, { value: BANK[name] });
}

/**
 * The SDK's own modules, unwrapped. The casts cover gaps in its typings, which leave out
 * `I2C.close` and do not narrow a `read` by format. `Io` follows the SDK's C source.
 */
export const sdkIo: Io = Object.freeze({
  Analog: Analog as unknown as AnalogClass,
  Digital: BarePin as unknown as DigitalClass,
  I2C: I2C as unknown as I2cClass,
  Serial: Serial as unknown as SerialClass,
  Timer: Timer as TimerModule,
  Time,
  keyValue: keyValue as KeyValueModule,
  resetReason: (): string => resetReasonOf(resetCode()),
  restart,
});
