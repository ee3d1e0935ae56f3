import type {
  Key,
  LazyItems,
  Param,
  ParamType,
  ScalarType,
  Value,
} from "../../lib/plugin/mod.ts";
import { ARRAY, OBJECT } from "./scan.ts";

/** What a long list needs of its `JsonDocument`. */
interface Document {
  kind(at: number): number;
  type(at: number): ParamType;
  value(at: number): Value;
  node(at: number): Param;
  member(at: number, key: string): number;
  slice(first: number, last: number): string;
}

/** The items of a long JSON list. */
export class LongList implements LazyItems {
  constructor(readonly document: Document, readonly positions: Int32Array) {}

  type(at: number): ParamType {
    return this.document.type(at);
  }

  node(at: number): Param {
    return this.document.node(at);
  }

  #text(index: number, count: number): string {
    const { positions } = this;
    return this.document.slice(positions[index], positions[index + count - 1]);
  }

  matches(
    index: number,
    other: this,
    otherIndex: number,
    count: number,
  ): boolean {
    return this.#text(index, count) === other.#text(otherIndex, count);
  }

  column(key: Key): { type: ScalarType; values: Value[] } | undefined {
    if (typeof key !== "string") return undefined;
    const { document, positions } = this;
    const values = new Array<Value>(positions.length);
    let type: ParamType | undefined;
    for (let i = 0; i < values.length; i++) {
      if (document.kind(positions[i]) !== OBJECT) return undefined;
      const at = document.member(positions[i], key);
      if (at < 0 || document.kind(at) <= ARRAY) return undefined;
      if (document.type(at) !== (type ??= document.type(at))) return undefined;
      values[i] = document.value(at);
    }
    return { type: type as ScalarType, values };
  }
}
