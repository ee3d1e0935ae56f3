/** Shorter than this, a list is read sooner by the scanner. */
const LONG = 100;

/** How many lists may turn out to hold something else before none is tried. */
const PATIENCE = 16;

/** Whether all are numbers whose spelling does not matter, as it does for `-0` and `1e99`. */
function areUsual(values: number[]): boolean {
  for (let at = 0; at < values.length; at++) {
    const value = values[at];
    if (typeof value !== "number" || Math.abs(value) >= 2 ** 53) return false;
    if (value === 0 && 1 / value < 0) return false;
  }
  return true;
}

/**
 * Long lists of numbers, which `JSON.parse` checks and converts in less time than
 * the scanner takes to check them.
 */
export class NumberLists {
  /** The values of each list that was read, by its token. */
  readonly values: Map<number, number[]> = new Map();
  #misses = 0;

  /** Reads the list that opens at `start` if it is such a list, and gives its end. */
  read(text: string, start: number, token: number): number | undefined {
    if (this.#misses >= PATIENCE) return undefined;
    const end = text.indexOf("]", start) + 1;
    if (end > 0 && end - start < LONG) return undefined;
    try {
      const values = JSON.parse(text.slice(start, end));
      if (areUsual(values)) {
        this.values.set(token, values);
        return end;
      }
    } catch {
      // It may have a comment. If it is wrong, the scanner says where.
    }
    this.#misses++;
  }
}
