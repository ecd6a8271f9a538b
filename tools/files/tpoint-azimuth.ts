import { InputError } from "../cli/input-error.js";

/** The values of --azimuth-from. A true azimuth is `zeroDeg + sign * written`. */
export const AZIMUTH_CONVENTIONS = {
  north: { zeroDeg: 0, sign: 1, words: "north through east" },
  south: { zeroDeg: 180, sign: -1, words: "south through east" },
  "north-through-west": { zeroDeg: 0, sign: -1, words: "north through west" },
  "south-through-west": { zeroDeg: 180, sign: 1, words: "south through west" },
} as const;

export type AzimuthFrom = keyof typeof AZIMUTH_CONVENTIONS;

/** The convention that a run was read in, and on whose word. */
export interface TpointAzimuth {
  readonly from: AzimuthFrom;
  readonly statedBy: "flag" | "remark" | "default";
  /** Of the remark. */
  readonly line?: number;
}

export interface Remark {
  readonly line: number;
  readonly text: string;
}

const NAMES = Object.keys(AZIMUTH_CONVENTIONS) as AzimuthFrom[];
const BEARING_DEG: Readonly<Record<string, number>> = { n: 0, e: 90, s: 180, w: 270 };
const MAX_REMARK_LENGTH = 500;
const POINT = String.raw`(?:(?:the|true|due|geo\w+) )*\b(?<point>north|south|east|west|[nsew])\b`;
const ANGLE = String.raw`(?<![\w.])(?<angle>[-+]?(?:0|90|180|270|360))(?:\.0+)?(?!\.?\d)(?: ?(?:°|deg(?:rees?)?))?`;
const IS = String.raw` ?(?:[=:]|\b(?:is(?: at)?|at|to|towards?|(?:when )?(?:facing|faces|pointing|points))\b) ?`;
/** "N=0" and "0 at north". In "N=0 E=90" the first form takes all, so "0 E" is never seen. */
const POINT_IS_ANGLE = new RegExp(`${POINT}${IS}${ANGLE}`, "g");
const ANGLE_IS_POINT = new RegExp(`${ANGLE}(?:${IS}| )${POINT}`, "g");
const ZERO_WORD = String.raw`from|(?:east|west|[ew]) of|origin|reference|convention|(?:relative|respect) to|w\.?r\.?t\.?|(?:starts?|starting|begins?) at|0`;
const ZERO_AT = [
  new RegExp(`\\b(?:${ZERO_WORD})(?:${IS}| )${POINT}`, "g"),
  new RegExp(`${POINT}[- ]?(?:based|referenced|through|thru|via|to(?:wards?)? [ew]|-?>)`, "g"),
];
/** Other spellings and languages, in the words that the forms above need. */
const IN_ENGLISH: readonly (readonly [RegExp, string])[] = [
  [/\b(?:zero|null|cero)(?:[- ]?point)?\b/g, "0"],
  [/\b(north|south|[ns])[- (]?0[°)]?,? (east|west|[ew])[- (]?90\b/g, "$1=0 $2=90"],
  [/\b(az\w*) ?[=:] ?(north|south)\W*$/g, "$1 from $2"],
  [/\b(north|south)-0\b/g, "$1=0"],
  [/\b(?:nesw|north,? east,? south,? (?:and )?west)\b/g, "n=0 e=90"],
  [/\b0 (?:deg\w* )?(az\w*) (?=is|points)/g, "$1 0 "],
  [/\b(?:von|ab|desde(?: el)?|depuis(?: le)?|a partir d[eou]l?|dal?)\b/g, "from"],
  [/(?<= )(?:über|hacia(?: el)?|vers(?: l')?) ?/g, "through "],
  [/\b(?:nord(?:en)?|norte)\b/g, "north"],
  [/\b(?:s[uü]d(?:en)?|su[rl])\b/g, "south"],
  [/\b(?:ost(?:en)?|este?)\b/g, "east"],
  [/\b(?:westen|oeste|o[uv]est)\b/g, "west"],
];
const TURNS_TO =
  /\b(?:through|thru|via|towards?|to|positive)[- ](?:the )?(e|w)(?:ast|est)?\b|\b(e|w)(?:ast|est)(?:wards?\b| of [ns]| positive)/g;
const AZIMUTH = /\b(?:(?:alt-?)?az(?:imut\w*|el)?|acimut|bearings)\b/;
/** A clause, as far as the azimuth is named again. */
const clause = (stops: string): string => `(?:(?!${AZIMUTH.source})[^${stops}])*`;
/** Compass points that say nothing of how azimuth counts: the weather, the site and the moves. */
const OFF_TOPIC = new RegExp(
  [
    String.raw`\b(?:wind|clouds?|tilt\w*|lean\w*)\b${clause(",.;)")}`,
    String.raw`\b(?:scan\w*|sweeps?|slew\w*|started) from\b${clause(",.;)")}`,
    String.raw`\b(?:lat(?:itude)?|long?|longitude)\b[-+\d .:=°'"]*(?:positive )?${POINT}`,
    String.raw`(?:\d+ \d+ [\d.]+|\b(?!0\.|180\.)\d+\.\d+°?) ?[ns]\b(?: ?,? [\d .°]+[ew]\b)?`,
    String.raw`\bnorth (?:of|pier|dome|side|tower|field|telescope|mountain|observatory|station)\b`,
    String.raw`\bfrom (?:north to south|south to north|east to west|west to east)\b(?! through)`,
  ].join("|"),
  "g",
);
/** What the azimuths are not: "unlike X, which uses S=0", "converted from N=0 to". */
const ASIDES = new RegExp(
  [
    String.raw`\bunlike\b${clause(");")}`,
    String.raw`\b(?:whereas|rather than|instead of|originally)\b[^);]*`,
    String.raw`\bnot\b.*?(?=[,);:]| - |\bbut\b|$)`,
    String.raw`\btpoint(?:'s)? (?:itself|normally|usually|default|own|would|uses|counts)\b[^);]*`,
    String.raw`(?<=\w \()tpoint:[^)]*`,
    String.raw`\b(?:converted|transformed|changed) from\b.*?\b(?:in)?to\b`,
  ].join("|"),
  "g",
);
/** With this left once ASIDES are out, a remark may describe the run before it was converted. */
const CONVERSION =
  /\b(?:convert|transform)(?!\w* (?:\w+ )?(?:in)?to\b(?!.*\bfrom\b))|\b180 ?(?:- ?\(?[a-z]|minus)/;
/** Starts a line that goes on with the sentence above it. */
const RUNS_ON = /^\W*(?:from|through) /;
/** A remark with no other words can only be about the convention. */
const CONVENTION_WORD =
  /^(?:az\w*|[nsew]|(?:nor|sou)th|(?:ea|we)st(?:wards?)?|\d*|deg(?:rees?)?|angles?|all|here|is|are|at|to|the|and|in|of|true|from|through|via|towards?|positive|increas\w+|count\w*|measured|reckoned|(?:anti)?clockwise|c?cw|convention|origin|note)$/;
const ABOUT_ZERO =
  /\b(?:0|from|convention|origin|referenc|relative|count|measured|reckon|clockwise|defin|based)/;
/** Enough to doubt TPOINT's rule, if the remark is about azimuth and cannot be read. */
const AGAINST_RULE = /\bnorth|\bn ?[-/>]+ ?e\b|\b(?:not|unlike) .*(?:south|tpoint)/;
/** The same, for a remark that does not name the azimuth. */
const MAY_BE_NORTH =
  /^\W*n ?= ?0\W*$|\bnorth ?(?:=|is|(?:is )?at) ?0(?![.\d]*[1-9])|\b0 ?(?:=|is|at) ?north|\b(?:count\w*|measured|reckoned|clockwise|bearing) from (?:the |true )*north/;
const OTHER_RULE = /(?<!\bby |\bwith a )\bcompass|\bnavigat|\bfrom (?:the )?(?:east|west)\b/;

function inEnglish(remark: string): string {
  const text = remark
    .slice(0, MAX_REMARK_LENGTH)
    .toLowerCase()
    .replace(/[\s_]+/g, " ");
  return IN_ENGLISH.reduce((all, [word, english]) => all.replace(word, english), text);
}

/** Each claim is a test that the right convention passes. */
function claimsIn(text: string): ((name: AzimuthFrom) => boolean)[] {
  const bearings: [point: string, writtenDeg: number][] = [];
  let rest = text;
  for (const form of [POINT_IS_ANGLE, ANGLE_IS_POINT, ...ZERO_AT]) {
    for (const { groups = {} } of rest.matchAll(form)) {
      if (groups.angle || /^[ns]/.test(groups.point)) {
        bearings.push([groups.point[0], Number(groups.angle ?? 0)]);
      }
    }
    if (!ZERO_AT.includes(form)) rest = rest.replace(form, ";");
  }
  if (bearings.length === 0) return [];
  for (const [, towards, side] of rest.matchAll(TURNS_TO)) bearings.push([towards ?? side, 90]);
  const claims = bearings.map(([point, writtenDeg]) => (name: AzimuthFrom) => {
    const { zeroDeg, sign } = AZIMUTH_CONVENTIONS[name];
    return (zeroDeg + sign * writtenDeg - BEARING_DEG[point]) % 360 === 0;
  });
  const turn = /\b(counter|anti|c)?[- ]?(?:clockwise|cw)\b/.exec(text);
  if (turn) claims.push((name) => AZIMUTH_CONVENTIONS[name].sign === (turn[1] ? -1 : 1));
  return claims;
}

/** The flag's convention, or else the remarks', or else TPOINT's own. */
export function azimuthOfRun(
  remarks: readonly Remark[],
  fileName: string,
  flag: AzimuthFrom | undefined,
): TpointAzimuth {
  if (flag !== undefined) return { from: flag, statedBy: "flag" };
  const refusal = (line: number, problem: string): InputError =>
    new InputError(
      `${fileName}, line ${line}: ${problem}. Give --azimuth-from north or --azimuth-from south.`,
    );
  let possible = NAMES;
  let stated: number | undefined;
  let unclear: number | undefined;
  let azimuthLine = -Infinity;
  let isOpen = false;
  for (const { line, text } of remarks) {
    const whole = inEnglish(text).replace(OFF_TOPIC, ";");
    const plain = whole.replace(ASIDES, ";");
    const runsOn = line === azimuthLine + 1 && (isOpen || RUNS_ON.test(whole));
    if (runsOn || AZIMUTH.test(whole)) azimuthLine = line;
    isOpen = /:\s*$/.test(whole);
    const claims = claimsIn(plain);
    const isBare = plain.split(/\W+/).every((word) => CONVENTION_WORD.test(word));
    // "N=180" may count stars, and "haze from the north" is about the weather.
    const isScrap = /^\W*(?:n ?= ?\d+|from (?:the )?\w+)\W*$/.test(plain);
    const isStatement =
      claims.length > 0 && (line === azimuthLine || (isBare && !isScrap) || claims.length > 1);
    const isConverted =
      CONVERSION.test(plain) &&
      /\b(?:north|n)\b/.test(plain) &&
      !claims.every((holdsFor) => holdsFor("south"));
    if (isStatement && !isConverted) {
      possible = possible.filter((name) => claims.every((holdsFor) => holdsFor(name)));
      if (possible.length === 0) throw refusal(line, "the remarks disagree on how azimuth counts");
      stated ??= line;
    } else if (isStatement || MAY_BE_NORTH.test(plain)) {
      unclear ??= line;
    } else if (line === azimuthLine) {
      const isDoubtful =
        ((isBare || ABOUT_ZERO.test(whole)) && AGAINST_RULE.test(whole)) || OTHER_RULE.test(plain);
      if (isDoubtful) unclear ??= line;
    }
  }
  // Where the remarks leave a choice, NAMES puts the usual conventions first.
  const from = possible.length > 1 && possible.includes("south") ? "south" : possible[0];
  if (stated !== undefined && !(possible.includes("north") && possible.includes("south"))) {
    return { from, statedBy: "remark", line: stated };
  }
  if (unclear !== undefined)
    throw refusal(unclear, "this remark leaves unclear how azimuth counts");
  return { from, statedBy: "default" };
}

export function azimuthSentence({ from, statedBy, line }: TpointAzimuth): string {
  const reason = {
    flag: "as --azimuth-from says.",
    remark: `as line ${line} says.`,
    default: "as is TPOINT's rule. If this run counts from north, give --azimuth-from north.",
  }[statedBy];
  return `Azimuths were read as counting from ${AZIMUTH_CONVENTIONS[from].words}, ${reason}`;
}
