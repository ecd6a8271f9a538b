import { describe, expect, it } from "vitest";
import { sunward } from "../../support/cli.js";
import { argsFor, ask, CONFIG, runFor, serveQuickly, SLOW } from "./support.js";
import { verified, when, workingMachine } from "./support.js";

const AT_DUSK = { config: { ...CONFIG, safety: { homeInSunlight: false } } };
const failed = (...kinds: string[]) => ({
  scenario: { events: kinds.map((kind) => ({ at: "0:00", kind })) },
});
const NO_TIME = failed("rtc-failure", "gps-loss");

async function verify(options: object, ...lines: string[]) {
  const machine = workingMachine(options);
  for (const line of lines) {
    ask(machine, line);
    runFor(machine, 600);
  }
  const { port } = await serveQuickly(machine);
  const { code, stdout, stderr } = await sunward([...argsFor(port), "--yes", "--json"]);
  const storage = JSON.parse(stdout).checks.find(({ name }) => name === "storage");
  expect(code, stdout).toBe(0);
  return { storage, stderr, status: ask(machine, "status") };
}

describe("sunward verify, with a mirror that waits or would", SLOW, () => {
  it.each([
    ["dusk", AT_DUSK, /The mount waits: .*send "home"/],
    ["the time", NO_TIME, /The mount waits: .*It needs the time/],
  ])("tests one that waits for %s, and says what to do", async (_, options, advice) => {
    const { storage, stderr, status } = await verify(options);
    expect([storage.verdict, status.state]).toEqual(["pass", "waiting"]);
    expect(stderr).toMatch(advice);
  });

  it.each([
    ["dusk", AT_DUSK, ["home"], "tracking", 'Send "stow" first'],
    ["the time", NO_TIME, ["home", "move 100 20"], "manual", "Set it first"],
  ])(
    "does not restart one that would then wait for %s",
    async (_, options, lines, state, advice) => {
      const { storage, status } = await verify(options, ...lines);
      expect(storage).toMatchObject({ verdict: "skip", detail: expect.stringContaining(advice) });
      expect(status.state).toBe(state);
    },
  );

  it("waits for GPS before it gives a pose again", async () => {
    const machine = workingMachine(failed("rtc-failure"));
    ask(machine, "move 100 20");
    // The served board runs up to 50 times as fast as the tool waits.
    const slowFix = when("restart", () => machine.inject({ kind: "gps-loss", forS: 600 }));
    const { code, skipped } = await verified(machine, slowFix);
    expect([code, skipped.storage, ask(machine, "status").mode]).toEqual([0, undefined, "manual"]);
  });

  it("says which jogs it clears", async () => {
    expect((await verify({}, "jog 0 2")).stderr).toContain("+2° on axis 2. The test clears them.");
  });
});
