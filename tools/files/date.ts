/** Day, month, year; or month, day, year. */
export const DATE_ORDERS = ["dmy", "mdy"] as const;
export type DateOrder = (typeof DATE_ORDERS)[number];

export const EITHER_ORDER = "is ambiguous: the day or the month could come first";
export const DAY_COUNT = "looks like a spreadsheet's count of days, not a date";

const FIRST_YEAR = 1900;
const LAST_YEAR = 2200;
const MONTHS =
  "january february march april may june july august september october november december".split(
    " ",
  );

const YEAR_FIRST = /^(\d{4})([-/.]) ?(\d\d?)\2 ?(\d\d?)\.?$/;
const COMPACT = /^(\d{4})(\d\d)(\d\d)$/;
const DAY_OF_YEAR = /^(\d{4})-(\d{3})$/;
const YEAR_LAST = /^(\d\d?)([-/.]) ?(\d\d?)\2 ?(\d{4})$/;
const WEEKDAY = /^(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*,? /i;
const DAY_THEN_NAME = /^(\d\d?)(?:st|nd|rd|th|\.)?[- /]?([a-z]{3,9})[.,]?[- /]?(\d{4})$/i;
const NAME_THEN_DAY = /^([a-z]{3,9})\.?[- ](\d\d?)(?:st|nd|rd|th)?,?[- ](\d{4})$/i;
const SHORT_YEAR = /^\d\d?([-/. ])(?:\d\d?|[a-z]{3,9})\1\d\d$/i;

function midnight(year: number, month: number, day: number): number | string {
  if (year < FIRST_YEAR || year > LAST_YEAR) {
    return `is outside the years ${FIRST_YEAR} to ${LAST_YEAR}`;
  }
  if (month < 1 || month > 12) return `does not exist: there is no month ${month}`;
  const unixMs = Date.UTC(year, month - 1, day);
  if (day >= 1 && (day <= 28 || unixMs < Date.UTC(year, month))) return unixMs;
  return `does not exist: month ${month} of ${year} has no day ${day}`;
}

/** From 1, for an English name or its first three letters or more. */
export function monthNamed(name: string): number | undefined {
  return MONTHS.findIndex((each) => each.startsWith(name.toLowerCase())) + 1 || undefined;
}

function withMonthName(year: string, name: string, day: string): number | string | undefined {
  const month = monthNamed(name);
  return month === undefined ? undefined : midnight(+year, month, +day);
}

function withDayOfYear(year: number, day: number): number | string {
  const newYear = midnight(year, 1, 1);
  if (typeof newYear === "string") return newYear;
  const unixMs = Date.UTC(year, 0, day);
  const exists = day >= 1 && unixMs < Date.UTC(year + 1, 0);
  return exists ? unixMs : `does not exist: ${year} has no day ${day}`;
}

/** The order that a date such as 31/01/2027 proves, by having a day beyond 12. */
export function orderShownBy(text: string): DateOrder | undefined {
  const match = YEAR_LAST.exec(text);
  if (match === null || match[2] === "." || +match[1] > 12 === +match[3] > 12) return undefined;
  return +match[1] > 12 ? "dmy" : "mdy";
}

/** UTC midnight of a written date; or what is wrong with it; or undefined if it is no date. */
export function readDate(text: string, order?: DateOrder): number | string | undefined {
  let match = YEAR_FIRST.exec(text);
  if (match) return midnight(+match[1], +match[3], +match[4]);
  if ((match = COMPACT.exec(text))) return midnight(+match[1], +match[2], +match[3]);
  if ((match = DAY_OF_YEAR.exec(text))) return withDayOfYear(+match[1], +match[2]);
  if ((match = YEAR_LAST.exec(text))) {
    const [first, second, year] = [+match[1], +match[3], +match[4]];
    if (order === "mdy") return midnight(year, first, second);
    if (order === "dmy") return midnight(year, second, first);
    // With dots the day comes first everywhere.
    if (match[2] === "." || first > 12 || first === second) return midnight(year, second, first);
    if (second > 12) return midnight(year, first, second);
    return EITHER_ORDER;
  }
  const dated = text.replace(WEEKDAY, "");
  if ((match = DAY_THEN_NAME.exec(dated))) return withMonthName(match[3], match[2], match[1]);
  if ((match = NAME_THEN_DAY.exec(dated))) return withMonthName(match[3], match[1], match[2]);
  if (SHORT_YEAR.test(text)) return "is ambiguous: its year has only two digits";
  if (/^\d{5}([.,]\d+)?$/.test(text)) return DAY_COUNT;
  return undefined;
}
