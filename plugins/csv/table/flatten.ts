import {
  type CodecContext,
  isContainer,
  type Key,
  keyText,
  limits,
  Param,
} from "../../../lib/plugin/mod.ts";
import { Budget } from "./budget.ts";

/** A column of the table that is being written. */
export interface Column {
  name: string;
  /** Whether its key is a hash, as in a prc file, whose table is likely to go through a spreadsheet. */
  isHashed: boolean;
  next?: Column;
}

/** A row's scalars, each with its column. */
export type Cells = Map<Column, Param>;

/**
 * Gathers the columns of rows that need not be alike. A scalar in a row is named
 * by its key, which may repeat; one further in is named by its path from the row.
 */
export class Columns {
  readonly #head: Column = { name: "", isHashed: false };
  readonly #byName = new Map<string, Column[]>();
  readonly #names = new Map<Key, string>();
  readonly #steps = new Map<Key, string>();
  /** The last row of only scalars. Most rows have the same keys, and so the same columns. */
  #flat = { keys: [] as Key[], columns: [] as Column[] };
  count = 0;

  /** Counts the columns, and the text that is written for their cells. */
  readonly budget: Budget;

  constructor(readonly context: CodecContext) {
    this.budget = new Budget(context);
  }

  /** The columns, in an order that keeps to each row's as far as it can. */
  list(): Column[] {
    const columns: Column[] = [];
    for (let at = this.#head.next; at; at = at.next) columns.push(at);
    return columns;
  }

  /** The column of a name's n-th repeat. A new one goes after `before`. */
  #column(name: string, repeat: number, before: Column, isHashed: boolean) {
    let repeats = this.#byName.get(name);
    if (!repeats) this.#byName.set(name, repeats = []);
    if (repeat === repeats.length) {
      // Only their order tells the repeats of a name apart.
      let later: Column | undefined = repeats.at(-1);
      while (later && later !== before) later = later.next;
      if (repeat > 0 && !later) before = repeats.at(-1)!;
      repeats.push(before.next = { name, isHashed, next: before.next });
      this.count++;
      this.budget.write(name);
    }
    return repeats[repeat];
  }

  /** The columns of a header, which are added if they are new. */
  named(names: readonly string[]): Column[] {
    const seen = new Map<string, number>();
    let last = this.#head;
    return names.map((name) => {
      const repeat = seen.get(name) ?? 0;
      seen.set(name, repeat + 1);
      return last = this.#column(name, repeat, last, false);
    });
  }

  #name(key: Key): string {
    if (typeof key === "string") return key;
    if (!this.#names.has(key)) this.#names.set(key, keyText(key));
    return this.#names.get(key)!;
  }

  /** A key as a step of a path, spelt by the tree itself. */
  #step(key: Key, isFirst: boolean): string {
    let step = this.#steps.get(key);
    if (step === undefined) {
      step = Param.struct([[key, null]]).get(key).path;
      this.#steps.set(key, step);
    }
    return isFirst || step[0] === "[" ? step : `.${step}`;
  }

  /** The cells of a row, whose columns are added if they are new. */
  cells(row: Param): Cells {
    const cells: Cells = new Map();
    const [keys, nodes] = [row.keys(), [...row]];
    const isFlat = row.type === "struct" && !nodes.some(isContainer);
    const flat = this.#flat;
    if (
      isFlat && keys.length === flat.keys.length &&
      keys.every((key, at) => key === flat.keys[at])
    ) {
      nodes.forEach((node, at) => cells.set(flat.columns[at], node));
      return cells;
    }
    const repeats = new Map<string, number>();
    let last = this.#head;
    const put = (name: string, node: Param, isHashed: boolean): void => {
      let column = this.#column(name, 0, last, isHashed);
      if (cells.has(column)) {
        repeats.set(name, (repeats.get(name) ?? 0) + 1);
        column = this.#column(name, repeats.get(name)!, last, isHashed);
      }
      cells.set(last = column, node);
    };
    const walk = (
      node: Param,
      path: string,
      depth: number,
      isInHashed = false,
    ): void => {
      if (depth > limits.depth) {
        throw this.context.error(
          `Cannot write the table: it nests past ${limits.depth} levels`,
        );
      }
      const isList = node.type === "list";
      const entries = node.entries();
      const isTop = depth === 2 && !isList;
      const isPlain = isTop &&
        entries.every(([key, child]) =>
          typeof key === "string" && !isContainer(child)
        );
      const marks = isList || isPlain ? [] : repeatMarks(entries, isTop);
      entries.forEach(([key, child], at) => {
        const isHashed = isList ? isInHashed : typeof key === "number";
        if (isTop && !marks[at] && !isContainer(child)) {
          return put(this.#name(key), child, isHashed);
        }
        const step = isList ? `[${key}]` : this.#step(key, isTop) + marks[at];
        if (isContainer(child)) walk(child, path + step, depth + 1, isHashed);
        else put(path + step, child, isHashed);
      });
    };
    walk(row, "", 2);
    if (isFlat) this.#flat = { keys, columns: [...cells.keys()] };
    return cells;
  }
}

/**
 * For each member, `#n` if its key came n times before, as in a path. The first
 * has no mark, to share a column with rows that have the key only once. In a
 * row's own members, a text key whose values are all scalars repeats with no mark.
 */
function repeatMarks(entries: [Key, Param][], isRow: boolean): string[] {
  const counts = new Map<Key, number>();
  const nested = new Set(
    entries.filter(([, node]) => isContainer(node)).map(([key]) => key),
  );
  return entries.map(([key]) => {
    const count = counts.get(key) ?? 0;
    counts.set(key, count + 1);
    const isBare = isRow && typeof key === "string" && !nested.has(key);
    return count === 0 || isBare ? "" : `#${count}`;
  });
}
