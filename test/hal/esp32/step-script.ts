import { StepChannel, StepTimer } from "../../../sim/board/step-channel.js";

/**
 * A word and its numbers. Most words take the channel first, and then what the port's call takes.
 * `wait` takes a duration and how late each interrupt comes, and `cost` what a clock read takes.
 */
export type Line = [string, ...number[]];

export const INPUTS = ["home", "end", "stop"] as const;

export const textOf = (script: Line[]) => script.map((line) => `${line.join(" ")}\n`).join("");

/** What step-generator.c prints for this script, but from the simulator's model. */
export function playOnModel(script: Line[]): string {
  const levels = new Array(64).fill(false);
  let [out, nowUs, wakeUs, costUs] = ["", 0, Infinity, 0];
  const timer = new StepTimer({
    readPin: (pin) => levels[pin],
    writePin(pin, level) {
      if (levels[pin] !== level) out += `edge ${nowUs} ${pin} ${+level}\n`;
      levels[pin] = level;
    },
    nowUs: () => (nowUs += costUs),
    wakeAt: (timeUs) => (wakeUs = timeUs),
  });
  const on = (index: number) => timer.channels[index];
  const words: Record<string, (...numbers: number[]) => unknown> = {
    open(step, direction, enable, ...rest) {
      const [coils, inputs] = [rest.slice(0, 4), rest.slice(4, 7)];
      const [pulseUs, directionSetupUs] = rest.slice(7);
      const pins = { step, direction, enable, coils, inputs };
      return new StepChannel(timer, { ...pins, pulseUs, directionSetupUs, maxStepsPerSecond: 0 });
    },
    configure: (i, acceleration, backlashSteps, reversed, holds) =>
      on(i).configure({
        acceleration,
        backlashSteps,
        isReversed: !!reversed,
        holdsAtRest: !!holds,
      }),
    position: (i, count, direction, slack, phase = 0) =>
      on(i).setPosition(count, direction, slack, phase),
    move: (i, count, speed) => on(i).moveTo(count, speed),
    brake: (i) => on(i).brake(),
    halt: (i) => on(i).halt(),
    hold: (i, holds) => on(i).setHolding(!!holds),
    off: (i) => on(i).powerOff(),
    trigger(i, input, isArmed, closed, direction, until, overrun) {
      const trigger = { whenClosed: !!closed, direction, until, overrun };
      on(i).stopOn(INPUTS[input], isArmed ? trigger : undefined);
    },
    report(i) {
      const trip = on(i).takeTrip();
      const { count, direction, slack, isMoving } = on(i);
      const { worstLateUs, moveUs } = on(i).timing();
      const tripped = trip ? [INPUTS.indexOf(trip.input), trip.count] : [-1, 0];
      const numbers = [count, direction, slack, +isMoving, ...tripped, worstLateUs, moveUs];
      out += `report ${numbers.join(" ")}\n`;
    },
    pin: (pin, level) => (levels[pin] = !!level),
    cost: (us) => (costUs = us),
    wait(durationUs, latencyUs = 0) {
      const endUs = nowUs + durationUs;
      while (wakeUs <= endUs) {
        nowUs = Math.max(nowUs, wakeUs + latencyUs);
        wakeUs = Infinity;
        timer.run();
      }
      nowUs = Math.max(nowUs, endUs);
    },
  };
  for (const [word, ...numbers] of script) words[word](...numbers);
  return out;
}

/** The edges and reports in what a script printed. */
export function parse(output: string) {
  const rows = output.trim().split("\n");
  const numbersOf = (word: string) =>
    rows.filter((row) => row.startsWith(word)).map((row) => row.split(" ").slice(1).map(Number));
  const edges = numbersOf("edge").map(([us, pin, level]) => ({ us, pin, level }));
  return {
    edges,
    risesOf: (pin: number) => edges.filter((e) => e.pin === pin && e.level).map((e) => e.us),
    reports: numbersOf("report").map(([count, , , moving, input, tripCount, worstLateUs]) => ({
      count,
      isMoving: moving === 1,
      trip: input < 0 ? undefined : { input: INPUTS[input], count: tripCount },
      worstLateUs,
    })),
  };
}
