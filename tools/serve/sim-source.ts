import { readdirSync } from "node:fs";
import { join } from "node:path";
import { isDeepStrictEqual } from "node:util";
import type { MachineOptions } from "../../sim/machine.js";
import type { Config, Topics } from "../../sim/page/protocol.js";
import { elapsedMsOf } from "../../sim/scenario/scenario.js";
import { DAY_MS, localMidnight } from "../../sim/simulate.js";
import { minuteOfDay } from "../../src/mount/targets.js";
import { choice, flag, group, number, text } from "../../src/settings/field.js";
import { isRecord, readField } from "../../src/settings/read-field.js";
import { readSettings, SCHEMA } from "../../src/settings/schema.js";
import { SettingError } from "../../src/settings/setting-error.js";
import { valueAt, withValue } from "../../src/store/setting-paths.js";
import { PACKAGE_ROOT } from "../cli/package-root.js";
import { readConfig } from "../files/config.js";
import { readDate } from "../files/date.js";
import type { RunPlan } from "../sim/run-plan.js";
import { activeFaults, gustMpsFor, isCrooked, pressFault, setCrooked } from "./fault-buttons.js";
import { History } from "./history.js";
import { LiveMachine, MAX_SPEED } from "./live-machine.js";
import type { Handlers, PageSource } from "./page-server.js";
import { withSecretsOf } from "./secrets.js";
import { commandIn } from "./serving.js";
import { SimRig } from "./sim-rig.js";
import { plantView, statusView, SunPath } from "./sim-views.js";

const EXAMPLES = join(PACKAGE_ROOT, "examples");
const WIND_SENSOR = "safety.wind.sensor";
/** Without a scenario, power comes on with the Sun up: there is nothing to see at midnight. */
const MORNING = "09:00";
const FIRST_SPEED = 60;

const PLAYBACK = group("", { isPaused: flag("", false), speed: number("", 1, MAX_SPEED) });
const FAULT = group("", {
  name: choice("", ["gust", "power-cut", "gps-loss", "jam", "crooked-base", "crash"]),
});
const PLACE = group("", {
  date: text("", 40),
  time: text("", 5),
  latitudeDeg: number("", -90, 90),
  longitudeDeg: number("", -180, 180),
});

export type Equip = (options: MachineOptions) => MachineOptions;

/** The simulator behind the page: its config, its clock and its faults. */
export class SimSource implements PageSource {
  readonly live: LiveMachine;
  readonly #history = new History();
  readonly #sunPath = new SunPath();
  readonly #examples = readdirSync(EXAMPLES).filter((file) => file.endsWith(".json"));
  readonly #equip: Equip;
  #rig: SimRig;
  #config: Config;
  /** The scenario less its events, which play on the first machine only. */
  #flaws: object;

  /** `equip` adds links to each machine that is made. */
  constructor(plan: RunPlan, equip: Equip = (same) => same) {
    const { config, scenario, midnightMs, startMs, flash, axes } = plan;
    this.#equip = equip;
    const isTimed = startMs !== midnightMs || scenario.events.length > 0;
    const firstMs = isTimed ? startMs : midnightMs + elapsedMsOf(MORNING);
    this.#config = config as Config;
    this.#flaws = { motors: scenario.motors, mount: scenario.mount, rows: scenario.rows };
    const options = optionsFor(this.#config, firstMs, scenario);
    // A stored device is lent nothing, which it would take for a new config.
    this.live = new LiveMachine(equip(flash ? { ...options, config, flash, axes } : options));
    this.#rig = new SimRig(this.live);
    this.live.speed = FIRST_SPEED;
    this.live.listeners.add(this.#history);
  }

  readonly handlers: Handlers = {
    command: (body) => this.live.command(commandIn(body)),
    playback: (body) => Object.assign(this.live, readField(PLAYBACK, body, "")),
    fault: (body) => pressFault(this.live.machine, readField(FAULT, body, "").name),
    place: (body) => this.#move(body),
    example: ({ name }) => {
      const file = readField(choice("", this.#examples), name, "name");
      this.#run(readConfig(join(EXAMPLES, file)).config, this.#localMs);
    },
    "check-config": ({ config }) => readSettings(this.#withSecrets(config)),
    "run-config": ({ config }) => this.#run(this.#withSecrets(config), this.#localMs),
    jog: (body) => this.#rig.jog(body),
    "clear-jogs": () => this.#rig.clearJogs(),
    centre: () => this.#rig.centre(),
    shot: () => this.#rig.session.record(),
    skip: () => this.#rig.skip(),
    "clear-shots": () => this.#rig.session.clearShots(),
    fit: () => this.#rig.fit(),
    apply: () => this.#apply(),
  };

  topics(): Partial<Topics> {
    const { live } = this;
    const { machine, judge, row, isPaused, speed } = live;
    const { site, mount, aim, safety } = machine.settings;
    const isLent = valueAt(this.#config, WIND_SENSOR) === undefined;
    return {
      machine: { site, mount, aim, isSimulated: true },
      world: {
        site,
        mount,
        aim,
        config: withSecretsOf(SCHEMA, this.#config) as Config,
        examples: this.#examples,
        windSensor: safety.wind.sensor === "none" ? "none" : isLent ? "lent" : "own",
        gustMps: gustMpsFor(machine.settings),
        linkage: judge.linkage,
        rows: machine.scenario.rows ?? aim.backtracking ?? null,
      },
      sunPath: this.#sunPath.on(judge.sun, row.timeMs - (this.#localMs % DAY_MS)),
      playback: { isPaused, speed, faults: activeFaults(machine) },
      status: statusView(live, row),
      plant: plantView(machine, row),
      rig: this.#rig.view,
      errors: this.#history.errors,
      log: this.#history.log,
    };
  }

  /** The calibration goes into the config too, for download and for the next machine. */
  async #apply(): Promise<void> {
    const { machine } = this.live;
    const calibration = await this.#rig.apply();
    if (machine === this.live.machine) this.#config = { ...this.#config, calibration };
  }

  /** Local mean time, counted as Unix ms are. */
  get #localMs(): number {
    return this.live.nowMs - localMidnight(0, this.live.machine.settings.site.longitudeDeg);
  }

  #withSecrets(config: unknown): Config {
    if (!isRecord(config)) throw new SettingError("", "must be an object in { }.");
    return withSecretsOf(SCHEMA, config, this.#config) as Config;
  }

  #move(body: unknown): void {
    const { date, time, ...place } = readField(PLACE, body, "");
    const dateMs = readDate(date);
    if (
      typeof dateMs !== "number" ||
      dateMs < Date.UTC(2000, 0, 2) ||
      dateMs >= Date.UTC(2100, 0)
    ) {
      throw new SettingError("date", "must be from 2000-01-02 to 2099-12-31.");
    }
    const minutes = minuteOfDay(time);
    if (Number.isNaN(minutes)) throw new SettingError("time", "must be from 00:00 to 23:59.");
    const site = { ...(this.#config.site as Config), ...place };
    this.#run({ ...this.#config, site }, dateMs + 60_000 * minutes);
  }

  /** The flaws of the old machine carry over to the same mechanics; its shots, to the same site too. */
  #run(config: Config, localMs: number): void {
    const { live } = this;
    const { site, mount } = readSettings(config);
    const old = live.machine.settings;
    const isSame = isDeepStrictEqual(mount, old.mount);
    const staysCrooked = isSame && isCrooked(live.machine);
    const flaws = isSame ? this.#flaws : {};
    live.replace(this.#equip(optionsFor(config, localMidnight(localMs, site.longitudeDeg), flaws)));
    setCrooked(live.machine, staysCrooked);
    if (!isSame || !isDeepStrictEqual(site, old.site)) this.#rig = new SimRig(live);
    this.#config = config;
    this.#flaws = flaws;
  }
}

/** A config that is silent on the wind sensor is lent an anemometer, so that a gust shows. */
function optionsFor(config: Config, startMs: number, scenario: object): MachineOptions {
  const sensor = valueAt(config, WIND_SENSOR) ?? "anemometer";
  return { config: withValue(config, WIND_SENSOR.split("."), sensor), startMs, scenario };
}
