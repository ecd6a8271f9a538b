import { existsSync, readdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { PassThrough } from "node:stream";
import { parse } from "csv-parse/sync";
import { describe, expect, it, onTestFinished, vi } from "vitest";
import { run } from "../../../tools/cli/run.js";
import { scratchFile, scratchFolder, sunward } from "../../support/cli.js";
import { configAt, SUN } from "../../support/machine.js";
import { firstPush, post } from "../../support/served.js";
import { describeXs } from "../../support/xs.js";
import { listen } from "../rig/tcp-board.js";

const PATIENTLY = { timeout: 120_000 };
const lockedPanel = (axis = {}) =>
  configAt(40, 0, SUN, {
    axis1: { selfLocking: true, stowDeg: 140, ...axis },
    axis2: { selfLocking: true, stowDeg: 70, ...axis },
  });
const typed = (at: string, line: string) => ({ at, kind: "console", line });
const MORNING = { date: "2027-06-21", from: "09:00", until: "09:30" };
const NOON = { date: "2027-06-21", from: "12:00", until: "12:30" };

/** One simulated machine, and the file that is its flash. */
function device(config: object = lockedPanel()) {
  const flash = join(scratchFolder(), "my flash.json");
  const configPath = scratchFile("config.json", config);
  const argsFor = (scenario: object) => [
    configPath,
    "--flash",
    flash,
    "--scenario",
    scratchFile("s.json", scenario),
  ];
  return {
    flash,
    argsFor,
    async sim(scenario: object, ...more: string[]) {
      const log = join(scratchFolder(), "log.csv");
      const result = await sunward(["sim", ...argsFor(scenario), "--log", log, "--json", ...more]);
      expect(result.code, result.stderr).toBe(0);
      const rows = parse<any>(readFileSync(log), { columns: true, cast: true });
      return { ...JSON.parse(result.stdout), rows, stderr: result.stderr };
    },
    rigArgs: (scenario: object) => [
      "rig",
      "--sim",
      scratchFile("s.json", scenario),
      "--config",
      configPath,
      "--flash",
      flash,
    ],
    async temperature() {
      const { stdout } = await sunward([...this.rigArgs(NOON), "--json"], "get site.temperatureC");
      return JSON.parse(stdout).results[0].result.value;
    },
  };
}

/** Starts a command that has no end of its own. */
function start(args: string[]) {
  const [stdin, stdout, stderr] = [new PassThrough(), new PassThrough(), new PassThrough()];
  const said = { stdout: "", stderr: "" };
  stdout.on("data", (text) => (said.stdout += text));
  stderr.on("data", (text) => (said.stderr += text));
  const ended = run(args, { stdin, stdout, stderr, exitCode: 0 });
  const ctrlC = () => process.listeners("SIGINT").at(-1)!("SIGINT");
  return { stdin, said, ended, ctrlC };
}

describe("a second run with the same flash", () => {
  const LEAD_SCREW = { stepsPerMm: 100, baseMm: 600, armMm: 250, openingAtZeroDeg: 90 };
  const row = { minDeg: -55, maxDeg: 55, stowDeg: 20, leadScrew: LEAD_SCREW, selfLocking: true };
  it.each([
    ["gears", lockedPanel(), {}],
    ["gears that are 1% off", lockedPanel(), { mount: { axis1: { gearRatioPpm: 10000 } } }],
    ["gears with play", lockedPanel({ backlashSteps: 40 }), {}],
    [
      "reversed gears with play, homed at the other end",
      lockedPanel({ backlashSteps: 40, reversed: true, homeAt: "max" }),
      {},
    ],
    [
      "gears with unstated play",
      lockedPanel({ backlashSteps: 10 }),
      { mount: { axis1: { backlashSteps: 40 }, axis2: { backlashSteps: 40 } } },
    ],
    ["four-wire motors", lockedPanel({ stepsPerTurn: 40750 }), { motors: "four-wire" }],
    [
      "reversed four-wire motors",
      lockedPanel({ stepsPerTurn: 40750, reversed: true }),
      { motors: "four-wire" },
    ],
    ["a lead screw", configAt(40, 0, SUN, { kind: "single-axis", axis1: row }), {}],
  ])("finds %s where they were left, and tracks as if never cut", async (_, config, flaws) => {
    const stow = typed("09:15", "stow");
    const track = typed("12:05", "track");
    const { sim } = device(config);
    const first = await sim({ ...MORNING, ...flaws, events: [stow] });
    const second = await sim({ ...NOON, ...flaws, events: [track] });
    const uncut = await device(config).sim({
      ...MORNING,
      ...flaws,
      until: NOON.until,
      events: [stow, track],
    });
    expect(second.rows.map(({ state }) => state)).not.toContain("homing");
    for (const key of ["true_azimuth_deg", "true_elevation_deg"]) {
      // A step is 0.00375°.
      expect(Math.abs(second.rows[0][key] - first.rows.at(-1)[key])).toBeLessThan(0.004);
      expect(Math.abs(second.rows.at(-1)[key] - uncut.rows.at(-1)[key])).toBeLessThan(0.012);
    }
    expect(second.warnings).toEqual([]);
  });

  it("starts an axis where the scenario says, if it does", async () => {
    const { sim } = device();
    await sim({ ...MORNING, events: [typed("09:15", "stow")] });
    const { rows } = await sim({ ...NOON, mount: { axis2: { startDeg: 30 } } });
    expect(rows[0].true_azimuth_deg).toBeCloseTo(140, 2);
    expect(rows[0].true_elevation_deg).toBeCloseTo(30, 2);
  });

  it("homes if the first ended on the move", async () => {
    const { sim } = device();
    await sim(MORNING);
    const { rows } = await sim(NOON);
    expect(rows.map(({ state }) => state)).toContain("homing");
    expect(rows.at(-1).face_error_mrad).toBeLessThan(0.2);
  });

  it("says so if it starts before the first ended, and which date would not", async () => {
    const { sim } = device();
    await sim(NOON);
    const noGps = { at: "09:00", kind: "gps-loss" };
    const { warnings, rows } = await sim({ ...MORNING, events: [noGps] });
    expect(warnings).toEqual([
      expect.stringMatching(/in use at 2027-06-21T12:.*distrust its RTC.*--date 2027-06-22 /),
    ]);
    expect(rows.at(-1).state).toBe("waiting");
    expect((await sim(MORNING, "--date", "2027-06-22")).warnings).toEqual([]);
  });

  it("builds the plant to the config, and names the stored keys that differ", async () => {
    const { sim } = device();
    await sim({ ...MORNING, events: [typed("09:15", "set site.latitudeDeg 41")] });
    const { rows, warnings, stderr } = await sim(NOON);
    expect(warnings).toEqual([expect.stringContaining("overrides the config's site.latitudeDeg.")]);
    expect(stderr).toBe(`warning: ${warnings[0]}\n`);
    // 1° of latitude is 17.45 mrad, of which nearly all shows at noon.
    expect(rows.at(-1).face_error_mrad).toBeCloseTo(17.4, 0);
  });
});

describe("the flash file", () => {
  it("keeps the keys that Sunward does not know", async () => {
    const foreign = { "wifi/calibration": "AAECAwT/", "sunward/future.0": "", "a/b": "AA==" };
    const flash = scratchFile("flash.json", foreign);
    await sunward(["sim", "--scenario", scratchFile("s.json", MORNING), "--flash", flash]);
    const saved = JSON.parse(readFileSync(flash, "utf8"));
    expect(saved).toMatchObject(foreign);
    expect(Object.keys(saved).filter((key) => !(key in foreign))).toContain("sunward/build.0");
  });

  it.each(
    [
      ["", "is empty"],
      ["[]", 'a JSON object from "PATH/KEY" to base64'],
      ['{"sunward/a.0": "AAAA"', "A closing } is missing"],
      ['{"site": {}}', "site: is not PATH/KEY"],
      ['{\n"a/b": "AAAA",\n"sunward/log.0": "hunter2!"}', "line 3: sunward/log.0: must be base64"],
      ['{"a/b": "AAAAA"}', "must be base64"],
      ['{"a/b": "AA==AA=="}', "must be base64"],
      ['{"a/b": null}', "must be base64"],
      ['{"a/b": "", "a/b": ""}', "is given twice"],
      [`{"a/b": "${"A".repeat(1 << 20)}"}`, "over the limit of 1 MiB"],
      [`{"a/b": "${"A".repeat((1 << 20) - 12)}"}`, "would pass the limit of 1 MiB"],
    ].map(([text, message]) => [message, text]),
  )("is left alone if it gives: %s", async (message, text) => {
    const flash = scratchFile("flash.json", text);
    const scenario = scratchFile("s.json", MORNING);
    for (const command of [
      ["sim", "--scenario"],
      ["rig", "--sim"],
    ]) {
      const { code, stderr } = await sunward([...command, scenario, "--flash", flash]);
      expect([code, stderr]).toEqual([2, expect.stringContaining(message)]);
      expect(stderr).not.toContain("hunter2");
      expect(readFileSync(flash, "utf8") === text).toBe(true);
      expect(readdirSync(dirname(flash))).toEqual(["flash.json"]);
    }
  });

  it.each([
    ["sim --flash F --campaign 1", "cannot be used with option '--campaign"],
    ["sim --flash F --field examples/field/layout.csv", "cannot be used with option '--field"],
    ["sim --flash F --log F", "would replace"],
    ["sim --flash F --report F", "would replace"],
    ["sim --flash F/below.json", "its folder does not exist"],
    ["sim --flash examples", "not a plain file"],
    ["sim --flash F --days 0", "--days"],
    ["rig --sim --flash F --shots F", "would replace"],
    ["rig --sim --flash F --out F", "would replace"],
    ["rig --port F --flash F", "--flash needs --sim"],
  ])("is not made by %s", async (line, message) => {
    const flash = join(scratchFolder(), "flash.json");
    const { code, stderr } = await sunward(
      line.split(" ").map((word) => word.replace(/^F/, flash)),
    );
    expect([code, stderr]).toEqual([2, expect.stringContaining(message)]);
    expect(existsSync(flash)).toBe(false);
  });

  it("keeps what a script did before its bad line", async () => {
    const machine = device();
    const { code } = await sunward(machine.rigArgs(MORNING), "set site.temperatureC 31\njog 900");
    expect([code, await machine.temperature()]).toEqual([2, 31]);
  });

  it("is saved when Ctrl-C ends the rig", async () => {
    const machine = device();
    const exit = vi.spyOn(process, "exit").mockReturnValue(undefined as never);
    onTestFinished(() => exit.mockRestore());
    const { stdin, said, ended, ctrlC } = start(machine.rigArgs(MORNING));
    onTestFinished(async () => void (stdin.end(), await ended));
    stdin.write("set site.temperatureC 32\n");
    await vi.waitUntil(() => said.stdout, PATIENTLY);
    ctrlC();
    expect([exit.mock.calls, await machine.temperature()]).toEqual([[[130]], 32]);
  });

  it("is loaded for the live page, and saved from its first machine at Ctrl-C", async () => {
    const machine = device();
    await machine.sim({ ...MORNING, events: [typed("09:15", "stow")] });
    const { said, ended, ctrlC } = start([
      "sim",
      ...machine.argsFor(NOON),
      "--serve",
      "--port",
      "0",
      "--json",
    ]);
    const { url } = JSON.parse(await vi.waitUntil(() => said.stdout, PATIENTLY));
    const { status, plant, log } = await firstPush(url);
    expect([status.mode, Math.round(plant.axesDeg[1])]).toEqual(["stow", 70]);
    expect(log.filter(({ isFault }) => isFault)).toEqual([]);
    await post(url, "command", { line: "set site.temperatureC 33" });
    await post(url, "example", { name: "heliostat.json" });
    ctrlC();
    expect([await ended, await machine.temperature()]).toEqual([0, 33]);
    expect(said.stderr).toContain("the new machine has blank flash");
  });

  it("is saved when Ctrl-C ends a run on a broker", async () => {
    const machine = device();
    const broker = (await listen(() => {})).port.replace("tcp", "mqtt");
    const scenario = {
      ...MORNING,
      events: [typed("09:00", "set site.temperatureC 34"), typed("09:00:02", "stop")],
    };
    const { said, ended, ctrlC } = start(["sim", ...machine.argsFor(scenario), "--mqtt", broker]);
    await vi.waitUntil(() => said.stderr.includes("stopped"), PATIENTLY);
    ctrlC();
    expect([await ended, await machine.temperature()]).toEqual([0, 34]);
  });

  it("may not overrule a link that the flags set up", async () => {
    const machine = device();
    const broker = (await listen(() => {})).port.replace("tcp", "mqtt");
    await sunward(
      machine.rigArgs(MORNING),
      "set links.modbus.unit 7\nset links.mqtt.host localhost",
    );
    for (const [flags, message] of [
      [["--mqtt", broker], "--mqtt: the flash file sets links.mqtt.host"],
      [["--serve", "--modbus-port", "0"], "--modbus-port: the flash file sets links.modbus.unit"],
    ] as const) {
      const { code, stderr } = await sunward(["sim", ...machine.argsFor(NOON), ...flags]);
      expect([code, stderr]).toEqual([2, expect.stringContaining(message)]);
    }
  });
});

describeXs("the flash file on XS", () => {
  it("is the same as on Node, over two runs", async () => {
    const texts: string[] = [];
    for (const engine of ["node", "xs"]) {
      const { sim, flash } = device();
      await sim({ ...MORNING, events: [typed("09:15", "stow")] }, "--engine", engine);
      const { rows } = await sim(NOON, "--engine", engine);
      expect(rows[0].true_elevation_deg).toBeCloseTo(70, 2);
      texts.push(readFileSync(flash, "utf8"));
    }
    expect(texts[1]).toBe(texts[0]);
  });
});

it("warns that --check knows nothing of an earlier run", async () => {
  const { sim } = device();
  expect((await sim(MORNING, "--check")).warnings).toEqual([]);
  expect((await sim(NOON, "--check")).warnings).toEqual([
    expect.stringContaining("--check takes the flash to be blank"),
  ]);
});
