import type { Contact } from "../../hal/ports.js";

/** A contact read as what it means. */
export class Switch {
  readonly tripsClosed: boolean;
  readonly #contact: Contact | undefined;

  private constructor(contact: Contact | undefined, tripsClosed: boolean) {
    this.#contact = contact;
    this.tripsClosed = tripsClosed;
  }

  /** `wiring` is its state when not tripped; any other word means that none is fitted. */
  static wired(wiring: string, contact: Contact | undefined): Switch | undefined {
    const isOpen = wiring === "normally-open";
    return isOpen || wiring === "normally-closed" ? new Switch(contact, isOpen) : undefined;
  }

  /** One that the settings ask for and the board has no pin for is always tripped. */
  isTripped(): boolean {
    const contact = this.#contact;
    return contact === undefined || contact.isClosed() === this.tripsClosed;
  }
}
