import { readFileSync } from "node:fs";
import { join } from "node:path";
import { PassThrough } from "node:stream";
import { describe, expect, it, vi } from "vitest";
import { run } from "../../../tools/cli/run.js";
import { scratchFile, scratchFolder, sunward } from "../../support/cli.js";

const SLOW = { timeout: 60_000 };

describe("sunward rig", SLOW, () => {
  it.each([
    [[], "give one of --port"],
    [["--sim", "--port", "x"], "give one of --port"],
    [["--sim", "--config", "examples/polar.json", "--out", "examples/polar.json"], "would replace"],
    [["--sim", "--shots", "examples"], "not a plain file"],
  ])("refuses %j", async (args, problem) => {
    const { code, stderr } = await sunward(["rig", ...args]);
    expect([code, stderr]).toEqual([2, expect.stringContaining(problem)]);
  });

  it("stops a script at its first bad line, and keeps the shots so far", async () => {
    const shots = join(scratchFolder(), "shots.csv");
    const script = "\ufeff# Morning\r\nRECORD\r\n\r\njog 900\r\nrecord\r\n";
    const { code, stderr } = await sunward(["rig", "--sim", "--shots", shots], script);
    expect(code).toBe(2);
    expect(stderr).toContain("standard input, line 4: Axis 1 would leave its travel");
    expect(readFileSync(shots, "utf8").trim().split("\n")).toHaveLength(2);
  });

  it("reads earlier shots by the flags that its errors name", async () => {
    const text = "start,end,axis1_deg,axis2_deg\n03/04/2027 11:00,03/04/2027 12:00,180,40\n";
    const shots = scratchFile("shots.csv", text);
    const args = ["rig", "--sim", "--shots", shots, "--time-zone", "+02:00"];
    expect((await sunward(args)).stderr).toContain("--time-column");
    args.push("--time-column", "end");
    expect((await sunward(args)).stderr).toContain("--date-order");
    expect((await sunward([...args, "--date-order", "dmy"], "record")).code).toBe(0);
    expect(readFileSync(shots, "utf8")).toContain("2027-04-03T10:00:00Z,180,40");
  });

  it("fits to the device's settings, and says if the config differs", async () => {
    const out = join(scratchFolder(), "out.json");
    const perfect = scratchFile("perfect.json", { date: "2027-06-21", from: "10:00" });
    const script = `set site.latitudeDeg 38.1\nwait 60\nrecord\nfit\nsave ${out}`;
    const { stdout, stderr } = await sunward(["rig", "--sim", perfect, "--json"], script);
    expect(JSON.parse(stdout).results[3].result.rmsBeforeMrad).toBeLessThan(0.2);
    expect(stderr).toContain("The config differs");
  });

  it.each(["polar", "tilt-roll", "single-axis"])(
    "brings the spot in on a %s mount",
    async (name) => {
      const args = ["rig", "--sim", "--config", `examples/${name}.json`, "--json"];
      const script = "home\nskip 2h\nspot\ncentre\nrecord\nupload\nwait 30\nspot";
      const { results } = JSON.parse((await sunward(args, script)).stdout);
      const [before, after] = [results[2], results[7]].map(({ result }) => result.faceErrorMrad);
      expect(after).toBeLessThan(name === "single-axis" ? before / 2 : 1);
    },
  );

  it("tunes by the Moon, and then finds the Sun", async () => {
    const shots = join(scratchFolder(), "shots.csv");
    const night = Array(6).fill("centre\nrecord\nskip 1h").join("\n");
    const script = `set aim.source moon\nskip 12.5h\n${night}\nupload\nset aim.source sun\nskip 9h\nspot`;
    const { stdout } = await sunward(["rig", "--sim", "--shots", shots, "--json"], script);
    expect(JSON.parse(stdout).results.at(-1).result.faceErrorMrad).toBeLessThan(1);
    const fit = await sunward(["calibrate", "examples/heliostat.json", shots, "--json"]);
    expect(JSON.parse(fit.stdout).rmsFitMrad).toBeLessThan(0.2);
  });

  it("shows the Sun's spot once a config for the Moon is set back to the Sun", async () => {
    const config = JSON.parse(readFileSync("examples/heliostat.json", "utf8"));
    const moon = scratchFile("moon.json", { ...config, aim: { ...config.aim, source: "moon" } });
    const script = "set aim.source sun\nskip 1h\ncentre\nspot";
    const { stdout } = await sunward(["rig", "--sim", "--config", moon, "--json"], script);
    expect(JSON.parse(stdout).results.at(-1).result.faceErrorMrad).toBeLessThan(0.2);
  });

  it("collects the shots that a sun sensor takes", async () => {
    const config = {
      ...JSON.parse(readFileSync("examples/panel-sydney.json", "utf8")),
      sunSensor: { everyMin: 30 },
    };
    const scenario = { date: "2027-03-21", from: "09:00", mount: { axis2: { zeroMrad: 5 } } };
    const args = [
      "--sim",
      scratchFile("s.json", scenario),
      "--config",
      scratchFile("c.json", config),
    ];
    const { stdout } = await sunward(["rig", ...args, "--json"], "wait 7200\nupload\nwait 9\nspot");
    const { results, shots } = JSON.parse(stdout);
    expect(shots.map(({ id }: any) => id)).toEqual([1, 2, 3, 4]);
    expect(results[3].result.faceErrorMrad).toBeLessThan(0.5);
  });

  it("jogs and records by keys, and gives the terminal back", async () => {
    const modes: boolean[] = [];
    const stdin: any = Object.assign(new PassThrough(), {
      isTTY: true,
      setRawMode: (isRaw: boolean) => (modes.push(isRaw), stdin),
    });
    const stdout = Object.assign(new PassThrough(), { isTTY: true });
    let shown = "";
    stdout.on("data", (text) => (shown += text));
    const shows = (text: string) => vi.waitFor(() => expect(shown).toContain(text), SLOW);
    const shots = join(scratchFolder(), "shots.csv");
    const running = run(["rig", "--sim", "--shots", shots], {
      stdin,
      stdout,
      stderr: stdout,
      exitCode: 0,
    });
    await shows("●");
    stdin.write(":move 100 20\r+\x1b[C\x1b[C--\x1b[B\r");
    await shows("Recorded");
    stdin.write("q");
    expect(await running).toBe(0);
    const [axis1Deg, axis2Deg] = readFileSync(shots, "utf8").split("\n")[1].split(",").slice(2);
    expect(Number(axis1Deg)).toBeCloseTo(102, 2);
    expect(Number(axis2Deg)).toBeCloseTo(19.8, 2);
    expect(modes).toEqual([true, false]);
    expect(shown.endsWith(`\x1b[?25h\x1b[?1049lShots: 1, in ${shots}.\n`)).toBe(true);
  });
});
