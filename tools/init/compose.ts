import { withSafeValues } from "../../sim/safe-values.js";
import type { BoardDefinition } from "../boards/definition.js";
import { InputError } from "../cli/input-error.js";
import { parseCoordinate } from "../files/coordinate.js";
import { AIM_KINDS, MOUNT_KINDS, parseChoice, parseGearing, parseHeight } from "./answers.js";
import { parseMicrosteps, parseMotor, parseSite, parseTarget } from "./answers.js";
import { MAX_ZONES, parseZone, STOP_SWITCHES } from "./answers.js";
import type { Interview } from "./interview.js";

type Name = "site" | "lat" | "lon" | "height" | "mount" | "aim" | "target";
type DriveName = "motor" | "microsteps" | "gearing" | "gearing2";
export interface Flags extends Readonly<Partial<Record<Name | DriveName, string>>> {
  readonly stopSwitch?: string;
  readonly keepOut?: readonly string[];
}

/** A ten-millionth of a degree is a centimetre. */
const rounded = (value: number): number => Number(value.toFixed(7));

/** Asks, one at a time, what makes up a config. */
export class Composer {
  readonly #flags: Flags;
  readonly #interview: Interview;

  constructor(flags: Flags, interview: Interview) {
    this.#flags = flags;
    this.#interview = interview;
  }

  async config(board: BoardDefinition | undefined): Promise<object> {
    const site = await this.#site();
    const mounts = `Mount: ${MOUNT_KINDS.join(", ")}`;
    const kind = await this.#ask("mount", mounts, parseChoice(MOUNT_KINDS), MOUNT_KINDS[0]);
    const hasTwoAxes = kind !== "single-axis";
    if (!hasTwoAxes && this.#flags.gearing2 !== undefined) {
      throw new InputError("--gearing2 does not apply to a single axis. Remove it.");
    }
    const aim = await this.#aim(hasTwoAxes);
    const [axis1, axis2] = await this.#axes(hasTwoAxes, board);
    // These come last, so that answers in a pipe keep their places.
    const stopSwitch = await this.#stopSwitch(board);
    const keepOut = await this.#zones(aim.kind === "heliostat");
    return withSafeValues({
      site,
      mount: { kind, axis1, axis2: hasTwoAxes ? axis2 : undefined },
      aim: { ...aim, keepOut: keepOut.length > 0 ? keepOut : undefined },
      safety: stopSwitch === "none" ? undefined : { stopSwitch },
    });
  }

  #ask<T>(
    name: Name | DriveName,
    prompt: string,
    parse: (text: string, label: string) => T,
    fallback?: string,
  ): Promise<T> {
    const given = this.#flags[name];
    return this.#interview.answer({ flag: `--${name}`, given, prompt, parse, fallback });
  }

  async #site(): Promise<object> {
    const { site, lat, lon } = this.#flags;
    const isSplit = lat !== undefined || lon !== undefined;
    if (isSplit && (site !== undefined || lat === undefined || lon === undefined)) {
      throw new InputError("give either --site, or both --lat and --lon.");
    }
    const [latitude, longitude] =
      lat !== undefined && lon !== undefined
        ? [parseCoordinate(lat, "--lat", "latitude"), parseCoordinate(lon, "--lon", "longitude")]
        : await this.#ask("site", "Latitude and longitude, as a map gives them", parseSite);
    const heightM = await this.#ask("height", "Metres above sea level", parseHeight, "0");
    return { latitudeDeg: rounded(latitude), longitudeDeg: rounded(longitude), heightM };
  }

  async #aim(hasTwoAxes: boolean): Promise<{ kind: string; targetEnuM?: object }> {
    const { aim, target } = this.#flags;
    const implied = target === undefined ? "sun" : "heliostat";
    const prompt = "Aim: sun (a panel) or heliostat (a mirror)";
    const kind =
      aim === undefined && (target !== undefined || !hasTwoAxes)
        ? implied
        : await this.#ask("aim", prompt, parseChoice(AIM_KINDS), implied);
    if (kind === "sun") {
      if (target === undefined) return { kind };
      throw new InputError("--target is for a heliostat. Remove it, or give --aim heliostat.");
    }
    const where = "The target, in metres east, north and up from the pivot";
    return { kind, targetEnuM: await this.#ask("target", where, parseTarget) };
  }

  async #axes(hasTwoAxes: boolean, board: BoardDefinition | undefined): Promise<object[]> {
    const { axis1, axis2 } = board?.mechanics ?? {};
    const { motor, microsteps, gearing, gearing2 } = this.#flags;
    // A board's own mechanics stand in for the motor questions, and gearing multiplies them.
    const ownSteps = motor === undefined && microsteps === undefined && axis1?.stepsPerTurn;
    const steps = ownSteps || (await this.#motorSteps());
    const prompt = "Motor turns for one turn of axis";
    const first = await this.#ask("gearing", `${prompt} 1`, parseGearing, ownSteps ? "1" : "30");
    const second =
      hasTwoAxes && (gearing === undefined || gearing2 !== undefined)
        ? await this.#ask("gearing2", `${prompt} 2`, parseGearing, `${first}`)
        : first;
    const steps2 = (ownSteps && axis2?.stepsPerTurn) || steps;
    return [
      { ...axis1, stepsPerTurn: rounded(steps * first) },
      { ...axis2, stepsPerTurn: rounded(steps2 * second) },
    ];
  }

  async #stopSwitch(board: BoardDefinition | undefined): Promise<string> {
    const given = this.#flags.stopSwitch;
    if (given === undefined && board && !board.board.stopSwitch) return "none";
    return this.#interview.answer({
      flag: "--stop-switch",
      given,
      prompt: `Emergency stop, when not pressed: ${STOP_SWITCHES.join(", ")}`,
      parse: parseChoice(STOP_SWITCHES),
      fallback: "none",
    });
  }

  /** Those of the flags, or else as many as are typed. */
  async #zones(isHeliostat: boolean): Promise<object[]> {
    const { keepOut } = this.#flags;
    const zones: object[] = [];
    if (!isHeliostat && keepOut === undefined) return zones;
    if (!isHeliostat)
      throw new InputError("--keep-out is for a heliostat. Remove it, or give --target.");
    const prompt = "A place that the beam must not enter, in metres: east, north, up and radius";
    const question = { flag: "--keep-out", prompt, parse: parseZone, fallback: "none" };
    for (let at = 0; keepOut === undefined || at < keepOut.length; at++) {
      const zone = await this.#interview.answer({ ...question, given: keepOut?.[at] });
      if (zone) zones.push(zone);
      if (keepOut === undefined && (!zone || zones.length === MAX_ZONES)) break;
    }
    return zones;
  }

  async #motorSteps(): Promise<number> {
    const prompt = "The motor's full steps a turn, or its step angle";
    const fullSteps = await this.#ask("motor", prompt, parseMotor, "200");
    const microsteps = await this.#ask("microsteps", "Microsteps", parseMicrosteps, "16");
    return fullSteps * microsteps;
  }
}
