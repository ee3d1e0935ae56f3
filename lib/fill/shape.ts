import { childrenOf, keysOf } from "../tree/internal.ts";
import {
  isContainer,
  type Key,
  keyInPath,
  keyText,
  type Param,
  type ParamType,
  parsePath,
  PathError,
  type Step,
  stepText,
  tryHash,
} from "../tree/mod.ts";

/** A place that some rows of a list have, with all that they have below it. */
export class Shape {
  /** The types that rows have here, in the order of first use. */
  readonly types: ParamType[] = [];
  /** The places in a struct, by key and then by repeat. */
  readonly members: Map<Key, Shape[]> = new Map();
  /** The places in a list. */
  readonly items: Shape[] = [];
  /** The lists, structs and quantities here, whose classes and units new ones take. */
  readonly models: Param[] = [];
  /** The unit that the header gives to bare numbers, as in `freq (GHz)`. */
  unit?: string;
  /** The number of rows that have this place. */
  count = 0;
  /** The table's column for this place, or -1. */
  column = -1;
  /** That column's name in the header, which may name a hash that has no label. */
  title?: string;

  constructor(readonly parent?: Shape, readonly key: Key = "") {}

  /** Whether some row lacks this place while having the one around it. */
  get isOptional(): boolean {
    return this.count < (this.parent?.count ?? 0);
  }

  /** Whether some row has a scalar here. */
  get isCell(): boolean {
    return this.types.some((type) => type !== "list" && type !== "struct");
  }

  /** The path from the row. */
  get name(): string {
    const { parent, key } = this;
    if (!parent) return "";
    const repeats = parent.members.get(key) ?? [];
    const step = parent.items[key as number] === this
      ? `[${key}]`
      : stepText(key, !parent.parent) +
        (repeats.length > 1 ? `#${repeats.indexOf(this)}` : "");
    const name = parent.name + step;
    return name.includes("0x") ? this.title ?? name : name;
  }

  /** The path of this place in the row at `row`. */
  pathIn(row: string): string {
    const { name } = this;
    return row + (/^(\[|$)/.test(name) ? name : `.${name}`);
  }

  /** The places of the scalars here and below. */
  cells(found: Shape[] = []): Shape[] {
    if (this.isCell) found.push(this);
    for (const shape of this.items) shape.cells(found);
    for (const shape of [...this.members.values()].flat()) shape.cells(found);
    return found;
  }

  /** The place of a key's n-th repeat, which is made if it is the next. */
  member(key: Key, repeat: number): Shape {
    let repeats = this.members.get(key);
    if (!repeats) this.members.set(key, repeats = []);
    return repeats[repeat] ??= new Shape(this, key);
  }

  /** The place of each child of a node that is here. */
  shapesIn(node: Param): Shape[] {
    if (!isContainer(node)) return [];
    if (node.type === "list") {
      return childrenOf(node).map((_, at) =>
        this.items[at] ??= new Shape(this, at)
      );
    }
    const keys = keysOf(node);
    const last = this.#last;
    const isSame = keys.length === last.keys.length &&
      keys.every((key, at) => key === last.keys[at]);
    if (isSame) return last.shapes;
    const seen = new Map<Key, number>();
    const shapes = keys.map((key) => {
      const repeat = seen.get(key) ?? 0;
      seen.set(key, repeat + 1);
      return this.member(key, repeat);
    });
    this.#last = { keys, shapes };
    return shapes;
  }

  /** Most rows have the keys of the row before. */
  #last: { keys: readonly Key[]; shapes: Shape[] } = { keys: [], shapes: [] };

  /** Calls `visit` for a node that is here, and for everything in it. */
  walk(node: Param, visit: (shape: Shape, node: Param) => void): void {
    visit(this, node);
    if (!isContainer(node)) return;
    this.shapesIn(node).forEach((shape, at) =>
      shape.walk(childrenOf(node)[at], visit)
    );
  }

  /** The repeats of a key. A name also finds its hash, or itself in any case. */
  #named(key: Key): Shape[] | undefined {
    const { members } = this;
    if (typeof key === "number") {
      return members.get(key) ?? members.get(keyInPath(key));
    }
    const name = key.trim().toLowerCase();
    const found = members.get(key) ?? members.get(tryHash(key) ?? key) ??
      members.get(tryHash(name) ?? name);
    if (found) return found;
    this.#folded ??= Map.groupBy(
      members.keys(),
      (other) => keyText(other).trim().toLowerCase(),
    );
    const alike = this.#folded.get(name);
    return alike?.length === 1 ? members.get(alike[0]) : undefined;
  }

  #folded: Map<string, Key[]> | undefined;

  /** The first free place of a scalar that a column's name stands for. */
  find(name: Key): Shape | undefined {
    const isFree = (shape?: Shape) => shape?.isCell && shape.column < 0;
    return this.#named(name)?.find(isFree) ??
      [this.#follow(stepsOf(name))].find(isFree);
  }

  #follow([step, ...rest]: Step[]): Shape | undefined {
    const next = step?.kind === "index"
      ? this.items[step.index]
      : step?.kind === "key"
      ? this.#named(step.key)?.[step.repeat ?? 0]
      : undefined;
    return next && rest.length > 0 ? next.#follow(rest) : next;
  }
}

function stepsOf(name: Key): Step[] {
  try {
    return typeof name === "string" ? parsePath(name) : [];
  } catch (error) {
    if (error instanceof PathError) return [];
    throw error;
  }
}

/** The place of a list's rows, which knows every place in any of them. */
export function shapeOf(rows: readonly Param[]): Shape {
  const top = new Shape();
  const note = (shape: Shape, node: Param): void => {
    shape.count++;
    if (isContainer(node) || node.type === "quantity") shape.models.push(node);
    if (!shape.types.includes(node.type)) shape.types.push(node.type);
  };
  for (const row of rows) top.walk(row, note);
  return top;
}
