import { SITE } from "../../src/settings/site.js";
import { InputError } from "../cli/input-error.js";
import type { CoordinateKind } from "./coordinate.js";
import type { Table } from "./csv.js";
import { rangeOf } from "./number.js";

interface Site {
  readonly latitudeDeg?: number;
  readonly longitudeDeg?: number;
  readonly heightM?: number;
}

const HEIGHT_M = rangeOf(SITE, "heightM");
/** Weather grids are some kilometres wide, so a file's site is seldom quite the machine's. */
const SAME_SITE_DEG = 0.1;

function siteText({ latitudeDeg, longitudeDeg, heightM }: Site): string {
  return [
    latitudeDeg !== undefined && `latitude ${latitudeDeg}°`,
    longitudeDeg !== undefined && `longitude ${longitudeDeg}°`,
    heightM !== undefined && `height ${heightM} m`,
  ]
    .filter(Boolean)
    .join(", ");
}

/** Says so if the file states a site far from the one in use, which is `whose`. */
function tellOtherSite(table: Table, used: Site, whose: string): void {
  let stated: (number | undefined)[];
  try {
    stated = (["latitude", "longitude"] as const).map((kind) =>
      table.stated.coordinate?.(kind, table.name),
    );
  } catch (error) {
    // A site that is not used need not be readable.
    if (error instanceof InputError) return;
    throw error;
  }
  const [latitudeDeg, longitudeDeg] = stated;
  const isFar = [used.latitudeDeg, used.longitudeDeg].some(
    (degrees = NaN, at) => Math.abs(degrees - (stated[at] ?? NaN)) > SAME_SITE_DEG,
  );
  if (isFar)
    table.tell(
      `the file states ${siteText({ latitudeDeg, longitudeDeg })}, but ${whose} site is used.`,
    );
}

export function tellConfigSite(table: Table, site: Site): void {
  tellOtherSite(table, site, "the config's");
}

/** The site that flags give, with what they and the columns lack taken from above the header. */
export function siteFor(table: Table, flagged: Site): Site {
  const take = (kind: CoordinateKind, given: number | undefined): number | undefined =>
    given !== undefined || table.has(`${kind}_deg`)
      ? undefined
      : table.stated.coordinate?.(kind, table.name);
  const latitudeDeg = take("latitude", flagged.latitudeDeg);
  const longitudeDeg = take("longitude", flagged.longitudeDeg);
  const { heightM: statedM = NaN } = table.stated;
  // The file's height belongs to the file's site. One out of range marks a missing value.
  const hasHeight =
    latitudeDeg !== undefined &&
    longitudeDeg !== undefined &&
    statedM >= HEIGHT_M.min &&
    statedM <= HEIGHT_M.max;
  const heightM = hasHeight && flagged.heightM === undefined ? statedM : undefined;
  const taken = siteText({ latitudeDeg, longitudeDeg, heightM });
  if (taken !== "") table.tell(`the site is ${taken}, as the file states.`);
  tellOtherSite(table, flagged, "the flags'");
  return {
    latitudeDeg: flagged.latitudeDeg ?? latitudeDeg,
    longitudeDeg: flagged.longitudeDeg ?? longitudeDeg,
    heightM: flagged.heightM ?? heightM,
  };
}
