import { PassThrough } from "node:stream";
import { describe, expect, it } from "vitest";
import devkit from "../../../boards/esp32-devkit/board.js";
import { run } from "../../../tools/cli/run.js";
import { withoutPrivateText } from "../../../tools/verify/report.js";
import { sunward } from "../../support/cli.js";
import { listen, serveBoard } from "../rig/tcp-board.js";
import { argsFor, ask, bareBoard, CONFIG, editDiagnostics, runFor, SLOW } from "./support.js";
import { serveQuickly, storedOn, verified, when, workingMachine } from "./support.js";

const says = (text: string) => expect.stringContaining(text);

async function atKeyboard(args: string[], typed: string) {
  const stdin = Object.assign(new PassThrough().end(typed), { isTTY: true });
  const [stdout, stderr] = [new PassThrough().resume(), new PassThrough()];
  const code = await run(args, { stdin, stdout, stderr, exitCode: 0 });
  return { code, stderr: String(stderr.read()) };
}

/** Calls the command's own listener, since a real signal would end the test runner too. */
const pressCtrlC = () => process.listeners("SIGINT").at(-1)!("SIGINT");

describe("sunward verify", SLOW, () => {
  it("passes a bare board, with as many commands as it says", async () => {
    const machine = bareBoard();
    let lines = 0;
    const { port } = await serveBoard(machine, { toBoard: (line) => (lines++, line) });
    const { code, stdout } = await sunward(["verify", "--port", port, "--yes"]);
    expect(stdout).toMatch(/^PASS: 8 passed, 0 failed, 1 not checked\.$/m);
    expect(stdout).toMatch(/^skip {2}motors' steps +no motor/m);
    expect(stdout).toMatch(/^pass {2}mixed commands +506 answered, no reset, no leak/m);
    expect([code, lines > 506]).toEqual([0, true]);
    expect(machine.processor.resetReasons).toEqual(["Power-On", "Software"]);
    expect(ask(machine, "get --set").keys).toEqual([]);
    expect(machine.axes.map((axis) => axis.stepsMoved)).toEqual([0, 0]);
  });

  it("passes a board that is in a fault", async () => {
    const machine = workingMachine({
      scenario: { events: [{ at: "00:00", kind: "dead-switch", axis: 1 }] },
    });
    runFor(machine, 600);
    const { report } = await verified(machine);
    expect(report).toMatchObject({ result: "pass", firmware: { state: "fault" } });
  });

  it("passes a board under an emergency stop, and moves nothing", async () => {
    const safety = { stopSwitch: "normally-closed", stopLatches: true };
    const machine = workingMachine({ config: { ...CONFIG, safety } });
    machine.inject({ kind: "stop", forS: 5 });
    const { stepsMoved } = runFor(machine, 10);
    expect((await verified(machine)).code).toBe(0);
    expect(runFor(machine, 120)).toMatchObject({ stepsMoved, status: { state: "stopped" } });
  });

  it.each([
    ["", "status"],
    [", even if a setting waits for that", "set mount.deadBandDeg 0.1"],
  ])("does not restart a machine in a wind stow%s", async (_, line) => {
    const machine = workingMachine({
      config: { ...CONFIG, safety: { wind: { sensor: "normally-open" } } },
    });
    machine.inject({ kind: "wind", mps: 30 });
    runFor(machine, 300);
    ask(machine, line);
    const { code, skipped } = await verified(machine);
    expect([code, skipped]).toEqual([0, { storage: says("wind stow") }]);
    expect(machine.processor.resetReasons).toHaveLength(1);
  });
});

describe("what it leaves", SLOW, () => {
  function tunedMachine() {
    const machine = workingMachine();
    ask(machine, 'set $schema "my \\"own\\" 100% é.json"');
    ask(machine, 'calibration load {"skewDeg": 0.125}');
    runFor(machine, 30);
    for (let i = 0; i < 20; i++) machine.firmware.shoot();
    return machine;
  }

  it("is the settings, the calibration and the shots, and a machine that tracks", async () => {
    const machine = tunedMachine();
    const before = storedOn(machine);
    expect((await verified(machine)).failed).toEqual({});
    expect(runFor(machine, 300).status.state).toBe("tracking");
    expect(storedOn(machine)).toEqual(before);
  });

  it("is a pose that was set by hand, even one not yet reached", async () => {
    const machine = workingMachine();
    ask(machine, "move 100 20");
    expect((await verified(machine)).failed).toEqual({});
    const { status } = runFor(machine, 600);
    expect([status.state, status.axis1Deg, status.axis2Deg]).toEqual([
      "manual",
      expect.closeTo(100, 2),
      expect.closeTo(20, 2),
    ]);
  });

  it.each([
    ["stop", "stopped"],
    ["stow", "stowed"],
  ])("is the order to %s, even if flash did not keep it", async (order, state) => {
    const machine = workingMachine();
    ask(machine, order);
    runFor(machine, 300);
    const { entries } = machine.board.flash;
    const forget = () => [0, 1].forEach((slot) => entries.delete(`sunward/mount.${slot}`));
    expect((await verified(machine, when("restart", forget))).failed).toEqual({});
    expect(runFor(machine, 600).status.state).toBe(state);
  });

  it("is an order that came from elsewhere meanwhile", async () => {
    const machine = workingMachine();
    await verified(
      machine,
      when("steptest", () => ask(machine, "stow")),
    );
    expect(runFor(machine, 600).status.state).toBe("stowed");
  });

  it("is a time that was set by hand, with no RTC", async () => {
    const machine = workingMachine({ board: { ...devkit, i2c: undefined, gps: undefined } });
    ask(machine, "time 2027-06-21T09:10:00Z");
    expect((await verified(machine)).failed).toEqual({});
    expect(ask(machine, "time")).toEqual({ time: says("2027-06-21T09:1"), timeSource: "manual" });
  });

  it("is a held mount with its pose, at the price of the restart", async () => {
    const machine = workingMachine();
    ask(machine, "move 100 20");
    runFor(machine, 300);
    ask(machine, "stop");
    const { stepsMoved } = runFor(machine, 5);
    const { code, skipped } = await verified(machine);
    expect([code, skipped]).toEqual([0, { storage: says("pose set by hand") }]);
    expect(runFor(machine, 120)).toMatchObject({ stepsMoved, status: { mode: "manual" } });
  });

  it.each(["jog", "restart"])("is the same after Ctrl-C at %s", async (moment) => {
    const machine = tunedMachine();
    const before = storedOn(machine);
    const listeners = process.listenerCount("SIGINT");
    const { code, report } = await verified(machine, when(moment, pressCtrlC));
    expect([code, report.result]).toEqual([1, "interrupted"]);
    runFor(machine, 10);
    expect(storedOn(machine)).toEqual(before);
    expect(process.listenerCount("SIGINT")).toBe(listeners);
  });

  it("is cleaned up by the next run, if the cable came out for good", async () => {
    const machine = bareBoard();
    const { port, close } = await serveBoard(
      machine,
      when("jog", () => close()),
    );
    const { code, stdout } = await sunward([...argsFor(port), "--yes"]);
    expect([code, stdout]).toEqual([1, says("the board stopped answering")]);
    expect(stdout).toMatch(/^FAIL {2}left as found .*unset \$schema/m);
    expect(stdout).not.toContain("127.0.0.1");
    expect(ask(machine, "get --set").keys).toEqual(["$schema"]);
    expect((await verified(machine)).code).toBe(0);
    expect(ask(machine, "get --set").keys).toEqual([]);
  });
});

describe("the result", SLOW, () => {
  it("holds no password, network or site, even where the firmware quotes them", async () => {
    const machine = bareBoard();
    ask(machine, 'set {"site": {"latitudeDeg": 48.13721, "longitudeDeg": -11.57549}}');
    ask(machine, 'set {"links": {"wifi": {"ssid": "Meadow Farm", "password": "hunter2hunter2"}}}');
    const error = "Meadow Farm at 48.13721, -11.57549 \x1b[2J";
    const fromBoard = (line: string) =>
      line.includes('"events"')
        ? JSON.stringify({ id: JSON.parse(line).id, ok: false, error })
        : line;
    const { stdout, failed } = await verified(machine, { fromBoard });
    expect(failed["mixed commands"]).toBe('"log" was refused: (hidden) at (hidden), (hidden) ?[2J');
    expect(stdout).not.toMatch(/Meadow|hunter|48\.1|11\.5/);
  });

  it("keeps the decimals of a lateness", () => {
    expect(withoutPrivateText("at worst 2.25 µs late", {})).toBe("at worst 2.25 µs late");
  });
});

describe("before it begins", SLOW, () => {
  it.each(["\n", "no\n", "yesterday\n", ""])("it opens no port on the answer %j", async (typed) => {
    let clients = 0;
    const { port } = await listen(() => clients++);
    const { code, stderr } = await atKeyboard(argsFor(port), typed);
    expect([code, clients]).toEqual([2, 0]);
    expect(stderr).toMatch(/Keep clear.*Go on\? \[y\/N\].*cancelled/s);
  });

  it("it goes on after a yes", async () => {
    const { port } = await serveQuickly(bareBoard());
    expect((await atKeyboard(argsFor(port), "y\n")).code).toBe(0);
  });

  it("it does not wait for a pipe that stays open", async () => {
    const { port } = await listen(() => {});
    const [stdin, stdout, stderr] = [new PassThrough(), new PassThrough(), new PassThrough()];
    expect(await run(argsFor(port), { stdin, stdout, stderr, exitCode: 0 })).toBe(2);
    expect(String(stderr.read())).toContain("Add --yes");
  });

  it.each([
    ["is too old", { toBoard: (line: string) => line.replace("diagnostics", "diagnostix") }],
    ["no number for stackPeakBytes", editDiagnostics(({ memory }) => delete memory.stackPeakBytes)],
  ])("it writes nothing to firmware that %s", async (words, tamper) => {
    const machine = bareBoard();
    const { writes } = machine.board.flash;
    const { port } = await serveBoard(machine, tamper);
    const result = await sunward([...argsFor(port), "--yes"]);
    expect(result).toEqual({ code: 2, stdout: "", stderr: says(words) });
    expect(machine.board.flash.writes).toBe(writes);
  });

  it.each([
    [["--commands", "99"], "--commands: must be a whole number from 100 to 100000"],
    [["--commands", "lots"], "--commands: must be"],
    [["--timeout", "0"], "--timeout: must be"],
    [["--port", ""], "--port is empty"],
  ])("it refuses %j", async (flags, words) => {
    const { port } = await listen(() => {});
    expect(await sunward([...argsFor(port), ...flags])).toEqual({
      code: 2,
      stdout: "",
      stderr: says(words),
    });
  });

  it("it asks for a port", async () => {
    expect(await sunward(["verify"])).toMatchObject({ code: 2, stderr: says("--port is needed") });
  });
});
