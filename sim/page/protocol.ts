/** What passes between the server and its page. Both ship together, so it may change freely. */
import type { Status } from "../../src/control/status.js";
import type { Settings } from "../../src/settings/schema.js";
import type { Xyz } from "../plant/geometry.js";
import type { Linkage } from "../plant/linkage.js";
import type { RowLayout } from "../plant/rows.js";

export type Config = Record<string, unknown>;
export type FaultName = "gust" | "power-cut" | "gps-loss" | "jam" | "crooked-base" | "crash";

export interface MachineView extends Pick<Settings, "site" | "mount" | "aim"> {
  readonly isSimulated: boolean;
}

type Shown =
  "reason" | "timeTrusted" | "positionTrusted" | "axis1Deg" | "axis2Deg" | "target" | "windMps";

export interface StatusView extends Pick<Status, Shown> {
  readonly state: Status["state"] | "off" | "no reply";
  readonly timeMs: number | null;
  readonly timeSource: string | null;
  readonly warnings: readonly string[];
  readonly isJogged: boolean;
}

/** What stays the same until the simulated machine is replaced. */
export interface WorldView extends Pick<Settings, "site" | "mount" | "aim"> {
  /** As written, less its secrets. */
  readonly config: Config;
  readonly examples: readonly string[];
  readonly windSensor: "own" | "lent" | "none";
  readonly gustMps: number;
  readonly linkage: Linkage;
  readonly rows: RowLayout | null;
}

/** Where the light lands, as seen from the machine. */
export interface SpotView {
  readonly rightMrad: number;
  readonly upMrad: number;
  /** To the target; null for a panel. */
  readonly rangeM: number | null;
}

/** The truth, which the firmware does not know. */
export interface PlantView {
  readonly timeMs: number;
  readonly axesDeg: readonly number[];
  readonly normal: Xyz;
  readonly sun: Xyz;
  /** Null unless the config follows the Moon. */
  readonly moon: Xyz | null;
  readonly tiltEastMrad: number;
  readonly tiltNorthMrad: number;
  /** Null while there is nothing to aim at. */
  readonly faceErrorMrad: number | null;
  readonly beamErrorMrad: number | null;
  readonly spot: SpotView | null;
  readonly shadedPart: number | null;
}

export interface PlaybackView {
  readonly isPaused: boolean;
  readonly speed: number;
  readonly faults: readonly FaultName[];
}

export interface ErrorsView {
  readonly firstMs: number;
  readonly stepMs: number;
  readonly faceMrad: readonly (number | null)[];
  readonly beamMrad: readonly (number | null)[];
}

export interface LogLine {
  readonly timeMs: number;
  readonly message: string;
  readonly isFault: boolean;
}

export interface ShotView {
  readonly id: number;
  readonly timeMs: number | null;
  readonly axis1Deg: number;
  readonly axis2Deg: number;
}

/** Errors are the face's. */
export interface FitView {
  readonly rmsBeforeMrad: number;
  readonly rmsFitMrad: number;
  readonly rmsHeldOutMrad: number | null;
  readonly rejectedIds: readonly number[];
  readonly terms: readonly { readonly key: string; readonly meaning: string }[];
  readonly advice: readonly string[];
  readonly isApplied: boolean;
}

export interface RigView {
  readonly shots: readonly ShotView[];
  readonly fit: FitView | null;
}

/** The server sends each topic when it changes. A real device has the first three only. */
export interface Topics {
  readonly machine: MachineView;
  readonly status: StatusView;
  readonly rig: RigView;
  readonly world: WorldView;
  readonly sunPath: readonly Xyz[];
  readonly playback: PlaybackView;
  readonly plant: PlantView;
  readonly errors: ErrorsView;
  readonly log: readonly LogLine[];
}

/** The body of each request. */
export interface Actions {
  command: { line: string };
  playback: { isPaused: boolean; speed: number };
  fault: { name: FaultName };
  /** `time` is local mean time. */
  place: Record<"date" | "time" | "latitudeDeg" | "longitudeDeg", string | number>;
  example: { name: string };
  "check-config": { config: Config };
  "run-config": { config: Config };
  jog: { axis1Deg: number; axis2Deg: number };
  "clear-jogs": object;
  shot: object;
  "clear-shots": object;
  fit: object;
  apply: object;
  centre: object;
  skip: object;
}

/** The answer to a refused request. `path` names the field at fault, if one is. */
export interface Problem {
  readonly error: string;
  readonly path?: string;
}
