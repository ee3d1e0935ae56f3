// Finds numbers that a spreadsheet misread, as it does when its language has
// another decimal mark than the table. Only the old value can show that.
import {
  isNumeric,
  type Param,
  placed,
  placeOf,
  Quantity,
  ValueError,
  type WarningHandler,
} from "../tree/mod.ts";

/** A cell of a table that differs from the scalar that its row has. */
export interface Change {
  cell: Param;
  column: number;
  old: Param;
  next: Param;
  /** The path of `old`, with the names that the table's header has. */
  path(): string;
}

type Edit = Pick<Change, "old" | "next">;

/** How many cells a message names. */
const SHOWN = 3;
/** The day that a spreadsheet counts from. */
const DAY_ZERO = Date.UTC(1899, 11, 30);

/** A scalar's number as a table has it, or NaN. */
function numberOf(node: Param): number {
  if (node.value instanceof Quantity) return node.value.value;
  if (node.type === "f32") return Number(`${node}`);
  return isNumeric(node.type) ? Number(node.value) : NaN;
}

/** Whether `whole` is `number` without its point, which three digits follow. */
function lostPoint(number: number, whole: number): boolean {
  // Losing the point makes a number at least 1000 times as large, or nearly.
  if (Math.abs(whole) < Math.abs(number) * 900) return false;
  const text = String(
    Math.abs(number) < 1e-6 ? number.toExponential() : number,
  );
  const digits = /\.(\d{3,})/.exec(text)?.[1];
  if (!digits) return false;
  const bare = Number(text.replace(".", ""));
  // What is saved with an exponent may keep only three digits.
  const slack = text.includes("e") || Math.abs(bare) >= 1e11 ? 5e-3 : 1e-7;
  const isNear = (other: number) => Math.abs(whole / other - 1) <= slack;
  // A table with decimal commas has 1,1550 for 1.155.
  return isNear(bare) || (digits.length === 3 && isNear(bare * 10));
}

/** Whether `days` is how a spreadsheet counts the date that `number` looks like. */
function isDayCount(number: number, days: number): boolean {
  if (!Number.isInteger(days) || days < 10_959 || days > 73_050) return false;
  const date = new Date(DAY_ZERO + days * 86_400_000);
  const two = (part: number) => String(part).padStart(2, "0");
  const [day, month] = [date.getUTCDate(), date.getUTCMonth() + 1];
  const year = date.getUTCFullYear();
  return [
    ...year >= 2000 ? [`${day}.${month}`, `${day}.${two(month)}`] : [],
    ...day === 1 ? [`${month}.${two(year % 100)}`, `${month}.${year}`] : [],
  ].includes(String(number));
}

/** What a spreadsheet did to turn one scalar into the other, if it could have. */
function causeOf({ old, next }: Edit): string | undefined {
  const [from, to] = [numberOf(old), numberOf(next)];
  if (lostPoint(from, to)) return "took the decimal mark for a thousands mark";
  if (Math.abs(to) >= 1 && lostPoint(to, from)) {
    return "put in a thousands mark";
  }
  if (isDayCount(from, to)) return "took the number for a date";
}

/** Whether a number grew or shrank by a factor of 1000. */
function isScaled({ old, next }: Edit): boolean {
  const powers = Math.log10(numberOf(next) / numberOf(old));
  return Math.abs(Math.abs(powers) - 3) < 1e-6;
}

/** Whether {@linkcode checkMisread} needs to know of a change. */
export function isSuspect(edit: Edit): boolean {
  return causeOf(edit) !== undefined || isScaled(edit);
}

/**
 * Refuses changes that a spreadsheet seems to have made by itself. It only warns
 * of a single one, and of columns whose other numbers grew as much.
 */
export function checkMisread(
  changes: readonly Change[],
  warn: WarningHandler,
): void {
  const { found = [], others = [] } = Object.groupBy(
    changes,
    (change) => causeOf(change) ? "found" : "others",
  );
  if (found.length === 0) return;
  const scaled = new Set(others.filter(isScaled).map(({ column }) => column));
  const cells = found.slice(0, SHOWN)
    .map(({ path, old, next }) => `${path()} from ${old} to ${next}`);
  const more = found.length > SHOWN ? ` and ${found.length - SHOWN} more` : "";
  const text = `${cells.join(", ")}${more}, as if a spreadsheet in another ` +
    `language ${causeOf(found[0])}. Make the table again, and open it as ` +
    `English, or make it for a decimal comma with --to-option ` +
    `separator=semicolon. If the table is right, give --format-option exact=true`;
  const place = placeOf(found[0].cell);
  if (found.filter(({ column }) => !scaled.has(column)).length > 1) {
    throw new ValueError(`Cannot use the table: it changes ${text}`, place);
  }
  warn(placed(`The table changes ${text}`, place));
}
