/** What was thrown, with a fault that the firmware restarts for. */
export interface Crash {
  readonly error: unknown;
}

/** Where the firmware says what happened, in short sentences for the owner. */
export interface Journal {
  note(message: string): void;
  /** Something that the owner should look into. Report it once, not on every tick. */
  fault(message: string, crash?: Crash): void;
}
