import { expect, it, onTestFinished } from "vitest";
import { ConsoleLink } from "../../tools/rig/console-link.js";
import { machineWire } from "../../tools/rig/machine-wire.js";
import { RigSession } from "../../tools/rig/session.js";
import { LiveMachine } from "../../tools/serve/live-machine.js";
import { startRigServer } from "../../tools/serve/serve-rig.js";
import { describeInBrowser, PATIENTLY, PHONE } from "../support/browser.js";

/** A device that the server knows only through the bytes on its console. */
async function deviceWithElevationZeroOff(zeroMrad) {
  const live = new LiveMachine({
    config: {
      site: { latitudeDeg: 37.1, longitudeDeg: 0 },
      mount: { kind: "azimuth-elevation" },
      aim: { kind: "sun" },
    },
    scenario: { mount: { axis2: { zeroMrad } } },
    startMs: Date.parse("2027-04-21T09:00Z"),
  });
  await live.skip(900_000);
  const session = new RigSession(new ConsoleLink(machineWire(live.machine, (ms) => live.skip(ms))));
  const server = await startRigServer(session, { port: "0" });
  onTestFinished(async () => {
    await server.close();
    await session.close();
    live.close();
  });
  return { live, url: server.urls[0] };
}

describeInBrowser("the rig panel on a device", (open) => {
  it("jogs, shoots, fits and applies, and outlasts a power cut", async () => {
    // 17.45 mrad is 1°, one press of the largest jog.
    const { live, url } = await deviceWithElevationZeroOff(17.45);
    const page = await open(url, PHONE);
    const state = () => expect.poll(() => page.textContent(".state"), PATIENTLY);
    const press = async (name) => {
      await page.getByRole("button", { name, exact: true }).click();
      await page.waitForSelector(".rig[aria-busy=false]");
      await live.skip(10_000);
    };
    await state().toBe("Tracking");
    expect(await page.getByText(/Centre it for me|Skip|Gust/).count()).toBe(0);
    expect(live.row.faceErrorMrad).toBeGreaterThan(17);
    await page.getByLabel("Jog step").selectOption("1");
    await press("Elevation −");
    await expect
      .poll(() => page.textContent(".status .warning"), PATIENTLY)
      .toContain("-1° on axis 2");
    await press("Clear the jogs");
    expect(live.row.faceErrorMrad).toBeGreaterThan(17);
    await page.getByRole("button", { name: "Clear the jogs" }).waitFor({ state: "hidden" });
    await press("Elevation −");
    for (let shots = 0; shots < 3; shots++) {
      await press("Record shot");
      await live.skip(7_200_000);
    }
    await press("Fit");
    await press("Apply");
    live.command("track");
    await live.skip(60_000);
    expect(live.row.faceErrorMrad).toBeLessThan(0.3);

    live.machine.inject({ kind: "power-cut", forS: 3600 });
    await state().toBe("No reply");
    await live.skip(4_500_000);
    await state().toBe("Tracking");
  });
});
