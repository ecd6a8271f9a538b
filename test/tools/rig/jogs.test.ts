import { PassThrough } from "node:stream";
import { describe, expect, it, vi } from "vitest";
import { run } from "../../../tools/cli/run.js";
import { scratchFile, scratchFolder, sunward } from "../../support/cli.js";
import { ask, CONFIG, runFor, SLOW, workingMachine } from "../verify/support.js";
import { serveBoard, type Tamper } from "./tcp-board.js";

/** The first release's status has none of these. */
const RELEASED: Tamper = {
  fromBoard: (line) => line.replace(/,"(reasonCode|jog[12]Deg|failedAxis)":("[^"]*"|[^,}]*)/g, ""),
};
const FIRMWARES = [
  ["this firmware", {}, "off its track by +2° on axis 2"],
  ["the first release", RELEASED, "keep the mount off its track."],
] as const;

async function board(tamper: Tamper = {}, config = CONFIG) {
  const machine = workingMachine({ config });
  const { port } = await serveBoard(machine, tamper);
  const args = ["rig", "--port", port, "--shots", `${scratchFolder()}/shots.csv`];
  return { machine, args, jogDeg: () => ask(machine, "status").jog2Deg };
}

function inTerminal(args: string[]) {
  const stdin: any = Object.assign(new PassThrough(), { isTTY: true, setRawMode: () => stdin });
  const stdout = Object.assign(new PassThrough(), { isTTY: true });
  let shown = "";
  stdout.on("data", (text) => (shown += text));
  const ended = run(args, { stdin, stdout, stderr: stdout, exitCode: 0 });
  const shows = (text: string) => vi.waitFor(() => expect(shown).toContain(text), SLOW);
  return { stdin, ended, shows };
}

describe.each(FIRMWARES)("the rig's jogs, on %s", (_, tamper, offset) => {
  it("remain after a script, which says so", async () => {
    const { args, jogDeg } = await board(tamper);
    const { code, stdout, stderr } = await sunward([...args, "--json"], "jog 0 2");
    expect([code, JSON.parse(stdout).jogsRemain]).toEqual([0, true]);
    expect(jogDeg()).toBeCloseTo(2);
    expect(stderr).toContain(offset);
    expect(stderr).toMatch(/"track" clears them.*--clear-jogs/);
  });

  it.each(["status", "jog 0 2\ntrack", "move 100 20\njog 0 2"])(
    "are not spoken of after %j",
    async (script) => {
      const { stdout, stderr } = await sunward([...(await board(tamper)).args, "--json"], script);
      expect(JSON.parse(stdout).jogsRemain).toBe(false);
      expect(stderr).not.toMatch(/jogs/i);
    },
  );

  it("are cleared by the flag, even after a bad line, and the chosen target stays", async () => {
    const aim = { ...CONFIG.aim, targets: [{ name: "east wall", enuM: [5, -20, 3] }] };
    const { machine, args } = await board(tamper, { ...CONFIG, aim });
    const { code } = await sunward(
      [...args, "--clear-jogs"],
      "track east wall\nwait\njog 0 2\njog 900",
    );
    runFor(machine, 120);
    expect(code).toBe(2);
    expect(ask(machine, "status")).toMatchObject({
      reasonCode: "on-sun",
      jog2Deg: 0,
      target: "east wall",
    });
  });

  it("are not cleared at the price of a stop", async () => {
    const { machine, args } = await board(tamper);
    const { code, stderr } = await sunward([...args, "--clear-jogs"], "jog 0 2\nwait\nstop");
    expect([code, ask(machine, "status").state]).toEqual([1, "stopped"]);
    expect(stderr).toContain("The jogs may remain: the mount is not tracking");
  });

  it.each([
    ["y", 0],
    ["", 2],
  ])("are offered for clearing as the keys end: %j", async (answer, leftDeg) => {
    const { args, jogDeg } = await board(tamper);
    const { stdin, ended, shows } = inTerminal(args);
    await shows("tracking");
    stdin.write("++\x1b[A");
    await vi.waitUntil(() => jogDeg() > 0, SLOW);
    stdin.write("q");
    await shows("Clear them? [y/N]");
    stdin.write(`${answer}\n`);
    expect(await ended).toBe(0);
    expect(jogDeg()).toBeCloseTo(leftDeg);
  });
});

it("offers to clear a jog of earlier days as its page is closed", async () => {
  const { machine, args, jogDeg } = await board();
  ask(machine, "jog 0 2");
  const { stdin, ended, shows } = inTerminal([...args, "--serve", "--http-port", "0"]);
  await shows("Ctrl+C ends it.");
  process.listeners("SIGINT").at(-1)!("SIGINT");
  await shows("Clear them? [y/N]");
  stdin.write("y\n");
  expect([await ended, jogDeg()]).toEqual([0, 0]);
});

describe("the rig, with a mirror that waits", () => {
  const lost = ["rtc-failure", "gps-loss"].map((kind) => ({ at: "10:00", kind }));
  it.each([
    ["for dusk", { homeInSunlight: false }, [], 'send "home"', "home"],
    ["for the time", {}, lost, '"time 2027', "time 2027-06-21T10:10Z"],
  ])(
    "%s, says what to do, and goes on once it is done",
    async (_, safety, events, advice, cure) => {
      const config = scratchFile("c.json", { ...CONFIG, safety });
      const scenario = scratchFile("s.json", { date: "2027-06-21", from: "10:00", events });
      const args = ["rig", "--sim", scenario, "--config", config];
      for (const line of ["record", "centre", "jog 0 1"]) {
        const { code, stderr } = await sunward(args, `wait\n${line}`);
        expect([code, stderr]).toEqual([2, expect.stringContaining(advice)]);
      }
      expect((await sunward(args, `${cure}\nwait\nrecord`)).stdout).toContain("Recorded");
    },
  );
});
