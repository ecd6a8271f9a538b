import { enuBetween, type Coordinates } from "../math/wgs84.js";
import type { AimSettings, WrittenAim } from "./aim.js";
import type { Triple } from "./field.js";
import { MissingSetting, SettingError } from "./setting-error.js";

/** As far as a target in metres may be. */
const FARTHEST_M = 1e5;
/** Beyond this, a target that one sign would bring ten times nearer is taken for a slip. */
const SUSPECT_M = 1000;

/** Says why `place` is too far from `site` to be its target, if it is. */
export function doubtAbout(site: Coordinates, place: Coordinates): string | undefined {
  const rangeM = Math.hypot(...enuBetween(site, place));
  if (rangeM < SUSPECT_M) return undefined;
  const far = `is ${(rangeM / 1000).toFixed(1)} km from the site.`;
  for (const key of ["latitudeDeg", "longitudeDeg"] as const) {
    if (Math.hypot(...enuBetween(site, { ...place, [key]: -place[key] })) > rangeM / 10) continue;
    return `${far} Its ${key} or the site's seems to have the wrong sign: south and west are negative.`;
  }
  if (rangeM <= FARTHEST_M) return undefined;
  return `${far} Look for a wrong sign, or latitude and longitude swapped, here and in the site.`;
}

function inMetres(site: Coordinates | undefined, place: Coordinates, path: string): Triple {
  if (site === undefined) {
    throw new MissingSetting("site.heightM", `${path} needs the pivot's height.`);
  }
  const doubt = doubtAbout(site, place);
  if (doubt !== undefined) throw new SettingError(path, doubt);
  return enuBetween(site, place);
}

/**
 * The aim with every target in metres, and no coordinates left. `site` is undefined if its height
 * is not stated: the default of 0 would tilt the beam by the whole height of the land.
 */
export function placeTargets(written: WrittenAim, site: Coordinates | undefined): AimSettings {
  const { targetCoordinates, ...aim } = written;
  if (targetCoordinates !== undefined) {
    const path = "aim.targetCoordinates";
    if (aim.targetEnuM) throw new SettingError(path, "clashes with targetEnuM. Keep one.");
    aim.targetEnuM = inMetres(site, targetCoordinates, path);
  }
  if (aim.targets.length === 0) return aim as AimSettings;
  const targets = aim.targets.map(({ name, enuM, coordinates }, i) => {
    const path = `aim.targets.${i}.`;
    if (coordinates === undefined) {
      if (enuM) return { name, enuM };
      throw new MissingSetting(`${path}enuM`, "Add it, or coordinates.");
    }
    if (enuM) throw new SettingError(`${path}coordinates`, "clashes with enuM. Keep one.");
    return { name, enuM: inMetres(site, coordinates, `${path}coordinates`) };
  });
  return { ...aim, targets };
}
