import { addMishap, RESETS } from "./mishaps.js";
import type { Needs } from "./random-config.js";
import { addOrder } from "./random-orders.js";
import { HOUR_S, MINUTE_S, type Script } from "./script.js";

/** A kind of trouble that mishaps drawn one by one would seldom make. */
export interface Story {
  readonly about: string;
  /** Its share of the seeds, against the others'. */
  readonly weight: number;
  readonly needs?: Needs;
  /** Default: by day, with the light in reach if it can be. */
  readonly starts?: "at any hour" | "before dusk";
  /** A window stands where the stowed mirror throws its beam, this long after the start. */
  readonly windowAtS?: number;
  /** How long the run goes on after the last event. Default: 40 minutes. */
  readonly aftermathS?: number;
  tell(script: Script): unknown;
}

/** Time for the first homing. */
const settle = (s: Script): Script => s.wait(8 * MINUTE_S, 20 * MINUTE_S);
const reset = (s: Script): unknown => s.random.pick(RESETS)(s);

function repeat(s: Script, least: number, most: number, tell: (i: number) => unknown): Script {
  for (let i = 0, count = s.random.whole(least, most); i < count; i++) tell(i);
  return s;
}

function mishaps(s: Script): void {
  s.wait(0, s.random.pick([600, HOUR_S]));
  repeat(s, 1, 5, () => addMishap(s.wait(0, s.random.pick([60, 900]))));
}

/** The next homing fails, and so do the tries after it. */
function spoilHoming(s: Script, axis: number, forS: number): Script {
  return s.add({ kind: s.random.pick(["jam", "ice", "dead-switch"]), axis, forS }).cut(5);
}

export const STORIES: readonly Story[] = [
  { about: "Mishaps by day", weight: 9, tell: mishaps },
  {
    about: "A jam that outlasts four tries at homing",
    weight: 3,
    needs: { homeInSunlight: true },
    aftermathS: 7 * HOUR_S,
    tell: (s) =>
      s
        .add({ kind: "jam", axis: s.someAxis, forS: 8 * HOUR_S })
        .wait(5)
        .type("stow"),
  },
  {
    about: "Steps are lost, and night falls",
    weight: 2,
    needs: { homeInSunlight: true },
    starts: "before dusk",
    aftermathS: 4 * HOUR_S,
    tell: (s) => {
      const steps = s.random.whole(200, 2000);
      s.wait(400, 600).add({ kind: "jam", axis: s.someAxis, steps, forS: 120 }).type("stow");
      s.wait(120).type("track");
    },
  },
  { about: "Mishaps at any hour", weight: 8, starts: "at any hour", tell: mishaps },
  { about: "Mishaps at dusk", weight: 6, starts: "before dusk", tell: mishaps },
  { about: "Mishaps under the Moon", weight: 4, needs: { moon: true }, tell: mishaps },
  {
    about: "Mishaps by a window",
    weight: 5,
    needs: { mirror: true },
    windowAtS: 2400,
    tell: mishaps,
  },
  {
    about: "Several days",
    weight: 2,
    starts: "at any hour",
    aftermathS: 12 * HOUR_S,
    tell: (s) =>
      repeat(s, 4, 7, () => {
        mishaps(s.wait(4 * HOUR_S, 14 * HOUR_S));
        s.wait(HOUR_S / 2, HOUR_S)
          .type("resume")
          .wait(5)
          .type("track");
      }),
  },
  {
    about: "Orders from every side",
    weight: 8,
    needs: { links: "orders" },
    tell: (s) => repeat(settle(s), 4, 14, () => addOrder(s.wait(2, s.random.pick([30, 400])))),
  },
  {
    about: "Resets and orders in a gale",
    weight: 7,
    needs: { windSensor: "any" },
    tell: (s) => {
      settle(settle(s).gale(1800, 3000));
      repeat(s, 1, 4, () => s.random.pick([reset, reset, addOrder])(s.wait(5, 200)));
    },
  },
  {
    about: "A gale rises while a stowed mount has no power",
    weight: 3,
    needs: { windSensor: "anemometer", selfLocking: false },
    tell: (s) => {
      settle(settle(s).type("stow")).add({ kind: "power-cut", forS: s.random.whole(10, 30) });
      s.wait(1, 8).gale(300, 1200);
    },
  },
  {
    about: "A gale breaks the anemometer",
    weight: 3,
    needs: { windSensor: "anemometer" },
    tell: (s) => settle(settle(s).gale(2400, 3600)).add({ kind: "dead-anemometer", forS: 1800 }),
  },
  {
    about: "A dead anemometer, and power cuts",
    weight: 3,
    needs: { windSensor: "anemometer", silentHours: 1 },
    tell: (s) => {
      settle(s).add({ kind: "dead-anemometer", forS: 2 * HOUR_S });
      repeat(s, 4, 4, () => s.wait(15 * MINUTE_S, 25 * MINUTE_S).cut()).gale(600, 1200);
    },
  },
  {
    about: "Gusts, a stop, and a reset",
    weight: 4,
    needs: { windSensor: "any" },
    tell: (s) => {
      const everyS = 2 * s.design.safety.wind.dwellS;
      const forS = Math.min(HOUR_S, s.random.whole(2, 20) * everyS);
      settle(s)
        .gusts(everyS, forS)
        .wait(forS + everyS)
        .type("stop")
        .wait(1, 400);
      reset(s);
      if (s.wait(10 * MINUTE_S).random.chance(0.5))
        s.type("track").wait(300).type("stop").wait(60).gale(600, 900);
    },
  },
  {
    about: "A burst of orders, a stop, and a reset",
    weight: 2,
    tell: (s) => {
      repeat(settle(s), 300, 360, (i) => s.wait(1, 2).type(i % 2 === 0 ? "stow" : "track"));
      reset(s.wait(2).type("stop").wait(1, 60));
      s.wait(10 * MINUTE_S);
    },
  },
  {
    about: "An emergency stop, and resets",
    weight: 5,
    needs: { stopSwitch: true },
    tell: (s) => {
      const forS = s.random.whole(1, 120);
      if (s.random.chance(0.5)) settle(s).type("stow").wait(0, 3);
      else s.wait(5, 900);
      s.add({ kind: "stop", forS }).wait(1, forS + 40);
      repeat(s, 0, 2, () => s.random.pick([reset, addOrder])(s.wait(1, 60))).wait(300);
    },
  },
  {
    about: "An emergency stop in the hold after resets",
    weight: 3,
    needs: { stopSwitch: true, stopLatches: true },
    tell: (s) => {
      repeat(settle(s), 3, 4, () => s.wait(10).add({ kind: "hang" }));
      s.wait(10, 20).add({ kind: "stop", forS: s.random.whole(3, 10) });
      if (s.random.chance(0.7)) s.wait(13, 20).cut();
      s.wait(10 * MINUTE_S);
    },
  },
  {
    about: "Taps on the emergency stop",
    weight: 2,
    needs: { stopSwitch: true },
    tell: (s) =>
      repeat(settle(s), 1, 4, () =>
        s.add({ kind: "stop", forS: s.random.whole(1, 50) / 100 }).wait(1, 300),
      ),
  },
  {
    about: "A brown-out loop in gusts",
    weight: 2,
    needs: { windSensor: "any" },
    tell: (s) => {
      const forS = s.random.whole(HOUR_S / 2, 2 * HOUR_S);
      const everyS = s.random.whole(20, 150);
      settle(s).gusts(s.random.whole(60, 600), forS);
      const blinks = {
        kind: "power-blinks",
        count: Math.ceil(forS / everyS),
        everyS,
        offS: 1,
      } as const;
      s.add(s.random.pick([blinks, { kind: "brown-outs", everyS, forS }]));
    },
  },
  {
    about: "GPS comes back, and disputes the RTC",
    weight: 4,
    needs: { mirror: true, homeInSunlight: true },
    windowAtS: 35 * MINUTE_S,
    tell: (s) => {
      const offsetS = s.random.pick([7, -7, 30, -45, 600, HOUR_S]);
      s.add(
        { kind: "gps-loss", forS: s.random.whole(20, 30) * MINUTE_S },
        { kind: "rtc-jump", offsetS },
      );
    },
  },
  {
    about: "A blink while a mirror with no RTC leans past a window",
    weight: 3,
    needs: { mirror: true, selfLocking: true, homeInSunlight: true },
    windowAtS: 35 * MINUTE_S,
    tell: (s) => {
      s.add({ kind: "rtc-failure" })
        .wait(5)
        .type("stow")
        .wait(25 * MINUTE_S, 40 * MINUTE_S)
        .cut(5);
      if (s.random.chance(0.5)) s.add({ kind: "gps-loss", forS: s.someS });
    },
  },
  {
    about: "A lone RTC goes back in a power cut",
    weight: 3,
    tell: (s) => {
      s.add({ kind: "gps-loss", forS: s.random.pick([2 * HOUR_S, 3 * HOUR_S]) });
      s.wait(HOUR_S, 1.3 * HOUR_S)
        .add({ kind: "power-cut", forS: 60 })
        .wait(5);
      s.add({ kind: "rtc-jump", offsetS: -s.random.whole(1, 3) * HOUR_S });
      if (s.random.chance(0.5)) s.wait(10 * MINUTE_S, 40 * MINUTE_S).cut();
    },
  },
  {
    about: "A frozen night",
    weight: 1.5,
    needs: { windSensor: "any", homeInSunlight: true },
    starts: "before dusk",
    aftermathS: 8 * HOUR_S,
    tell: (s) => {
      const forS = s.random.whole(10 * HOUR_S, 14 * HOUR_S);
      settle(s).add({ kind: "ice", axis: s.someAxis, forS });
      if (s.random.chance(0.5)) s.cut();
      if (s.random.chance(0.3)) s.wait(forS + HOUR_S).gale(1800, 3600);
    },
  },
  {
    about: "A gale after a failed homing",
    weight: 3,
    needs: { windSensor: "any", homeInSunlight: true },
    aftermathS: MINUTE_S,
    tell: (s) => {
      const forS = s.random.whole(20 * MINUTE_S, 40 * MINUTE_S);
      spoilHoming(settle(s), s.someAxis, forS)
        .wait(forS + 15 * MINUTE_S)
        .gale(2400, 3000);
    },
  },
  {
    about: "A home switch is dead for hours",
    weight: 2,
    needs: { homeInSunlight: true },
    aftermathS: MINUTE_S,
    tell: (s) =>
      settle(s)
        .add({ kind: "dead-switch", axis: s.someAxis, forS: 2 * HOUR_S })
        .cut(5),
  },
  {
    about: "A mirror's second axis fails in sunlight",
    weight: 3,
    needs: { mirror: true, homeInSunlight: true },
    tell: (s) => spoilHoming(settle(s), 2, s.random.whole(300, 1200)),
  },
  {
    about: "A blink by day, where homing waits for dusk",
    weight: 2,
    needs: { homeInSunlight: false },
    starts: "before dusk",
    aftermathS: 2 * HOUR_S,
    tell: (s) => reset(settle(s.wait(10, 300).type("home"))),
  },
  {
    about: "The wind feed falls silent",
    weight: 5,
    needs: { links: "feed" },
    tell: (s) => {
      settle(s).random.pick([() => s.type("stop"), () => s.gale(60, 900), () => s, () => s])();
      const kind = s.random.pick(["network-loss", "network-loss", "feed-failure"]);
      s.wait(5, 300).add({ kind, forS: s.random.whole(100, 1500) });
      if (s.random.chance(0.4)) reset(s.wait(5, 600));
    },
  },
];
