/** Unwinds the firmware's stack when the processor stops under it. */
export class Halt extends Error {}

/** The exception that a `crash` event throws inside the firmware. */
export class InjectedCrash extends Error {
  constructor() {
    super("injected crash");
  }
}

/** One run of the processor, from a reset to the next. */
export class Life {
  isOver = false;

  /** Code that catches a Halt and runs on must not reach the hardware. */
  check(): void {
    if (this.isOver) throw new Halt();
  }
}
