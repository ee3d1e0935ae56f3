// Text that has the form of a number: addresses, versions, lists and codes.
import { type Decimal, PLAIN_WHOLE, plainNumber } from "./numbers.ts";

/** Calls `test` on each cell of a column that holds anything, while it passes. */
export type Every = (
  test: (text: string, record: number) => boolean,
) => boolean;

/** What the rest of a table says of a column. */
export interface Setting {
  name: string;
  separator: string;
  isOnlyColumn: boolean;
  /** The decimal marks that the table's other columns show. */
  marks: Decimal[];
}

const CODE_NAME =
  /(^|[^a-z])(version|firmware|(t[eé]l[eé])?(ph|f)one?|t[eé]l|fax|zip|plz|(post)?code|sku|kernel([ _]size)?|strides?)$/i;

/** Whether a column's name says that its cells are no amounts. */
export function namesCodes(name: string): boolean {
  return CODE_NAME.test(name.replace(/([a-z])([A-Z])/g, "$1 $2"));
}

/** The parts of text that is nothing but whole numbers with a mark between. */
function parts(text: string, mark: string): number[] {
  const found = text.split(mark);
  const isList = found.length > 1 &&
    found.every((part) => /^(0|[1-9]\d*)$/.test(part));
  return isList ? found.map(Number) : [];
}

/** Whether text is an IPv4 address. */
export function isAddress(text: string): boolean {
  const bytes = parts(text, ".");
  return bytes.length === 4 && bytes.every((byte) => byte < 256);
}

/** Whether numbers between commas are sizes or a colour: 3,3 or 64,128. */
function isSizes(text: string): boolean {
  const sizes = parts(text, ",");
  if (sizes.length < 2 || sizes.includes(0)) return false;
  return sizes.every((size) => size === sizes[0]) ||
    sizes.every((size) => size > 8 && Number.isInteger(Math.log2(size))) ||
    (sizes.length > 2 && sizes.every((size) => size < 256));
}

function isCommaList(every: Every, { separator, marks }: Setting): boolean {
  if (separator === ";" && marks.includes(",")) return false;
  let count = 0;
  if (every((text) => ++count > 0 && isSizes(text))) {
    return separator === "," || count > 1;
  }
  if (marks.includes(",")) return false;
  const pairs: number[][] = [];
  const isPair = (text: string) =>
    /^\d\d?,\d\d?$/.test(text) && pairs.push(parts(text, ",")) > 0;
  if (!every(isPair) || pairs.some((pair) => pair.length === 0)) return false;
  // No way of writing fractions gives both 1,10 and 1,2.
  const isUneven = pairs.some(([, last]) => last > 9 && last % 10 === 0) &&
    pairs.some(([, last]) => last < 10);
  // Measured fractions differ in length from their whole part, sooner or later.
  return isUneven || (separator === "," &&
    pairs.every(([first, last]) => first > 9 === last > 9));
}

/**
 * The record of a cell such as 5.100 that was read as thousands, though as a
 * fraction it is nearer to the column's other numbers, such as 4,8.
 */
export function findFalseGroup(
  every: Every,
  mark: Decimal,
): number | undefined {
  const group = mark === "," ? "." : ",";
  if (every((text) => !text.includes(group))) return undefined;
  const doubtful: { size: number; record: number }[] = [];
  let largest = 0;
  const isUnproven = every((text, record) => {
    const size = Math.abs(Number(plainNumber(text, mark)));
    if (!text.includes(group)) largest = Math.max(largest, size || 0);
    else if (plainNumber(text, group)) doubtful.push({ size, record });
    else return false;
    return true;
  });
  const isFar = ({ size }: { size: number }) =>
    size > largest * Math.sqrt(1000);
  return isUnproven && largest > 0 && doubtful.every(isFar)
    ? doubtful[0]?.record
    : undefined;
}

/** Spreadsheets group digits with a no-break space, so a plain space may separate values. */
function isSpacedList(every: Every, setting: Setting): boolean {
  const words = (text: string) => text.split(" ").length;
  const columns = setting.isOnlyColumn ? words(setting.name) : 1;
  if (columns > 1 && every((text) => words(text) === columns)) return true;
  return setting.separator !== ";" && !setting.marks.includes(",") &&
    every((text) => parts(text, " ").length > 0);
}

/** Whether a column has 1.10 as well as 1.1 or 1.9, and only that form. */
function isVersions(every: Every): boolean {
  const seen = new Set<string>();
  const fits = every((text) =>
    /^\d\d?\.(0|[1-9]\d?)$/.test(text) && !!seen.add(text)
  );
  return fits &&
    [...seen].some((text) =>
      text.endsWith(".10") &&
      [1, 9].some((minor) => seen.has(text.slice(0, -2) + minor))
    );
}

/** Whether several cells all have three groups of three digits, as amounts seldom do. */
function isPhoneBook(every: Every, { marks }: Setting): boolean {
  let count = 0;
  return !marks.includes(",") &&
    every((text) =>
      ++count > 0 && /^\d{3}([ .])\d{3}\1(?!000)\d{3}$/.test(text)
    ) &&
    count > 1;
}

/** Whether a number would be written as the text that it was read from. */
function keepsSpelling(text: string): boolean {
  return PLAIN_WHOLE.test(text) || /^\d+\.(0|\d*[1-9])$/.test(text);
}

/** What else a column that reads as numbers may well hold, if anything. */
export function otherReading(
  every: Every,
  setting: Setting,
): string | undefined {
  if (isCommaList(every, setting) || isSpacedList(every, setting)) {
    return "lists of numbers";
  }
  if (isVersions(every)) return "versions";
  const isCodes = isPhoneBook(every, setting) ||
    (namesCodes(setting.name) && !every(keepsSpelling));
  return isCodes ? "text, such as versions, codes or phone numbers" : undefined;
}
