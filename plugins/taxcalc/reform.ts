import {
  type Draft,
  type Key,
  type Plain,
  roundHalfEven,
  type ValueObject,
} from "../../lib/plugin/mod.ts";
import { readReform, type Reform } from "./read.ts";
import { OFFSET, type Rates, WAGE_INDEXED } from "./set_up.ts";

/** The last year before the Tax Cuts and Jobs Act, and the one when it was to lapse. */
const [BASE_YEAR, RESET_YEAR] = [2017, 2026];

/** The parameters that Tax-Calculator works out anew for that year. */
const RESET =
  /^(II_brk[1-7]|PT_qbid_taxinc_thd|ALD_BusinessLosses_c|STD|II_em(_ps)?|AMT_em(_ps|_pe)?|ID_ps|ID_AllTaxes_c)$/;

const NO_LIMIT = 9e99;

const isAfter = (year: number) => (row: ValueObject) => Number(row.year) > year;

function earliest(values: readonly ValueObject[], draft: Draft): number {
  const first = draft.grid("year")[0];
  return Math.min(...values.map(({ year }) => Number(year ?? first)));
}

function inYear(name: string, year: number, draft: Draft): ValueObject[] {
  return draft.values(name).filter((row) => row.year === year);
}

/** Sets 2026 values to those of 2017, grown by prices, as if the Act had lapsed. */
function reset(
  names: readonly string[],
  at: Key[],
  draft: Draft,
  rates: Rates,
): void {
  const years = draft.grid("year");
  if (!years.includes(BASE_YEAR) || !years.includes(RESET_YEAR)) return;
  const rate = rates(OFFSET, draft);
  let factor = 1;
  for (let year = BASE_YEAR; year < RESET_YEAR; year++) {
    factor *= 1 + rate(year);
  }
  for (const name of names) {
    const values = inYear(name, BASE_YEAR, draft).map((row) => ({
      ...row,
      year: RESET_YEAR,
      value: Math.min(NO_LIMIT, roundHalfEven(Number(row.value) * factor, 0)),
    }));
    draft.write(name, draft.read(name, values, at));
  }
}

/**
 * Removes the `_auto` values. It returns true if there were none, but an amount
 * is stated after `from`.
 */
function removeFilled(name: string, from: number, draft: Draft): boolean {
  let [hasFilled, hasAmount] = [false, false];
  draft.remove(name, ({ year, value, _auto }) => {
    hasFilled ||= _auto === true;
    hasAmount ||= Number(year) > from && value !== 0 && value !== NO_LIMIT;
    return _auto === true;
  });
  return hasAmount && !hasFilled;
}

/** A new CPI offset changes the rates, so all that grew by them is filled again. */
function applyOffset(reform: Reform, draft: Draft, rates: Rates): void {
  const { values, switches } = reform;
  const from = earliest(values.get(OFFSET)!, draft);
  draft.adjust(OFFSET, values.get(OFFSET)!);
  // Tax-Calculator skips wage-indexed parameters, unless the reform has their `-indexed` key.
  const priced = draft.names.filter((name) =>
    draft.member(name, "indexed") &&
    (!WAGE_INDEXED.includes(name) || switches.has(name))
  );
  const lapsed = draft.names.filter((n) => RESET.test(n) && !values.has(n));
  const before = lapsed.map((name) => inYear(name, RESET_YEAR, draft));
  for (const name of priced) {
    if (values.has(name) || switches.has(name)) {
      draft.remove(name, isAfter(from));
    }
  }
  reset(lapsed, [...reform.at, OFFSET], draft, rates);
  const unmoved: string[] = [];
  for (const name of priced) {
    const isStuck = !values.has(name) && removeFilled(name, from, draft);
    if (isStuck && !switches.has(name)) unmoved.push(name);
    draft.fill(name);
  }
  if (unmoved.length > 0) warnOfUnmoved(unmoved, reform, draft);
  lapsed.forEach((name, i) => {
    if (!switches.has(name)) warnOfReset(name, before[i], reform, draft);
  });
}

/** Warns of parameters in which the offset found nothing to fill again, as in a dump. */
function warnOfUnmoved(
  names: readonly string[],
  reform: Reform,
  draft: Draft,
): void {
  const others = names.length > 1 ? ` (one of ${names.length})` : "";
  draft.report(
    "warn",
    OFFSET,
    `The offset does not move ${names[0]}${others}: it moves values that are ` +
      `marked _auto, and every year is stated. If these defaults are a dump, ` +
      `start from the original ones, or from a result that keeps _auto`,
    [...reform.at, OFFSET],
  );
}

function warnOfReset(
  name: string,
  before: ValueObject[],
  reform: Reform,
  draft: Draft,
): void {
  // A value that is only filled in moves with the rates, and not by the reset.
  const after = inYear(name, RESET_YEAR, draft);
  const isMoved = (row: ValueObject, i: number) =>
    row.value !== before[i]?.value &&
    !(row._auto && draft.member(name, "indexed"));
  if (!after.some(isMoved)) return;
  const [old, now] = [before, after].map((rows) =>
    rows.map((row) => row.value).join(", ")
  );
  draft.report(
    "warn",
    name,
    `${name} in ${RESET_YEAR} changes from ${old} to ${now}, though the ` +
      `reform does not name it: with a CPI offset, Tax-Calculator resets it ` +
      `to its ${BASE_YEAR} value grown by prices`,
    [...reform.at, OFFSET],
  );
}

/** Turns indexing on or off from some years, among the parameter's new values. */
function applySwitches(
  name: string,
  switches: readonly ValueObject[],
  values: readonly ValueObject[],
  draft: Draft,
): void {
  const first = Number(switches[0].year);
  const early = values.filter((row) => !isAfter(first - 1)(row));
  if (early.length > 0) {
    draft.remove(name, isAfter(earliest(early, draft)));
    draft.write(name, early);
    draft.fill(name, first - 1);
  }
  for (const { year, value } of switches) {
    draft.remove(name, isAfter(Number(year)));
    draft.fill(name, year);
    draft.setIndexed(name, value === true);
    const onward = values.filter((row) => !(Number(row.year) < Number(year)));
    draft.write(name, onward);
    draft.fill(name);
  }
}

/** The stated values between a switch or the offset and the reform's own first value. */
function unreplaced(name: string, reform: Reform, draft: Draft): ValueObject[] {
  const [own, switched, offset] = [
    reform.values.get(name),
    reform.switches.get(name),
    reform.values.get(OFFSET),
  ].map((rows) => rows ? earliest(rows, draft) : Infinity);
  const from = Math.min(switched, offset);
  if (own <= from + 1) return [];
  return draft.values(name).filter((row) =>
    !row._auto && Number(row.year) > from && Number(row.year) < own
  );
}

/** Warns if a switch or the offset has put another value in place of one of `stated`. */
function warnOfDiscarded(
  name: string,
  stated: readonly ValueObject[],
  reform: Reform,
  draft: Draft,
): void {
  if (stated.length === 0) return;
  const labels = draft.labelsOf(name);
  const where = (row: ValueObject): string =>
    labels.map((label) => `${label}=${row[label]}`).join(", ");
  const now = new Map(draft.values(name).map((row) => [where(row), row.value]));
  const lost = stated.filter((row) =>
    `${now.get(where(row))}` !== `${row.value}`
  );
  if (lost.length === 0) return;
  const [first] = lost;
  const switched = reform.switches.get(name)?.[0].year;
  const isSwitch = Number(first.year) > Number(switched);
  const cause = isSwitch
    ? `${name}-indexed discards the values after ${switched}`
    : "with a CPI offset, Tax-Calculator works it out anew";
  draft.report(
    "warn",
    name,
    `${name}[${where(first)}] was stated as ${first.value} and becomes ` +
      `${now.get(where(first))}` +
      (lost.length > 1 ? ` (one of ${lost.length} such values)` : "") +
      `: ${cause}. To keep it, state it in the reform`,
    [...reform.at, isSwitch ? `${name}-indexed` : OFFSET],
  );
}

/** Applies the CPI offset, then the `-indexed` switches, then all other values. */
export function applyReform(
  input: Readonly<Record<string, Plain>>,
  draft: Draft,
  rates: Rates,
  section: string | undefined,
): void {
  const reform = readReform(input, draft, section);
  const { values, switches } = reform;
  const exposed = new Set(switches.keys())
    .union(values.has(OFFSET) ? values : new Set<string>());
  const stated = [...exposed].map((name) =>
    [name, unreplaced(name, reform, draft)] as const
  );
  if (values.has(OFFSET)) applyOffset(reform, draft, rates);
  for (const [name, flags] of switches) {
    applySwitches(name, flags, values.get(name) ?? [], draft);
  }
  for (const [name, list] of values) {
    if (!switches.has(name)) draft.adjust(name, list);
  }
  for (const [name, rows] of stated) warnOfDiscarded(name, rows, reform, draft);
}
