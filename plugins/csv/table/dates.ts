/** The order of day, month and year in a date that is all numbers. */
export type DateOrder = "dmy" | "mdy" | "ymd";

const MONTHS = ("january february march april may june july august september " +
  "october november december").split(" ");
const YEAR_FIRST = /^(\d{4})([-/.])(\d\d?)\2(\d\d?)$/;
const YEAR_LAST = /^(\d\d?)([-/.])(\d\d?)\2(\d{4})$/;
const SHORT_YEAR = /^(\d\d?)(\/)(\d\d?)\/(\d\d)$/;
const DAY_MONTH =
  /^(\d\d?)(?:st|nd|rd|th|\.)?[ -]([a-z]{3,9})\.?,?[ -](\d{4}|\d\d)$/i;
const MONTH_DAY = /^([a-z]{3,9})\.? (\d\d?)(?:st|nd|rd|th)?,? (\d{4})$/i;
const KANJI = /^(\d{4})(年)(\d\d?)月(\d\d?)日$/;
const MIDNIGHT = /[ T](00?:00(:00(\.0+)?)?|12:00(:00)? AM)$/;
const INSTANT =
  /^(\d{4}|[+-]\d{6})-\d\d-\d\d[T ]\d\d:\d\d[\d:.]*(Z|[+-][\d:]+)$/;

const two = (n: number) => String(n).padStart(2, "0");

/** The day as YYYY-MM-DD, if there is one. Short years are 1930 to 2029. */
function day(y: string, month: number, date: number): string | undefined {
  const year = y.length > 2 ? +y : +y + (+y < 30 ? 2000 : 1900);
  const isLeap = year % 4 === 0 && (year % 100 !== 0 || year % 400 === 0);
  const last = month === 2 ? 28 + +isLeap : 30 + (month + (month >> 3)) % 2;
  if (month < 1 || month > 12 || date < 1 || date > last) return undefined;
  return `${String(year).padStart(4, "0")}-${two(month)}-${two(date)}`;
}

function monthOf(name: string): number {
  return MONTHS.findIndex((month) => month.startsWith(name.toLowerCase())) + 1;
}

/** A date as YYYY-MM-DD, if the text is one when read in an order. */
export function plainDate(cell: string, order: DateOrder): string | undefined {
  if (cell.length < 6 || cell.length > 32) return undefined;
  const text = cell.replace(MIDNIGHT, "");
  let p = YEAR_FIRST.exec(text) ?? KANJI.exec(text);
  if (p) return day(p[1], +p[3], +p[4]);
  if ((p = DAY_MONTH.exec(text))) return day(p[3], monthOf(p[2]), +p[1]);
  if ((p = MONTH_DAY.exec(text))) return day(p[3], monthOf(p[1]), +p[2]);
  if (!(p = YEAR_LAST.exec(text) ?? SHORT_YEAR.exec(text))) return undefined;
  if (order === "dmy") return day(p[4], +p[3], +p[1]);
  if (order === "mdy") return day(p[4], +p[1], +p[3]);
  return p[1].length === 2 && p[4].length === 2
    ? day(p[1], +p[3], +p[4])
    : undefined;
}

/** Every order, the most usual first. */
export const DATE_ORDERS: readonly DateOrder[] = ["dmy", "mdy", "ymd"];

/** Whether text is a date in some order. */
export function isDate(text: string): boolean {
  return DATE_ORDERS.some((order) => plainDate(text, order) !== undefined);
}

/** The moment that text names, if it is an ISO 8601 time with a zone. */
export function readInstant(text: string): Temporal.Instant | undefined {
  try {
    return INSTANT.test(text) ? Temporal.Instant.from(text) : undefined;
  } catch {
    return undefined;
  }
}

/** A date in the spelling of `model`, another cell of its column, or in ISO's. */
export function spellDate(
  date: Temporal.PlainDate,
  model: string,
  order: DateOrder = "dmy",
): string {
  const iso = String(date);
  if (iso.length !== 10) return iso;
  const year = iso.slice(0, 4);
  const pad = /(^|\D)\d(\D|$)/.test(model) ? String : two;
  const [m, d] = [pad(date.month), pad(date.day)];
  const name = (like: string) => {
    const month = MONTHS[date.month - 1].slice(0, like.length > 3 ? 9 : 3);
    return month[0].toUpperCase() + month.slice(1);
  };
  let p = YEAR_FIRST.exec(model);
  if (p) return [year, m, d].join(p[2]);
  if ((p = MONTH_DAY.exec(model))) return `${name(p[1])} ${d}, ${year}`;
  if ((p = DAY_MONTH.exec(model))) {
    return [d, name(p[2]), year].join(model.includes("-") ? "-" : " ");
  }
  if (!(p = YEAR_LAST.exec(model) ?? SHORT_YEAR.exec(model))) return iso;
  const parts = { dmy: [d, m, year], mdy: [m, d, year], ymd: [year, m, d] };
  return parts[order].join(p[2]);
}
