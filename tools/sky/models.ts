import { TURN } from "../../src/math/angle.js";
import { azimuthOf, elevationOf, type Vector } from "../../src/math/vector.js";
import { SKY_MODELS } from "../../src/settings/sky.js";
import { fixedAngles } from "./fixed-angles.js";
import { PUBLISHED_MODELS } from "../../src/sky/models/index.js";
import type { ModelFactory } from "../../src/sky/source.js";
import { FixedSun } from "../../src/sky/fixed-sun.js";
import { Sun } from "../../src/sky/sun.js";

/** A way to find a body, and to turn its direction into angles. */
export interface Model {
  readonly name: string;
  readonly create: ModelFactory;
  /** Radians; the azimuth runs from 0 to 2π. */
  anglesOf(direction: Vector): [azimuth: number, elevation: number];
}

function floatAngles(direction: Vector): [number, number] {
  return [azimuthOf(direction), elevationOf(direction)];
}

function integerAngles({ east, north, up }: Vector): [number, number] {
  const { around, above } = fixedAngles(north, east, up, { around: 0, above: 0 });
  return [around < 0 ? around + TURN : around, above];
}

const FACTORIES: Record<(typeof SKY_MODELS)[number], ModelFactory> = {
  default: (site, options) => new Sun(site, options),
  fixed: (site, options) => new FixedSun(site, options),
  ...PUBLISHED_MODELS,
};

/** Every Sun model, the default first. */
export const SUN_MODELS: readonly Model[] = SKY_MODELS.map((name) => ({
  name,
  create: FACTORIES[name],
  anglesOf: name === "fixed" ? integerAngles : floatAngles,
}));
