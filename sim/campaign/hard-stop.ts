import type { Row } from "../judge.js";
import type { PlantAxis } from "../plant/plant-axis.js";
import type { Invariant, Witness } from "./witness.js";

const MINUTE_MS = 60000;

/** The first homing run, and the retries after 10 minutes, 1 hour and 6 hours. */
function runsWithin(elapsedMs: number): number {
  return [0, 10, 70, 430].filter((minutes) => elapsedMs >= minutes * MINUTE_MS).length;
}

/** No step pushes on a hard stop, but for lost steps and a bounded search for a dead switch. */
export class HardStop implements Invariant {
  readonly #witness: Witness;
  /** By axis: when it first ran past a dead switch, and the count of events until then. */
  readonly #firstMiss: { readonly timeMs: number; readonly events: number }[] = [];
  #eventsAtLastRow = 0;

  constructor(witness: Witness) {
    this.#witness = witness;
  }

  breach({ timeMs }: Row): string | undefined {
    const { axes, faults } = this.#witness.machine;
    const breaches = axes.map((axis, i) => this.#breachOf(axis, i, timeMs));
    this.#eventsAtLastRow = faults.count;
    return breaches.find((breach) => breach !== undefined);
  }

  #breachOf(axis: PlantAxis, index: number, timeMs: number): string | undefined {
    const { machine, spanSteps } = this.#witness;
    const blindSteps = axis.stepsPastDeadSwitch;
    // A search first sees a revived switch wherever it is by then, and still has to slow down.
    const brakingSteps = axis.homeSwitch.revivals * this.#brakingSteps(axis, index);
    if (axis.stepsAgainstStop - blindSteps > axis.stepsLost + brakingSteps) {
      return `axis ${index + 1} pushed on a hard stop`;
    }
    if (blindSteps === 0) return undefined;
    const events = machine.faults.count;
    const first = (this.#firstMiss[index] ??= { timeMs, events: this.#eventsAtLastRow });
    // A reset, a stop or a command may begin the series anew.
    const runs = runsWithin(timeMs - first.timeMs) * (1 + events - first.events);
    if (blindSteps <= runs * spanSteps[index]) return undefined;
    return `axis ${index + 1} pushed ${blindSteps} steps past a dead switch, more than ${runs} homing runs hold`;
  }

  /** Half of the free room behind the home switch. */
  #brakingSteps({ build, transmission }: PlantAxis, index: number): number {
    const { axis1, axis2 } = this.#witness.machine.settings.mount;
    const endDeg = build.switchDeg + build.switchSide * [axis1, axis2][index].overtravelDeg;
    const steps = transmission.stepsAt(endDeg) - transmission.stepsAt(build.switchDeg);
    return Math.ceil(Math.abs(steps) / 2);
  }
}
