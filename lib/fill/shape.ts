import { childrenOf, keysOf } from "../tree/internal.ts";
import {
  countNode,
  isContainer,
  type Key,
  keyInPath,
  keyText,
  type Param,
  type ParamContainer,
  type ParamType,
  parsePath,
  PathError,
  type Step,
  stepText,
  tryHash,
} from "../tree/mod.ts";
import { Column, itemsOf, membersOf } from "./column.ts";

/** A place inside the rows of a list, such as `offset.x`, and what the rows hold there. */
export class Shape {
  /** The types that rows have here, in the order of first use. */
  readonly types: ParamType[] = [];
  /** The places in a struct, by key and then by repeat. */
  readonly members: Map<Key, Shape[]> = new Map();
  /** The places in a list. */
  readonly items: Shape[] = [];
  /** The lists, structs and quantities here, whose classes and units new ones take. */
  readonly models: Param[] = [];
  /** The scalars that rows have here. */
  readonly scalars: Column = new Column();
  /** The unit that the header gives to bare numbers, as in `freq (GHz)`. */
  unit?: string;
  /** The number of rows that have this place. */
  count = 0;
  /** The table's column for this place, or -1. */
  column = -1;
  /** That column's name in the header, which may name a hash that has no label. */
  title?: string;

  constructor(readonly parent?: Shape, readonly key: Key = "") {
    // A place takes as much memory as several nodes.
    for (let count = 0; count < 4; count++) countNode();
  }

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

  /** The node here in a row that has one. It opens what lies on the way. */
  nodeIn(row: Param): Param {
    const { parent } = this;
    if (!parent) return row;
    const node = parent.nodeIn(row) as ParamContainer;
    return childrenOf(node)[parent.shapesIn(node).indexOf(this)];
  }

  /** The places of the scalars here and below. */
  cells(found: Shape[] = []): Shape[] {
    if (this.isCell) found.push(this);
    for (const shape of this.items) shape.cells(found);
    for (const shape of [...this.members.values()].flat()) shape.cells(found);
    return found;
  }

  /** The place of a key's n-th repeat, which is made if it is new. */
  member(key: Key, repeat: number): Shape {
    let repeats = this.members.get(key);
    if (!repeats) this.members.set(key, repeats = []);
    return repeats[repeat] ??= new Shape(this, key);
  }

  /** The place of each child of a container that is here. A list may have fewer. */
  shapesIn(node: ParamContainer): Shape[] {
    return node.type === "list" ? this.items : this.shapesOf(keysOf(node));
  }

  /** The place of each key of a struct that is here. */
  shapesOf(keys: readonly Key[]): Shape[] {
    const last = this.#last;
    const isSame = keys === last.keys || (keys.length === last.keys.length &&
      keys.every((key, at) => key === last.keys[at]));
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

  /** Takes in the node that a row has here, and everything in it. */
  add(row: number, node: Param): void {
    const { type } = node;
    this.count++;
    const isFirst = !this.types.includes(type);
    if (isFirst) this.types.push(type);
    if (!isContainer(node)) {
      if (type === "quantity") this.models.push(node);
      return this.scalars.set(row, node);
    }
    // New containers take a class only if the first of their type has one.
    this.#hasClass ||= node.className !== undefined;
    if (isFirst || this.#hasClass) this.models.push(node);
    const { nodes, keys = [] } = membersOf(node);
    const shapes = type === "list" ? this.items : this.shapesOf(keys);
    for (let at = 0; at < nodes.length; at++) {
      (shapes[at] ??= new Shape(this, at)).add(row, nodes[at]);
    }
  }

  #hasClass = false;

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

  /** The first place of a scalar that has this name and no column yet. */
  find(name: Key): Shape | undefined {
    const isFree = (shape?: Shape) => shape?.isCell && shape.column < 0;
    const repeats = this.#named(name);
    if (repeats) {
      const [first] = repeats;
      while (first.#taken < repeats.length && !isFree(repeats[first.#taken])) {
        first.#taken++;
      }
      if (first.#taken < repeats.length) return repeats[first.#taken];
    }
    return [this.#follow(stepsOf(name))].find(isFree);
  }

  /** In the first of a key's repeats, how many of them are known not to be free. */
  #taken = 0;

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

/** The shape of a list's rows, with every place that any of them has. */
export function shapeOf(list: ParamContainer): Shape {
  const top = new Shape();
  itemsOf(list).forEach((node, row) => top.add(row, node));
  return top;
}
