import { constants } from "node:os";

/** The signals on which a long-running command ends in good order. */
export const STOP_SIGNALS = ["SIGINT", "SIGTERM", "SIGHUP"] as const;

/** Unlike death by a signal, this runs the `exit` listeners. */
export function exitOn(signal: NodeJS.Signals): void {
  process.exit(128 + constants.signals[signal]);
}
