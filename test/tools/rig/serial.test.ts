import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { PassThrough } from "node:stream";
import { describe, expect, it, onTestFinished, vi } from "vitest";
import { Machine } from "../../../sim/machine.js";
import { run } from "../../../tools/cli/run.js";
import { SerialWire, whyNotOpen } from "../../../tools/rig/serial-wire.js";
import { scratchFile, scratchFolder, sunward } from "../../support/cli.js";
import { HAS_PTY, plugIn } from "./pty-cable.js";

const CONFIG = JSON.parse(readFileSync("examples/panel-sydney.json", "utf8"));
const SLOW = { timeout: 60_000 };

async function pluggedMachine() {
  const startMs = Date.parse("2027-03-21T00:00:00Z");
  const machine = new Machine({ config: CONFIG, startMs });
  machine.runUntil(startMs + 600_000);
  const folder = scratchFolder();
  const [port, shots] = [join(folder, "ttyUSB0"), join(folder, "shots.csv")];
  const unplug = await plugIn(machine, port);
  onTestFinished(unplug);
  return { machine, port, shots, unplug, args: ["rig", "--port", port, "--shots", shots] };
}

const idsIn = (path: string) =>
  readFileSync(path, "utf8")
    .match(/^\d+(?=,)/gm)
    ?.map(Number);

if (!HAS_PTY) console.warn("Skipped: the serial port tests need python3 with its pty module.");

describe.skipIf(!HAS_PTY)("the rig over a pseudo-terminal", SLOW, () => {
  it("jogs, records and uploads to the device", async () => {
    const { machine, shots, args } = await pluggedMachine();
    const { code, stdout } = await sunward(args, "jog 2 -1\nrecord\nupload\n");
    expect([code, idsIn(shots)]).toEqual([0, [1]]);
    expect(stdout).toContain("Uploaded the fit of 1 shot.");
    const { axis1, axis2 } = machine.firmware.settings.get("calibration") as any;
    expect(axis1.zeroDeg).toBeCloseTo(-2, 1);
    expect(axis2.zeroDeg).toBeCloseTo(1, 1);
  });

  it("says that the cable is out, reconnects, and fetches what it missed once", async () => {
    const { machine, port, shots, unplug, args } = await pluggedMachine();
    const [stdin, stdout, stderr] = [new PassThrough(), new PassThrough(), new PassThrough()];
    let said = "";
    for (const stream of [stdout, stderr]) stream.on("data", (text) => (said += text));
    const hears = (text: string) => vi.waitFor(() => expect(said).toContain(text), SLOW);
    const running = run(args, { stdin, stdout, stderr, exitCode: 0 });
    stdin.write("record\n");
    await hears("Recorded");
    await unplug();
    await hears(`Lost ${port}`);
    expect(idsIn(shots)).toEqual([1]);
    for (let i = 0; i < 2; i++) {
      machine.runUntil(machine.board.time.nowMs + 600_000);
      machine.firmware.shoot();
    }
    stdin.end("record\n");
    onTestFinished(await plugIn(machine, port));
    expect(await running).toBe(0);
    expect(said).toContain(`Connected to ${port} again.`);
    expect(idsIn(shots)).toEqual([1, 2, 3, 4]);
  });

  it.runIf(process.platform === "linux")("leaves DTR and RTS alone when it closes", async () => {
    const { port, args } = await pluggedMachine();
    const stty = (word: string) => execFileSync("stty", ["-F", port, word], { encoding: "utf8" });
    stty("hupcl");
    expect(stty("-a")).toMatch(/\shupcl/);
    await sunward(args);
    expect(stty("-a")).toMatch(/\s-hupcl/);
  });

  it("names a port that another program holds", async () => {
    const { port, args } = await pluggedMachine();
    const other = new SerialWire(port);
    await other.open(vi.fn(), vi.fn());
    const { stderr } = await sunward(args);
    await other.close();
    expect(stderr).toContain("another program has it open");
  });
});

describe("a port that will not open", () => {
  const stderrFor = async (port: string) =>
    (await sunward(["rig", "--port", port, "--shots", join(scratchFolder(), "s.csv")])).stderr;

  it("is missing", async () => {
    expect(await stderrFor(join(scratchFolder(), "ttyUSB9"))).toMatch(
      /ttyUSB9: there is no such port/,
    );
  });

  it("is a plain file, which stays as it was", async () => {
    const path = scratchFile("notes.txt", "notes");
    expect(await stderrFor(path)).toContain("it is not a serial port");
    expect(readFileSync(path, "utf8")).toBe("notes");
  });

  it("is forbidden", () => {
    expect(whyNotOpen("Error: Permission denied, cannot open /dev/ttyUSB0")).toContain("dialout");
  });
});
