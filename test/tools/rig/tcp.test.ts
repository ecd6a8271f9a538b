import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { Machine } from "../../../sim/machine.js";
import { isRemote } from "../../../tools/rig/port.js";
import { scratchFolder, sunward } from "../../support/cli.js";
import { listen, serveBoard } from "./tcp-board.js";

const CONFIG = JSON.parse(readFileSync("examples/panel-sydney.json", "utf8"));

function trackingMachine() {
  const startMs = Date.parse("2027-03-21T00:00:00Z");
  const machine = new Machine({ config: CONFIG, startMs });
  machine.runUntil(startMs + 600_000);
  return machine;
}

const rig = (port: string, script = "", ...flags: string[]) =>
  sunward(["rig", "--port", port, "--shots", join(scratchFolder(), "s.csv"), ...flags], script);

describe("the rig over TCP", { timeout: 60_000 }, () => {
  it("jogs, records and uploads", async () => {
    const machine = trackingMachine();
    const { port } = await serveBoard(machine);
    const { code, stdout } = await rig(port, "jog 2 -1\nrecord\nupload\n");
    expect([code, stdout]).toEqual([0, expect.stringContaining("Uploaded the fit of 1 shot.")]);
    const { axis1, axis2 } = machine.firmware.settings.get("calibration") as any;
    expect(axis1.zeroDeg).toBeCloseTo(-2, 1);
    expect(axis2.zeroDeg).toBeCloseTo(1, 1);
  });

  it("connects again after the server has hung up", async () => {
    let lines = 0;
    const { port } = await serveBoard(trackingMachine(), {
      toBoard: (line, socket) => (++lines === 3 ? void socket.destroy() : line),
    });
    const { code, stderr } = await rig(port, "record\n");
    expect([code, stderr]).toEqual([0, expect.stringContaining(`Connected to ${port} again.`)]);
  });

  it("names a port where nothing listens", async () => {
    const { port, close } = await listen(() => {});
    close();
    expect((await rig(port)).stderr).toContain(`cannot open ${port}: nothing listens there`);
  });

  it.each([
    ["does not answer", () => {}],
    ["hung up before it answered", (socket: any) => socket.resume().end()],
    ["talks, but not as Sunward's console does", (socket: any) => socket.write("login: ")],
  ])("gives up on a server that %s", async (words, onClient) => {
    const { code, stderr } = await rig((await listen(onClient)).port, "", "--timeout", "0.3");
    expect([code, stderr]).toEqual([2, expect.stringContaining(words)]);
  });

  it.each([
    "tcp://127.0.0.1",
    "tcp://127.0.0.1:0",
    "tcp://127.0.0.1:65536",
    "tcp://:4000",
    "tcp:127.0.0.1:4000",
    "127.0.0.1:4000",
    "tcp://127.0.0.1:4000/console",
    "tcp://me:hunter2@127.0.0.1:4000",
    "rfc2217://127.0.0.1:4000",
  ])("refuses --port %s", async (port) => {
    const { code, stderr } = await rig(port);
    expect([code, stderr]).toEqual([2, expect.stringContaining("or tcp://HOST:PORT with a port")]);
    expect(stderr).not.toContain("hunter2");
  });

  it.each(["COM3", "\\\\.\\COM12", "/dev/serial/by-path/pci-0000:00:14.0-usb-0:2"])(
    "takes %s for a serial port",
    (port) => expect(isRemote(port)).toBe(false),
  );
});
