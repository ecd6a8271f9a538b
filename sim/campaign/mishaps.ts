import type { FaultEvent } from "../scenario/events.js";
import { decimal } from "./random-aim.js";
import { addOrder } from "./random-orders.js";
import { HOUR_S, type Script } from "./script.js";

type Mishap = (script: Script) => unknown;

function tornCut({ random }: Script): FaultEvent {
  return { kind: "power-cut", forS: random.whole(1, 300), tornPart: decimal(random, 0, 1) };
}

function offsetS({ random }: Script): number {
  return random.pick([3, 7, -18, HOUR_S, -7 * HOUR_S, 30 * 24 * HOUR_S]);
}

function setting(script: Script): Script {
  return script.type(`set site.temperatureC ${script.random.whole(5, 15)}`);
}

function brokenSwitch(script: Script, kind: "stuck-switch" | "dead-switch"): Script {
  const axis = script.someAxis;
  const isEnd = script.design.axes[axis - 1].endSwitch !== "none" && script.random.chance(0.3);
  return script.add({ kind, axis, switch: isEnd ? "end" : "home", forS: script.someS });
}

/** Ways for the processor to stop. */
export const RESETS: readonly Mishap[] = [
  (s) => s.cut(),
  (s) => s.add({ kind: "power-cut", forS: s.someS }),
  (s) => s.add(tornCut(s)),
  (s) => s.add({ kind: "crash" }),
  (s) => s.add({ kind: "hang" }),
  (s) => {
    const [count, everyS] = [s.random.whole(2, 6), s.random.whole(4, 40)];
    s.add({ kind: "power-blinks", count, everyS, offS: s.random.whole(1, 3) });
  },
];

const ON_ANY_MACHINE: readonly Mishap[] = [
  ...RESETS,
  (s) => s.gale(5, 2400),
  (s) => s.gale(5, 2400),
  (s) => s.gusts(s.random.whole(10, 400), s.someS),
  (s) => addOrder(s.gale(60, 1200).wait(1, 120)),
  (s) => setting(setting(s).wait(1, 120).add(tornCut(s)).wait(1)),
  (s) =>
    s.add({ kind: "brown-outs", everyS: s.random.whole(2, 200), forS: s.random.whole(5, 300) }),
  (s) => s.add({ kind: "brown-outs", forS: s.random.whole(1, 100) }),
  (s) => s.add({ kind: "jam", axis: s.someAxis, forS: s.someS }),
  (s) => s.add({ kind: "ice", forS: s.someS }),
  (s) => {
    const steps = s.random.whole(10, 2000);
    s.add({ kind: "jam", axis: s.someAxis, steps, forS: 120 }).wait(1, 120).type("home");
  },
  (s) => brokenSwitch(s, "stuck-switch"),
  (s) => brokenSwitch(s, "dead-switch").wait(1, 120).cut(),
  (s) => s.add({ kind: "rtc-drift", ppm: s.random.whole(-200, 200) }),
  (s) => s.add({ kind: "rtc-jump", offsetS: offsetS(s) }),
  (s) => s.add({ kind: "rtc-failure", forS: s.someS }),
  (s) => s.add({ kind: "gps-loss", forS: 2 * s.someS }, { kind: "rtc-battery" }).cut(),
  (s) => s.add({ kind: "gps-loss", forS: 2 * s.someS }),
  (s) => s.add({ kind: "gps-offset", offsetS: offsetS(s), forS: s.someS }),
  (s) => s.add({ kind: "gps-garbage", forS: s.someS }),
  addOrder,
  addOrder,
  addOrder,
];

/** One mishap that this machine can have: an event, or a few that belong together. */
export function addMishap(script: Script): void {
  const { safety, links } = script.design;
  const mishaps = [...ON_ANY_MACHINE];
  if (safety.stopSwitch !== "none") {
    const press: Mishap = (s) => s.add({ kind: "stop", forS: s.someS });
    mishaps.push(press, (s) => press(s.gale(60, 1200).wait(1, 120)));
  }
  if (safety.wind.sensor !== "none") {
    const cause = script.random.pick(["seized", "cut-wire"]);
    mishaps.push((s) => s.add({ kind: "dead-anemometer", cause, forS: s.someS }));
  }
  if (links.mqtt ?? links.modbus) {
    mishaps.push(addOrder, addOrder, (s) => s.add({ kind: "network-loss", forS: s.someS }));
  }
  if (links.mqtt?.wind.role === "follow") {
    mishaps.push((s) => s.add({ kind: "feed-failure", forS: s.someS }));
  }
  script.random.pick(mishaps)(script);
}
