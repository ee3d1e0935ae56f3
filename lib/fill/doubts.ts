// Warns of a value that fits its type, but may not be what was meant.
import {
  hashLabel,
  isHex,
  isNumeric,
  nameOf,
  numberOverText,
  type Param,
  Quantity,
  respellings,
  suggest,
} from "../tree/mod.ts";

/** How many of a column's hashes show whether it has labels. */
const SAMPLE = 50;

/** A scalar that is about to be stored. */
export interface Entry {
  /** The scalar as the source has it. */
  cell: Param;
  /** The same in the target's type. */
  next: Param;
  /** What it replaces. */
  old: Param | undefined;
  /** The scalars that the target has in this place, in any row. */
  column(): IteratorObject<Param, void>;
  isNewRow: boolean;
}

const hasLabel = (hash: number) => !isHex(hashLabel(hash));

/** Makes a function of a column work it out once, however many cells ask. */
function perColumn<T>(find: (column: Entry["column"]) => T): typeof find {
  const found = new WeakMap<Entry["column"], T>();
  return (column) => {
    if (!found.has(column)) found.set(column, find(column));
    return found.get(column)!;
  };
}

/** A column's hashes and their labels, or nothing if the first have no labels. */
const labelledHashes = perColumn((column) => {
  const hashes = () =>
    column().filter(({ type }) => type === "hash")
      .map(({ value }) => value as number);
  if (!hashes().take(SAMPLE).some(hasLabel)) return undefined;
  const all = [...hashes()];
  const known = new Set(all);
  const labels = [...known].filter(hasLabel).map(hashLabel);
  return { known, labels, isMostlyDistinct: known.size * 2 > all.length };
});

const unitsIn = perColumn((column) =>
  new Set(
    column().flatMap(({ value }) =>
      value instanceof Quantity ? [value.unit] : []
    ),
  )
);

/**
 * The warning for a hash with no label in a column whose hashes have labels. A new
 * row gets none for a name that is unlike every label.
 */
function misspeltHash(
  { cell, next, column, isNewRow }: Entry,
): string | undefined {
  if (next.type !== "hash" || cell.type !== "str") return;
  const [name, hash] = [`${cell}`, next.value as number];
  if (/^(0x|$)/i.test(name) || hasLabel(hash)) return;
  const hashes = labelledHashes(column);
  if (!hashes || hashes.known.has(hash)) return;
  const near = [...respellings(name.toLowerCase()).keys()].filter(hasLabel).map(
    hashLabel,
  );
  if (isNewRow && near.length === 0 && hashes.isMostlyDistinct) return;
  return `${name} is not a known label, so it may be misspelt` +
    suggest(name, near.length > 0 ? near : hashes.labels);
}

/** The warning for a quantity whose unit differs from the old one, or was guessed. */
export function oddUnit(
  { cell, next, old, column }: Omit<Entry, "isNewRow">,
): string | undefined {
  if (!(next.value instanceof Quantity)) return;
  const units = old?.type === "quantity"
    ? new Set([(old.value as Quantity).unit])
    : unitsIn(column);
  const known = [...units].map((unit) => unit || "no unit").join(" or ");
  if (!units.has(next.value.unit)) {
    // Not refused, since mHz and MHz are both units.
    const lower = next.value.unit.toLowerCase();
    const alike = [...units].find((unit) => unit.toLowerCase() === lower);
    return `${next} is stored as it stands, where the unit was ${known}. ` +
      (alike ? `The two differ only in case, so check the spelling. ` : "") +
      `Units are never converted`;
  }
  if (units.size > 1 && (isNumeric(cell.type) || !/\s/.test(`${cell}`))) {
    return `${cell} is taken as ${next}, but the other rows have ${known}`;
  }
}

/** The warning for a scalar, if it calls for one. `path` is that of the old one. */
export function doubtOf(entry: Entry, path?: () => string): string | undefined {
  const { cell, next, old, column, isNewRow } = entry;
  const text = old &&
    numberOverText(old, `${next.type === "str" ? next : cell}`);
  // Plain JSON is paired by position, so below an inserted row `old` is another row's.
  if (text && !(isNewRow && column().some((other) => other.equals(next)))) {
    return path ? text.slice(0, -nameOf(old).length) + path() : text;
  }
  return misspeltHash(entry) ?? oddUnit(entry);
}
