import type { ZoneDesign } from "../plant/design.js";
import { norm, plus, scaled, separation, toDegrees, toward, type Xyz } from "../plant/geometry.js";
import type { Random } from "../plant/random.js";

/** The default margin, the firmware's buffer beyond it, and room for a mirror ahead of its pivot. */
const TARGET_ROOM_DEG = 7;
const POINTS_PER_ZONE = 16;

export interface MirrorAim {
  readonly kind: "heliostat";
  readonly targetEnuM: Xyz;
  readonly targets: readonly { readonly name: string; readonly enuM: Xyz }[];
  readonly keepOut: readonly ZoneDesign[];
  readonly [key: string]: unknown;
}

/** Short enough to read in a printed config. */
export function decimal(random: Random, min: number, max: number): number {
  return Math.round(1000 * random.between(min, max)) / 1000;
}

function rounded([east, north, up]: Xyz): Xyz {
  const toCm = (metres: number): number => Math.round(100 * metres) / 100 + 0;
  return [toCm(east), toCm(north), toCm(up)];
}

function randomPlace(random: Random, highestDeg: number): Xyz {
  const direction = toward(random.between(0, 360), random.between(-15, highestDeg));
  return rounded(scaled(direction, random.between(6, 40)));
}

function randomZone(random: Random, name: string): ZoneDesign {
  const enuM = randomPlace(random, 45);
  const far = plus(enuM, toward(random.between(0, 360), 0), random.between(2, 15));
  const radiusM = decimal(random, 0.3, 2.5);
  return { name, enuM, radiusM, ...(random.chance(0.4) && { toEnuM: rounded(far) }) };
}

function isInLine({ enuM, toEnuM = enuM, radiusM }: ZoneDesign, target: Xyz): boolean {
  return Array.from({ length: POINTS_PER_ZONE + 1 }, (_, i) =>
    plus(enuM, plus(toEnuM, enuM, -1), i / POINTS_PER_ZONE),
  ).some((point) => {
    const size = (radiusM + 0.7) / norm(point);
    return size >= 1 || toDegrees(separation(point, target) - Math.asin(size)) < TARGET_ROOM_DEG;
  });
}

/** With one more zone, unless a target is in line with it: the firmware would refuse that. */
function withZone(aim: MirrorAim, zone: ZoneDesign): MirrorAim {
  const targets = [aim.targetEnuM, ...aim.targets.map(({ enuM }) => enuM)];
  if (targets.some((target) => isInLine(zone, target))) return aim;
  return { ...aim, keepOut: [...aim.keepOut, zone] };
}

/** Puts a window where `beam` falls. */
export function withZoneIn(random: Random, aim: MirrorAim, beam: Xyz): MirrorAim {
  const rangeM = random.between(10, 30);
  const radiusM = decimal(random, 0.03 * rangeM, 0.1 * rangeM);
  return withZone(aim, { name: "window", enuM: rounded(scaled(beam, rangeM)), radiusM });
}

export function randomMirror(random: Random): MirrorAim {
  const some = <T>(most: number, make: (i: number) => T): T[] =>
    Array.from({ length: random.whole(0, most) }, (_, i) => make(i));
  const targets = some(2, (i) => ({ name: `t${i + 1}`, enuM: randomPlace(random, 60) }));
  const names = ["default", "default", undefined, ...targets.map(({ name }) => name)];
  const aim: MirrorAim = {
    kind: "heliostat",
    targetEnuM: randomPlace(random, 60),
    mirrorOffsetM: random.pick([0, 0.05, 0.2]),
    targets,
    schedule: some(targets.length > 0 ? 8 : 0, (i) => ({
      from: `${3 * i + random.whole(0, 2)}:${random.whole(10, 59)}`,
      target: random.pick(names),
    })),
    scheduleUtcOffsetH: random.whole(-12, 12),
    keepOut: [],
  };
  return some(3, (i) => randomZone(random, `zone ${i + 1}`)).reduce(withZone, aim);
}
