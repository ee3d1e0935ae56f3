import type {
  Key,
  LazyItems,
  Param,
  ParamType,
  ScalarType,
  Value,
} from "../../lib/plugin/basics.ts";
import type { PrcFile, Shape } from "./file.ts";
import { LIST, sameBytes, STRUCT, TYPES } from "./layout.ts";

/** The items of a long list in a prc file. */
export class LongList implements LazyItems {
  readonly positions: Int32Array;
  /** For each other file, whether its hash table and ref area are the same. */
  readonly #sharesTables = new WeakMap<PrcFile, boolean>();

  constructor(readonly file: PrcFile, at: number) {
    const positions = this.positions = new Int32Array(file.u32(at + 1));
    for (let i = 0; i < positions.length; i++) {
      positions[i] = at + file.u32(at + 5 + i * 4);
    }
  }

  type(at: number): ParamType {
    const tag = this.file.bytes[at];
    return tag === STRUCT ? "struct" : tag === LIST ? "list" : TYPES[tag];
  }

  node(at: number): Param {
    return this.file.node(at);
  }

  /** Whether the same bytes mean the same in another file. */
  #readsLike(other: PrcFile): boolean {
    const { view, rootStart } = this.file;
    let isSame = this.#sharesTables.get(other);
    if (isSame === undefined) {
      isSame = rootStart === other.rootStart &&
        sameBytes(view, 0, other.view, 0, rootStart);
      this.#sharesTables.set(other, isSame);
    }
    return isSame;
  }

  /** Where no two nodes share a byte, each item ends before the next one starts. */
  matches(
    index: number,
    other: this,
    otherIndex: number,
    count: number,
  ): boolean {
    const [own, theirs] = [this.positions, other.positions];
    if (!this.file.disjoint || !this.#readsLike(other.file)) return false;
    const start = own[index], shift = theirs[otherIndex] - start;
    // This fails for a run with the list's last item, whose end is not known.
    for (let i = 1; i <= count; i++) {
      if (theirs[otherIndex + i] !== own[index + i] + shift) return false;
    }
    const length = own[index + count] - start;
    return sameBytes(
      this.file.view,
      start,
      other.file.view,
      start + shift,
      length,
    );
  }

  column(key: Key): { type: ScalarType; values: Value[] } | undefined {
    if (typeof key !== "number") return undefined;
    const { file, positions } = this, { bytes } = file;
    const values = new Array<Value>(positions.length);
    let shape: Shape | undefined, offset = 0, tag = 0;
    for (let i = 0; i < values.length; i++) {
      const row = positions[i];
      if (bytes[row] !== STRUCT) return undefined;
      if (shape !== (shape = file.shape(row))) {
        const member = shape.keys.indexOf(key);
        if (member < 0 || member !== shape.keys.lastIndexOf(key)) {
          return undefined;
        }
        offset = shape.offsets[member];
      }
      tag ||= bytes[row + offset];
      if (tag >= LIST || tag !== bytes[row + offset]) return undefined;
      values[i] = file.value(row + offset);
    }
    return { type: TYPES[tag], values };
  }
}
