// A large table is read without opening its rows, since a node for each cell
// would take several times the memory of both files.
import {
  childrenOf,
  isExpanded,
  keysOf,
  positionInOrigin,
  sparseOf,
} from "../tree/internal.ts";
import {
  countNode,
  type Members,
  Origin,
  Param,
  type ParamContainer,
  type ScalarType,
  type Value,
} from "../tree/mod.ts";

/** A list's items, only to be read. Those of a long list are made outside the tree. */
export function* itemsOf(list: ParamContainer): Generator<Param, void> {
  const sparse = sparseOf(list);
  if (!sparse) return yield* childrenOf(list);
  for (let at = 0; at < sparse.length; at++) yield sparse.peek(at);
}

/** A container's children, only to be read. Those of an unopened one are made outside the tree. */
export function membersOf(node: ParamContainer): Members {
  // A class checks its fields when it is opened.
  return isExpanded(node) || node.className !== undefined
    ? { nodes: childrenOf(node), keys: keysOf(node) }
    : Origin.of(node)!.expand(positionInOrigin(node));
}

/** The scalars that the rows of a list have in one place, held as bare values. */
export class Column {
  /** By row, a value, or the node itself if a value is not enough to make it again. */
  readonly #values: (Value | Param)[] = [];
  /** By row, the type, where it is not that of the first value. */
  readonly #types: ScalarType[] = [];
  /** By row, the number that an untyped origin needs to read the cell again. */
  readonly #positions: number[] = [];
  #type: ScalarType | undefined;
  #origin: Origin | undefined;

  set(row: number, node: Param): void {
    countNode();
    const origin = Origin.of(node);
    this.#origin ??= origin;
    if (node.parent || origin !== this.#origin || Origin.isEdited(node)) {
      this.#values[row] = node;
      return;
    }
    const type = node.type as ScalarType;
    this.#values[row] = node.value;
    if (type !== (this.#type ??= type)) this.#types[row] = type;
    if (origin!.readAs) this.#positions[row] = positionInOrigin(node);
  }

  /** A row's scalar, only to be read. It may be outside the tree, and so have no path. */
  get(row: number): Param | undefined {
    const value = row < 0 ? undefined : this.#values[row];
    if (value === undefined || value instanceof Param) return value;
    return this.#origin!.scalar(
      this.#positions[row] ?? 0,
      this.#types[row] ?? this.#type,
      value,
    );
  }

  /** Every scalar, in the order of the rows. */
  *all(): Generator<Param, void> {
    for (let row = 0; row < this.#values.length; row++) {
      const node = this.get(row);
      if (node) yield node;
    }
  }

  /** Forgets the scalars of the rows above one. */
  dropAbove(row: number): void {
    this.#values.fill(undefined!, 0, row);
  }
}
