import { once } from "node:events";
import { createServer, type AddressInfo, type Socket } from "node:net";
import { createInterface } from "node:readline";
import { onTestFinished } from "vitest";
import type { Machine } from "../../../sim/machine.js";

/** Each may change a line, or drop it by giving undefined. */
export interface Tamper {
  toBoard?: (line: string, socket: Socket) => string | undefined;
  fromBoard?: (line: string) => string | undefined;
}

/** Listens on a loopback port until the test ends, and gives its address. */
export async function listen(onClient: (socket: Socket) => void) {
  const sockets: Socket[] = [];
  const server = createServer({ noDelay: true }, (socket) => {
    sockets.push(socket.on("error", () => {}));
    onClient(socket);
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  const close = () => {
    server.close();
    for (const socket of sockets) socket.destroy();
  };
  onTestFinished(close);
  return { port: `tcp://127.0.0.1:${(server.address() as AddressInfo).port}`, close };
}

/** A serial server with the machine behind it. Its time runs fast, while a client is connected. */
export function serveBoard(machine: Machine, tamper: Tamper = {}) {
  const { console: peer, time } = machine.board;
  return listen((socket) => {
    const clock = setInterval(() => time.runUntil(time.nowMs + 50), 1);
    socket.on("close", () => clearInterval(clock));
    createInterface(socket)
      .on("error", () => {})
      .on("line", (line) => {
        const passed = tamper.toBoard ? tamper.toBoard(line, socket) : line;
        if (passed !== undefined) peer.type(passed);
      });
    peer.onLine = (line) => {
      const passed = tamper.fromBoard ? tamper.fromBoard(line) : line;
      if (passed !== undefined) socket.write(`${passed}\r\n`);
    };
  });
}
