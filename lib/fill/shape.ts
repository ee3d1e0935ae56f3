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
export class Slot {
  /** The types that rows have here, in the order of first use. */
  readonly types: ParamType[] = [];
  /** The places in a struct, by key and then by repeat. */
  readonly members: Map<Key, Slot[]> = new Map();
  /** The places in a list. */
  readonly items: Slot[] = [];
  /** The number of rows that have this place. */
  count = 0;
  /** The table's column for this place, or -1. */
  column = -1;

  constructor(readonly parent?: Slot, readonly key: Key = "") {}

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
    if (parent.items[key as number] === this) return `${parent.name}[${key}]`;
    const repeats = parent.members.get(key)!;
    return parent.name + stepText(key, !parent.parent) +
      (repeats.length > 1 ? `#${repeats.indexOf(this)}` : "");
  }

  /** The places of the scalars here and below. */
  cells(found: Slot[] = []): Slot[] {
    if (this.isCell) found.push(this);
    for (const slot of this.items) slot.cells(found);
    for (const slot of [...this.members.values()].flat()) slot.cells(found);
    return found;
  }

  /** The place of a key's n-th repeat, which is made if it is the next. */
  member(key: Key, repeat: number): Slot {
    let repeats = this.members.get(key);
    if (!repeats) this.members.set(key, repeats = []);
    return repeats[repeat] ??= new Slot(this, key);
  }

  /** The place of each child of a node that is here. */
  shapesIn(node: Param): Slot[] {
    if (!isContainer(node)) return [];
    if (node.type === "list") {
      return childrenOf(node).map((_, at) =>
        this.items[at] ??= new Slot(this, at)
      );
    }
    const keys = keysOf(node);
    const last = this.#last;
    const isSame = keys.length === last.keys.length &&
      keys.every((key, at) => key === last.keys[at]);
    if (isSame) return last.slots;
    const seen = new Map<Key, number>();
    const slots = keys.map((key) => {
      const repeat = seen.get(key) ?? 0;
      seen.set(key, repeat + 1);
      return this.member(key, repeat);
    });
    this.#last = { keys, slots };
    return slots;
  }

  /** Most rows have the keys of the row before. */
  #last: { keys: readonly Key[]; slots: Slot[] } = { keys: [], slots: [] };

  /** Calls `visit` for a node that is here, and for everything in it. */
  walk(node: Param, visit: (slot: Slot, node: Param) => void): void {
    visit(this, node);
    if (!isContainer(node)) return;
    this.shapesIn(node).forEach((slot, at) =>
      slot.walk(childrenOf(node)[at], visit)
    );
  }

  /** The repeats of a key. A name also finds its hash, or itself in any case. */
  #named(key: Key): Slot[] | undefined {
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
  find(name: Key): Slot | undefined {
    const isFree = (slot?: Slot) => slot?.isCell && slot.column < 0;
    return this.#named(name)?.find(isFree) ??
      [this.#follow(stepsOf(name))].find(isFree);
  }

  #follow([step, ...rest]: Step[]): Slot | undefined {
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
export function shapeOf(rows: readonly Param[]): Slot {
  const shape = new Slot();
  const note = (slot: Slot, node: Param): void => {
    slot.count++;
    if (!slot.types.includes(node.type)) slot.types.push(node.type);
  };
  for (const row of rows) shape.walk(row, note);
  return shape;
}
