import Analog from "embedded:io/analog";
import Digital from "embedded:io/digital";
import I2C from "embedded:io/i2c";
import keyValue from "embedded:storage/key-value";
import Time from "time";
import Timer from "timer";
import type { AnalogClass, DigitalClass, I2cClass, Io } from "../drivers/io.js";
import type { KeyValueModule, TimerModule } from "../drivers/io.js";
import { resetReasonOf } from "../drivers/reset-reasons.js";
import { EdgeCounter } from "./edge-counter.js";
import { memoryUse } from "./memory.js";
import { TimerStepGenerator } from "./step-generator.js";
import { Uart } from "./uart.js";

// The compiler wants a native call to be its function's one statement, and returned.
function resetCode(this: unknown): number {
  return native("xs_sunward_reset_reason").call(this) as number;
}

function restart(this: unknown): unknown {
  return native("xs_sunward_restart").call(this);
}

/**
 * The SDK's modules and Sunward's own peripherals. The casts cover gaps in the SDK's typings, which
 * leave out `I2C.close` and do not narrow a `read` by format. `Io` follows its C source.
 */
export const sdkIo: Io = Object.freeze({
  Analog: Analog as unknown as AnalogClass,
  Digital: Digital as unknown as DigitalClass,
  I2C: I2C as unknown as I2cClass,
  Uart,
  EdgeCounter,
  StepGenerator: TimerStepGenerator,
  Timer: Timer as TimerModule,
  Time,
  keyValue: keyValue as KeyValueModule,
  memoryUse,
  resetReason: (): string => resetReasonOf(resetCode()),
  restart,
});
