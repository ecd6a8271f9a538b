import type { UartPins } from "../drivers/board.js";
import type { SerialPort } from "../ports.js";

/** sunward-uart.c. The compiler wants each native call to be its function's one statement. */
class NativeUart extends Native("xs_sunward_uart_destructor") {
  constructor(port: number, baud: number, receivePin: number, transmitPin: number) {
    super();
    native("xs_sunward_uart_open").call(this, port, baud, receivePin, transmitPin);
  }

  read(buffer: Uint8Array): number {
    return native("xs_sunward_uart_read").call(this, buffer) as number;
  }

  write(bytes: Uint8Array): number {
    return native("xs_sunward_uart_write").call(this, bytes) as number;
  }

  setBaud(baud: number): void {
    native("xs_sunward_uart_set_baud").call(this, baud);
  }

  discard(): void {
    native("xs_sunward_uart_discard").call(this);
  }
}

export class Uart extends NativeUart implements SerialPort {
  onReadable: (() => void) | undefined;
  baud: number;

  constructor({ port, baud, receive, transmit }: UartPins) {
    super(port, baud, receive, transmit);
    this.baud = baud;
  }

  override setBaud(baud: number): void {
    super.setBaud(baud);
    this.baud = baud;
  }
}
