import type { Design } from "../plant/design.js";
import type { Random } from "../plant/random.js";
import type { FaultEvent } from "../scenario/events.js";

export const [MINUTE_S, HOUR_S] = [60, 3600];

/** A scenario's events as they are made up, one after another. Times are seconds from power-on. */
export class Script {
  readonly events: (readonly [atS: number, event: FaultEvent])[] = [];
  nowS = 0;
  readonly random: Random;
  readonly design: Design;
  /** When power comes on, in Unix ms. */
  readonly startMs: number;

  constructor(random: Random, design: Design, startMs: number) {
    this.random = random;
    this.design = design;
    this.startMs = startMs;
  }

  /** When the last event begins, or the last one with an end is over. */
  get lastS(): number {
    const endOf = ({ forS = 0, count = 0, everyS = 0 }: FaultEvent): number =>
      forS + count * everyS;
    return Math.max(this.nowS, ...this.events.map(([atS, event]) => atS + endOf(event)));
  }

  /** A moment, a few minutes or up to half an hour, in seconds. */
  get someS(): number {
    const { random } = this;
    return random.pick([random.whole(1, 30), random.whole(30, 600), random.whole(600, 1800)]);
  }

  get someAxis(): number {
    return this.random.whole(1, this.design.axes.length);
  }

  add(...events: FaultEvent[]): this {
    for (const event of events) this.events.push([this.nowS, event]);
    return this;
  }

  /** And a part of a second, so that events do not fall on the firmware's ticks. */
  wait(leastS: number, mostS = leastS): this {
    this.nowS += this.random.whole(leastS, mostS) + this.random.whole(0, 99) / 100;
    return this;
  }

  /** As a person types it, or as a program sends it. */
  type(line: string): this {
    const json = JSON.stringify({ id: this.events.length, command: line });
    return this.add({ kind: "console", line: this.random.chance(0.3) ? json : line });
  }

  gale(leastS: number, mostS: number): this {
    const mps = this.design.safety.wind.stowAboveMps + this.random.whole(1, 15);
    return this.add({ kind: "wind", mps, forS: this.random.whole(leastS, mostS) });
  }

  gusts(everyS: number, forS: number): this {
    const { stowAboveMps } = this.design.safety.wind;
    const [mps, lullMps] = [
      stowAboveMps + this.random.whole(4, 15),
      this.random.whole(2, stowAboveMps),
    ];
    return this.add({ kind: "gusts", mps, lullMps, everyS, forS });
  }

  cut(mostS = 30): this {
    return this.add({ kind: "power-cut", forS: this.random.whole(1, mostS) });
  }
}
