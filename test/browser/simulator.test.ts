import { readFileSync } from "node:fs";
import { expect, it } from "vitest";
import { describeInBrowser, DESKTOP, PATIENTLY, PHONE } from "../support/browser.js";
import { served } from "../support/served.js";

const button = (page, name) => page.getByRole("button", { name, exact: true });
const tab = (page, name) => page.getByRole("tab", { name });
const textOf = (page, selector) => expect.poll(() => page.textContent(selector), PATIENTLY);
const faceMrad = async (page) => parseFloat((await page.textContent(".legend .face")).slice(5));

async function press(page, ...names) {
  for (const name of names) {
    await button(page, name).click();
    await page.waitForSelector(".rig[aria-busy=false]");
  }
}

describeInBrowser("the live page", (open) => {
  it("shows a gust stow the default example, in the scene too", async () => {
    const { url, live } = await served();
    const page = await open(url);
    await textOf(page, ".state").toBe("Tracking");
    await page.waitForSelector(".label.compass", { state: "attached" });
    const scene = () => page.screenshot({ clip: { x: 200, y: 150, width: 500, height: 200 } });
    const tracking = await scene();
    await button(page, "Gust").click();
    await button(page, "Gust").and(page.locator("[aria-pressed=true]")).waitFor();
    await live.skip(150_000);
    await textOf(page, ".state").toBe("Stowed");
    await textOf(page, ".reason").toMatch(/wind/i);
    await textOf(page, ".status .readings").toContain("Elevation90.00°");
    await expect.poll(async () => tracking.equals(await scene()), PATIENTLY).toBe(false);
    await page.getByLabel("Speed", { exact: true }).selectOption("1800");
    await button(page, "Play").click();
    await textOf(page, ".log li").toContain("Tracking");
  });

  it.each([
    ["desktop", DESKTOP],
    ["phone", PHONE],
  ])("calibrates a crooked base on a %s", async (_, screen) => {
    const page = await open((await served()).url, screen);
    await tab(page, "Calibrate").click();
    await press(page, "Knock the base crooked", "Elevation +");
    const shot = ["Centre it for me", "Record shot"];
    await press(page, ...shot, "Skip 2 h", ...shot, "Skip 2 h", ...shot, "Fit");
    await expect.poll(() => faceMrad(page), PATIENTLY).toBeGreaterThan(5);
    await press(page, "Apply");
    await expect.poll(() => faceMrad(page), PATIENTLY).toBeLessThan(0.3);
    for (const name of ["Faults", "Calibrate", "Place", "Config"]) {
      await tab(page, name).click();
      const width = await page.evaluate("document.documentElement.scrollWidth");
      expect(width).toBe(screen.viewport.width);
    }
  });

  it("draws every example", async () => {
    const { url, live } = await served();
    const page = await open(url);
    await tab(page, "Place").click();
    for (const name of ["polar", "single-axis", "tilt-roll"]) {
      await button(page, name).click();
      await textOf(page, "header").toContain(name);
      // An example with a zone does not home by day unless it is told to.
      if (!live.machine.settings.safety.homeInSunlight) {
        await live.skip(10_000);
        await textOf(page, ".status .warning").toContain('send "home"');
        await button(page, "Home").click();
        await textOf(page, ".state").toBe("Homing");
      }
      await live.skip(900_000);
      await textOf(page, ".state").toBe("Tracking");
    }
    const labels = expect.poll(() => page.locator(".label").allTextContents(), PATIENTLY);
    await labels.toEqual(["N", "E", "S", "W", "kitchen", "studio", "bedroom window"]);
  });

  it.each(["<script>", "=1+1", "<img src=x onerror=alert(1)>"])(
    "keeps %s as text",
    async (name) => {
      const { url } = await served({
        site: { latitudeDeg: 37.1, longitudeDeg: -2.36 },
        mount: { kind: "azimuth-elevation" },
        aim: { kind: "heliostat", targets: [{ name, enuM: [0, -20, 3] }] },
      });
      const page = await open(url);
      await textOf(page, ".label.target").toBe(name);
      await textOf(page, ".spot h2").toBe(`Spot on “${name}”`);
      expect(await page.inputValue('[name="aim.targets.0.name"]')).toBe(name);
      expect(await page.locator("main script, main img").count()).toBe(0);
    },
  );
});

describeInBrowser(
  "the live page without WebGL",
  (open) => {
    it("says so, and works by keyboard alone", async () => {
      const { url, live } = await served();
      const page = await open(url);
      await textOf(page, ".scene").toContain("no WebGL");
      const tabTo = async (label) => {
        for (let presses = 0; presses < 30; presses++) {
          await page.keyboard.press("Tab");
          if ((await page.evaluate("document.activeElement.textContent")) === label) return;
        }
        throw new Error(`Tab never reaches ${label}.`);
      };
      const { axis2Deg } = live.row.status;
      await tabTo("Faults");
      await page.keyboard.press("ArrowRight");
      await tabTo("Azimuth −");
      await page.keyboard.press("ArrowUp");
      await page.waitForSelector(".rig[aria-busy=false]");
      expect(live.row.status.axis2Deg - axis2Deg).toBeCloseTo(0.2, 1);
      await textOf(page, ".spot figcaption").toMatch(/cm high/);
      await tabTo("Record shot");
      await page.keyboard.press("Enter");
      await textOf(page, ".rig [role=status]").toContain("1 of 3 shots");
    });

    it("marks a bad field, and runs and downloads a mended config without secrets", async () => {
      const config = {
        site: { latitudeDeg: 37.1, longitudeDeg: -2.36 },
        mount: { kind: "azimuth-elevation" },
        aim: { kind: "heliostat", targetEnuM: [0, -20, 3] },
      };
      const wifi = { ssid: "shed", password: "hunter2-hunter2" };
      const { url, live } = await served({ ...config, links: { wifi } });
      const page = await open(url);
      await tab(page, "Config").click();
      await page.fill('[name="site.latitudeDeg"]', "137");
      await textOf(page, '[id="problem-site.latitudeDeg"]').toContain("from -90 to 90");
      await page.fill('[name="site.latitudeDeg"]', "48,5");
      await textOf(page, '[id="problem-site.latitudeDeg"]').toBe("");

      await page.click('[data-path="aim"] > summary');
      await page.click('[data-path="aim.keepOut"] > summary');
      await button(page.locator('[data-path="aim.keepOut"]'), "Add").click();
      const fill = (key, text) => page.fill(`[name="aim.keepOut.0.${key}"]`, text);
      for (const [i, text] of ["0", "-10", "1"].entries()) await fill(`enuM.${i}`, text);
      await fill("radiusM", "1");
      await button(page, "Run it").click();
      await textOf(page, '[id="problem-aim.targetEnuM"]').toContain("in line with");
      expect(live.machine.settings.site.latitudeDeg).toBe(37.1);
      await fill("enuM.0", "9");
      await button(page, "Run it").click();
      await textOf(page, "header").toContain("48.50°");

      const saved = page.waitForEvent("download");
      await button(page, "Download").click();
      expect(JSON.parse(readFileSync(await (await saved).path(), "utf8"))).toEqual({
        site: { ...config.site, latitudeDeg: 48.5 },
        mount: config.mount,
        aim: { ...config.aim, keepOut: [{ enuM: [9, -10, 1], radiusM: 1 }] },
        safety: { homeInSunlight: false },
        links: { wifi: { ssid: "shed" } },
      });
    });

    it("writes the safe value for what is added, and warns of what was left to the default", async () => {
      const config = {
        site: { latitudeDeg: 37.1, longitudeDeg: -2.36 },
        mount: { kind: "azimuth-elevation" },
        aim: {
          kind: "heliostat",
          targetEnuM: [0, -20, 3],
          keepOut: [{ enuM: [9, -10, 1], radiusM: 1 }],
        },
      };
      const page = await open((await served(config)).url);
      await tab(page, "Config").click();
      await textOf(page, ".config + .warning").toMatch(
        /^safety.homeInSunlight is not stated[^\n]*$/,
      );
      await page.click('[data-path="safety"] > summary');
      await page.selectOption('[name="safety.stopSwitch"]', "normally-closed");
      expect(await page.inputValue('[name="safety.stopLatches"]')).toBe("true");
      for (const path of ["links", "links.mqtt"]) {
        await page.click(`[data-path="${path}"] > summary`);
        await button(page.locator(`[data-path="${path}"]`), "Add").click();
      }
      await page.fill('[name="links.mqtt.host"]', "localhost");

      const saved = page.waitForEvent("download");
      await button(page, "Download").click();
      expect(JSON.parse(readFileSync(await (await saved).path(), "utf8"))).toEqual({
        ...config,
        safety: { stopSwitch: "normally-closed", stopLatches: true },
        links: { mqtt: { host: "localhost", allowOrders: false } },
      });
    });

    it("moves to another date and site", async () => {
      const page = await open((await served("polar")).url);
      await tab(page, "Place").click();
      await page.getByLabel("Date", { exact: true }).fill("2027-12-21");
      await page.getByLabel("Local mean time").fill("12:00");
      await page.getByLabel("Latitude (° north)").fill("-60");
      await button(page, "Start there").click();
      await textOf(page, ".clock").toContain("12:00:002027-12-21");
      // 90° less the 36.6° from the site to the Tropic of Capricorn.
      await textOf(page, ".sun").toContain("elevation 53.4°");
    });
  },
  ["--disable-3d-apis"],
);
