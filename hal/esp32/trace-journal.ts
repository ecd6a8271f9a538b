import type { Journal } from "../../src/control/journal.js";

/** Writes to the debugger's log. A release build prints only on the native USB of a C3 or S3. */
export const traceJournal: Journal = Object.freeze({
  note(message: string): void {
    trace(message, "\n");
  },
  fault(message: string): void {
    trace("Fault: ", message, "\n");
  },
});
