import { InputError } from "../cli/input-error.js";
import { readCoordinatePair } from "./coordinate.js";
import { plainText } from "./plain-text.js";
import { quote } from "./quote.js";

type Pair = readonly [latitudeDeg: number, longitudeDeg: number];

const MAX_LENGTH = 8192;
const LINK = /\b(geo|google\.navigation):|:\/\/|[a-z]\.[a-z]{2,}[/?#]|[?&#]\w+=|!3d|\/@|^@.*,.*,/i;
const HOST = /(?:^|\s|:\/\/)((?:[a-z\d-]+\.)+[a-z]{2,})(?::\d+)?[/?#]/i;
/** Not the start of a longer number or of a street address. A letter gives the hemisphere. */
const NUMBER = String.raw`[-+]?\d+(?:\.\d+(?:°? ?[NSEW]\b)?|(?![ +]*[a-z]))(?!\.?\d)`;
const LAT = `(?<lat>${NUMBER})`;
const LON = `(?<lon>${NUMBER})`;
const LAT_LON = `${LAT}(?: ?,[ +]*|(?<=\\.\\d+[NS]?)[ +]+)${LON}`;
const LON_LAT = `${LON} ?,[ +]*${LAT}`;

const key = (names: string): string => `[?&#;:](?:${names})=`;
/** Two parameters, in either order. */
const both = (lat: string, lon: string): string =>
  `^(?=.*?${key(lat)}${LAT}(?!,\\d))(?=.*?${key(lon)}${LON}(?!,\\d))`;

/** These say which number is which, whoever serves them. */
const GOOGLE_PIN = `^.*!3d${LAT}!4d${LON}`;
const NAMED_PINS = [GOOGLE_PIN, both("mlat", "mlon")];
const NAMED_VIEW = both("lat|latitude", "lon|lng|long|longitude");
/** OpenStreetMap's zoom/latitude/longitude. Other sites write the same with longitude first. */
const OSM_VIEW = `#(?:\\??map=|marker=)?[\\d.]+/${LAT}/${LON}`;

const GOOGLE = [
  `${key("q|query|daddr|destination")}(?:loc:)?[ +]*${LAT_LON}`,
  // Whole numbers here may be a house and a flat.
  `/(?:place|search)/(?![^/.]*/@)${LAT_LON}`,
  `/(?:place|search)/(?<lat>\\d+°[\\d.'"]+[NS])[ +](?<lon>\\d+°[\\d.'"]+[EW])`,
  // The end of a route, by its coordinates or by its name.
  `/dir/(?:[^/@]*/)*'?${LAT_LON}'?(?:/@|/data|/?$|/?\\?)`,
  `/dir/.*!1d${LON}!2d${LAT}`,
  `${key("ll|center|viewpoint")}${LAT_LON}`,
  `@${LAT_LON}`,
  `/embed.*?!2d${LON}!3d${LAT}`,
];

/** By host. A dropped pin comes before the middle of the view. */
const SERVICES: readonly (readonly [host: string, forms: readonly string[]])[] = [
  ["google|goo", GOOGLE],
  [
    "apple",
    [
      `${key("coordinate")}${LAT_LON}`,
      `${key("ll")}${LAT_LON}`,
      `${key("q|daddr|destination")}${LAT_LON}`,
      `${key("center|sll")}${LAT_LON}`,
    ],
  ],
  [
    "bing",
    [
      `point\\.${LAT}_${LON}`,
      `rtp=[^&]*~pos\\.${LAT}_${LON}[^~&]*(?:&|$)`,
      `${key("q|where1")}${LAT_LON}`,
      `${key("cp")}${LAT}~${LON}`,
    ],
  ],
  [
    "openstreetmap|osm|opentopomap|openrailwaymap|openseamap|opencyclemap|openinframap|cyclosm|brouter|geojson|waymarkedtrails|facilmap",
    [
      `${key("query|marker|to")}${LAT_LON}`,
      `${key("route")}[^&#]*;${LAT_LON}`,
      NAMED_VIEW,
      OSM_VIEW,
    ],
  ],
  [
    "komoot|shademap|timeanddate|photoephemeris|caltopo|geocaching|acme|omaps",
    [`(?:${key("ll")}|@)${LAT_LON}`],
  ],
  ["globalsolaratlas", [`${key("s")}${LAT_LON}`, `${key("c")}${LAT_LON}`]],
  ["suncalc|mooncalc", [`#/${LAT_LON}`]],
  ["windy", [`\\.com/${LAT}/${LON}`, `[?,]${LAT_LON},\\d`]],
  ["osmand", [`${key("pin")}${LAT_LON}`, OSM_VIEW]],
  ["waze", [`${key("ll|latlng|q")}${LAT_LON}`, `${key("to")}ll\\.${LAT_LON}`]],
  ["here", [`/l/${LAT_LON}`, `${key("map")}${LAT_LON}`]],
  ["duckduckgo|mapquest", [`(?:${key("q|center")}|/latlng/)${LAT_LON}`]],
  [
    "yandex|ya",
    [
      `${key("pt|whatshere\\[point\\]|poi\\[point\\]")}${LON_LAT}`,
      `${key("text")}${LAT_LON}`,
      `${key("rtext")}[^&]*~${LAT_LON}`,
      `${key("ll")}${LON_LAT}`,
    ],
  ],
  ["2gis", [`/(?:geo|firm)/(?:\\d+/)?${LON_LAT}`, `(?:${key("m|center")}|/center/)${LON_LAT}`]],
  [
    "mapy",
    [
      `source=coor&id=${LON_LAT}`,
      `${key("q")}${LAT_LON}`,
      both("y", "x"),
      `${key("center")}${LON_LAT}`,
    ],
  ],
  ["arcgis", [`${key("marker")}${LON}[,;]${LAT}`, `${key("center")}${LON}[,;]${LAT}`]],
  ["amap", [`${key("position")}${LON_LAT}`, `${key("q")}${LAT_LON}`]],
];

/** The hosts that phone apps' own links stand for. */
const APPS: Readonly<Record<string, string | undefined>> = {
  comgooglemaps: "google.com",
  "google.navigation": "google.com",
  maps: "apple.com",
  om: "omaps.app",
  waze: "waze.com",
  bingmaps: "bing.com",
  yandexmaps: "yandex.com",
};

/** Android writes 0,0 where the place is in the query (RFC 5870 has no query). */
const GEO_URI = [
  `${key("q")}(?:[^&@]*@|loc:)?[ +]*${LAT_LON}`,
  `geo:(?!0(?:\\.0*)?,0(?:\\.0*)?[?;])(?![^?]*;crs=(?!wgs84))${LAT_LON}`,
];
/** Many services share these forms, and some put the longitude first. */
const EITHER_ORDER = [`(?:${key("q|ll|query")}|@)${LAT_LON}`, OSM_VIEW];

function decoded(text: string): string {
  return text.replace(/(?:%[\da-f]{2})+/gi, (escapes) =>
    Buffer.from(escapes.replaceAll("%", ""), "hex").toString(),
  );
}

function firstPair(link: string, forms: readonly string[]): Pair | undefined {
  const found = forms.map((form) => new RegExp(form, "is").exec(link)).find(Boolean)?.groups;
  return found && readCoordinatePair(`${found.lat}; ${found.lon}`);
}

function formsFor(link: string): readonly string[] | undefined {
  if (/\bgeo:/i.test(link)) return GEO_URI;
  const host = APPS[/^[a-z.]+(?=:)/.exec(link)?.[0] ?? ""] ?? HOST.exec(link)?.[1];
  // The tail of a link, copied from the address bar.
  if (host === undefined) {
    if (/^\/?#map=/.test(link)) return [OSM_VIEW];
    return /^\/?(maps\/)?@/.test(link) ? GOOGLE : undefined;
  }
  const isOf = (name: string): boolean =>
    new RegExp(`(^|\\.)(${name})(\\.com?)?\\.[a-z]+$|^maps\\.(${name})$`, "i").test(host);
  return SERVICES.find(([name]) => isOf(name))?.[1];
}

function parseMapLink(text: string, label: string): Pair {
  const refusal = (problem: string): InputError =>
    new InputError(
      `${label}: ${quote(text)} ${problem}. Open it, copy the place's coordinates, ` +
        "and give those, latitude first: 37.1, -2.36.",
    );
  if (text.length > MAX_LENGTH) throw refusal(`is over the limit of ${MAX_LENGTH} characters`);
  // A search engine or a mail filter may wrap the link in one of its own.
  const link = decoded(plainText(text)).replace(/^.*[?&](?:q|url|continue)=(?=https?:)/is, "");
  const forms = formsFor(link);
  const pair = firstPair(link, [...NAMED_PINS, ...(forms ?? []), NAMED_VIEW]);
  if (pair) return pair;
  if (forms || !/\d\.\d+\D{1,3}\d+\.\d|=-?\d+,-?\d/.test(link)) {
    throw refusal("is a link that holds no latitude and longitude");
  }
  const unsure = firstPair(link, EITHER_ORDER);
  // No latitude is beyond 90°.
  if (unsure && Math.abs(unsure[1]) > 90) return unsure;
  throw refusal("is a link of an unknown service, which may put latitude or longitude first");
}

/**
 * Latitude and longitude from a pasted pair or a map link; undefined if `text` is neither.
 * Throws InputError, beginning with `label`, for a link that does not give them beyond doubt.
 */
export function readPlace(text: string, label: string): Pair | undefined {
  return readCoordinatePair(text) ?? (LINK.test(text) ? parseMapLink(text, label) : undefined);
}
