/**
 * The plant's own reading of a config, after docs/config.md and docs/mounts.md. It repeats the
 * firmware's defaults on purpose: a mistake in either reading then shows as a machine that is off.
 */
import type { Xyz } from "./geometry.js";
import { seenFrom, type OnGlobe } from "./globe.js";
import type { MountDrawing } from "./linkages.js";
import type { RowLayout } from "./rows.js";
import type { ScrewBuild } from "./transmission.js";
import type { Place } from "./true-sun.js";

/** A switch's state when it is not pressed. */
type Wiring = "normally-open" | "normally-closed";

export interface AxisDesign {
  readonly minDeg: number;
  readonly maxDeg: number;
  /** Unless it is stated: as near level as the travel allows, on a mount built as drawn. */
  readonly stowDeg: number;
  readonly isStowStated: boolean;
  readonly homeAt: "min" | "max";
  readonly homeDeg: number;
  /** +1 if the home switch is at the upper end, −1 if at the lower. */
  readonly homeSide: number;
  readonly homeSwitch: Wiring;
  readonly endSwitch: Wiring | "none";
  readonly overtravelDeg: number;
  readonly stepsPerTurn: number;
  readonly leadScrew?: ScrewBuild;
  readonly maxStepsPerSecond: number;
  readonly accelerationStepsPerSecond2: number;
  readonly reversed: boolean;
  readonly backlashSteps: number;
  readonly selfLocking: boolean;
}

export interface MountDesign extends MountDrawing {
  readonly deadBandDeg: number;
  readonly homeEveryNights: number;
  readonly axis1: AxisDesign;
  /** A single axis has one too, which nothing drives. */
  readonly axis2: AxisDesign;
}

export interface ZoneDesign {
  readonly name: string;
  readonly enuM: Xyz;
  readonly toEnuM?: Xyz;
  readonly radiusM: number;
}

/** Every target is in metres, however it was written. */
export interface AimDesign {
  readonly kind: "sun" | "heliostat";
  readonly source: "sun" | "moon";
  readonly targetEnuM?: Xyz;
  readonly mirrorOffsetM: number;
  readonly targets: readonly { readonly name: string; readonly enuM: Xyz }[];
  readonly schedule: readonly { readonly from: string; readonly target?: string }[];
  readonly scheduleUtcOffsetH: number;
  readonly keepOut: readonly ZoneDesign[];
  readonly keepOutMarginDeg: number;
  readonly backtracking?: RowLayout;
}

export interface WindDesign {
  readonly sensor: Wiring | "none" | "anemometer";
  readonly mpsPerHz: number;
  readonly stowAboveMps: number;
  readonly resumeBelowMps: number;
  readonly dwellS: number;
  readonly silentHours: number;
}

export interface SafetyDesign {
  readonly wind: WindDesign;
  readonly stopSwitch: Wiring | "none";
  readonly stopLatches: boolean;
  readonly homeInSunlight: boolean;
}

export interface FeedDesign {
  readonly role: "none" | "send" | "follow";
  readonly silentS: number;
  readonly whenSilent: "stow" | "keep" | "ignore";
}

/** What the links may do to the machine. Addresses and passwords are left out. */
export interface LinksDesign {
  readonly ntp?: object;
  readonly mqtt?: { readonly allowOrders: boolean; readonly wind: FeedDesign };
  readonly modbus?: { readonly allowWrites: boolean };
}

/** What a machine is meant to be: a config with its defaults filled in. */
export interface Design {
  readonly site: Place;
  readonly mount: MountDesign;
  /** One for each axis that the mount has. */
  readonly axes: readonly AxisDesign[];
  readonly aim: AimDesign;
  readonly safety: SafetyDesign;
  readonly links: LinksDesign;
  /** As written. The plant is built with the scenario's errors, not with these. */
  readonly calibration?: Readonly<Record<string, unknown>>;
}

/** As a file may have it: the keys `Needed` are there, and any other may be missing. */
type Written<T, Needed extends keyof T = never> = Pick<T, Needed> & Partial<T>;

interface WrittenAim extends Written<
  Omit<AimDesign, "targets" | "keepOut" | "backtracking">,
  "kind"
> {
  readonly targetCoordinates?: OnGlobe;
  readonly targets?: readonly ({ name: string } & (
    { enuM: Xyz; coordinates?: undefined } | { coordinates: OnGlobe }
  ))[];
  readonly keepOut?: readonly Written<ZoneDesign, "enuM" | "radiusM">[];
  readonly backtracking?: Written<RowLayout, "groundCoverageRatio">;
}

interface WrittenMount extends Written<Omit<MountDesign, "axis1" | "axis2">, "kind"> {
  readonly axis1?: Written<AxisDesign>;
  readonly axis2?: Written<AxisDesign>;
}

interface WrittenConfig {
  readonly site: Written<Place, "latitudeDeg" | "longitudeDeg">;
  readonly mount: WrittenMount;
  readonly aim: WrittenAim;
  readonly safety?: Written<Omit<SafetyDesign, "wind">> & { readonly wind?: Written<WindDesign> };
  readonly links?: {
    readonly ntp?: object;
    readonly mqtt?: { readonly allowOrders?: boolean; readonly wind?: Written<FeedDesign> };
    readonly modbus?: { readonly allowWrites?: boolean };
  };
  readonly calibration?: Design["calibration"];
}

/** An axis whose config says nothing: it reaches `reachDeg` either way from `middleDeg`. */
interface UsualAxis {
  readonly middleDeg?: number;
  readonly reachDeg: number;
  /** The angle at which the face is level. */
  readonly levelDeg?: number;
  readonly homeAt?: "max";
}

function usualAxes({ kind, axisTiltDeg }: MountDrawing, latitudeDeg: number): UsualAxis[] {
  const isNorth = latitudeDeg >= 0;
  const equatorDeg = isNorth ? 180 : 0;
  switch (kind) {
    case "azimuth-elevation":
      return [
        { middleDeg: equatorDeg, reachDeg: 270, levelDeg: equatorDeg },
        { reachDeg: 90, levelDeg: 90, homeAt: "max" },
      ];
    case "tilt-roll":
      return [{ reachDeg: 180 }, { reachDeg: 90 }];
    case "polar":
      return [
        { reachDeg: 270 },
        { reachDeg: 90, levelDeg: latitudeDeg, homeAt: isNorth ? "max" : undefined },
      ];
    case "single-axis":
      return [{ reachDeg: axisTiltDeg ? 180 : 90 }, { reachDeg: 0 }];
  }
}

function axisOf(written: Written<AxisDesign>, usual: UsualAxis): AxisDesign {
  const { middleDeg = 0, reachDeg, levelDeg = 0 } = usual;
  const { minDeg = middleDeg - reachDeg, maxDeg = middleDeg + reachDeg } = written;
  const homeAt = written.homeAt ?? usual.homeAt ?? "min";
  return {
    minDeg,
    maxDeg,
    stowDeg: written.stowDeg ?? Math.min(Math.max(levelDeg, minDeg), maxDeg),
    isStowStated: written.stowDeg !== undefined,
    homeAt,
    homeDeg: written.homeDeg ?? (homeAt === "max" ? maxDeg : minDeg),
    homeSide: homeAt === "max" ? 1 : -1,
    homeSwitch: written.homeSwitch ?? "normally-closed",
    endSwitch: written.endSwitch ?? "none",
    overtravelDeg: written.overtravelDeg ?? 3,
    stepsPerTurn: written.stepsPerTurn ?? 96000,
    leadScrew: written.leadScrew,
    maxStepsPerSecond: written.maxStepsPerSecond ?? 500,
    accelerationStepsPerSecond2: written.accelerationStepsPerSecond2 ?? 2000,
    reversed: written.reversed ?? false,
    backlashSteps: written.backlashSteps ?? 0,
    selfLocking: written.selfLocking ?? false,
  };
}

function mountOf(written: WrittenMount, latitudeDeg: number): MountDesign {
  const [usual1, usual2] = usualAxes(written, latitudeDeg);
  return {
    ...written,
    deadBandDeg: written.deadBandDeg ?? 0,
    homeEveryNights: written.homeEveryNights ?? 1,
    axis1: axisOf(written.axis1 ?? {}, usual1),
    axis2: axisOf(written.axis2 ?? {}, usual2),
  };
}

function aimOf(written: WrittenAim, site: OnGlobe): AimDesign {
  const { targetCoordinates, targets = [], keepOut = [], backtracking } = written;
  return {
    kind: written.kind,
    source: written.source ?? "sun",
    targetEnuM: targetCoordinates ? seenFrom(site, targetCoordinates) : written.targetEnuM,
    mirrorOffsetM: written.mirrorOffsetM ?? 0,
    targets: targets.map((target) => ({
      name: target.name,
      enuM: target.coordinates ? seenFrom(site, target.coordinates) : target.enuM,
    })),
    schedule: written.schedule ?? [],
    scheduleUtcOffsetH: written.scheduleUtcOffsetH ?? 0,
    keepOut: keepOut.map((zone) => ({ ...zone, name: zone.name ?? "keep-out zone" })),
    keepOutMarginDeg: written.keepOutMarginDeg ?? 2,
    backtracking: backtracking && {
      ...backtracking,
      crossAxisTiltDeg: backtracking.crossAxisTiltDeg ?? 0,
    },
  };
}

function safetyOf(written: WrittenConfig["safety"] = {}): SafetyDesign {
  const { sensor = "none", mpsPerHz = 0.667, stowAboveMps = 15 } = written.wind ?? {};
  const {
    resumeBelowMps = 0.7 * stowAboveMps,
    dwellS = 600,
    silentHours = 48,
  } = written.wind ?? {};
  return {
    wind: { sensor, mpsPerHz, stowAboveMps, resumeBelowMps, dwellS, silentHours },
    stopSwitch: written.stopSwitch ?? "none",
    stopLatches: written.stopLatches ?? false,
    homeInSunlight: written.homeInSunlight ?? true,
  };
}

function linksOf({ ntp, mqtt, modbus }: WrittenConfig["links"] = {}): LinksDesign {
  const { role = "none", silentS = 120, whenSilent = "stow" } = mqtt?.wind ?? {};
  return {
    ntp: ntp && {},
    mqtt: mqtt && { allowOrders: mqtt.allowOrders ?? true, wind: { role, silentS, whenSilent } },
    modbus: modbus && { allowWrites: modbus.allowWrites ?? false },
  };
}

/** Reads a parsed config. It checks nothing: the config must be a valid one. */
export function designOf(config: unknown): Design {
  const written = config as WrittenConfig;
  const site = { ...written.site, heightM: written.site.heightM ?? 0 };
  const mount = mountOf(written.mount, site.latitudeDeg);
  return {
    site,
    mount,
    axes: mount.kind === "single-axis" ? [mount.axis1] : [mount.axis1, mount.axis2],
    aim: aimOf(written.aim, site),
    safety: safetyOf(written.safety),
    links: linksOf(written.links),
    calibration: written.calibration,
  };
}
