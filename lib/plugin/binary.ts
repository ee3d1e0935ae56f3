import type { CodecContext } from "./codec.ts";
import { limits } from "./limits.ts";

/** The order of the bytes in a number. */
export type ByteOrder = "little" | "big";

/** A type of number that fits a JavaScript `number`. */
export type BinaryType = `${"u" | "i"}${8 | 16 | 32}` | `f${16 | 32 | 64}`;

const TYPES = {
  u8: ["Uint8", 1],
  i8: ["Int8", 1],
  u16: ["Uint16", 2],
  i16: ["Int16", 2],
  u32: ["Uint32", 4],
  i32: ["Int32", 4],
  f16: ["Float16", 2],
  f32: ["Float32", 4],
  f64: ["Float64", 8],
} as const;

const WIDE = { u64: "asUintN", i64: "asIntN" } as const;
const IS_LITTLE = { little: true, big: false };

/** Looks up a name that the type checker may not have seen. */
function pick<T, K extends keyof T & string>(table: T & object, name: K): T[K] {
  if (Object.hasOwn(table, name)) return table[name];
  const hint = Object.hasOwn(WIDE, name) ? ". For 64 bits, call bigint()" : "";
  const names = Object.keys(table).join(", ");
  throw new TypeError(`"${name}" is not one of ${names}${hint}`);
}

const isCount = (n: number) => Number.isSafeInteger(n) && n >= 0;

/** Reads bytes in turn. Reading past the end is an error that has the offset. */
export class BinaryReader {
  /** Where the next read starts. Set it to jump. */
  offset = 0;
  /** The order of the bytes in the numbers that are read next. */
  order: ByteOrder;
  readonly #bytes: Uint8Array;
  readonly #view: DataView;
  readonly #context: Pick<CodecContext, "error">;

  /** Starts at the first byte. */
  constructor(
    bytes: Uint8Array,
    context: Pick<CodecContext, "error">,
    order: ByteOrder = "little",
  ) {
    this.#bytes = bytes;
    this.#view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
    this.#context = context;
    pick(IS_LITTLE, this.order = order);
  }

  /** How many bytes lie past the offset. */
  get remaining(): number {
    return Math.max(0, this.#bytes.length - this.offset);
  }

  #advance(size: number): number {
    const { offset } = this, { length } = this.#bytes;
    if (!isCount(offset) || !isCount(size) || offset + size > length) {
      throw this.#context.error(
        `Cannot read ${size} byte${
          size === 1 ? "" : "s"
        }: the data ends at ${length}`,
        { offset },
      );
    }
    this.offset += size;
    return offset;
  }

  /** Reads a number. */
  number(type: BinaryType): number {
    const [name, size] = pick(TYPES, type);
    const at = this.#advance(size);
    return this.#view[`get${name}`](at, pick(IS_LITTLE, this.order));
  }

  /** Reads a whole number of 64 bits. */
  bigint(type: "u64" | "i64"): bigint {
    const value = this.#view.getBigUint64(
      this.#advance(8),
      pick(IS_LITTLE, this.order),
    );
    return BigInt[pick(WIDE, type)](64, value);
  }

  /** Reads some bytes, as a view and not a copy. */
  bytes(length: number): Uint8Array {
    return this.#bytes.subarray(this.#advance(length), this.offset);
  }
}

/** Writes bytes in turn. A value that does not fit is an error that has the offset. */
export class BinaryWriter {
  /** The order of the bytes in the numbers that are written next. */
  order: ByteOrder;
  #view = new DataView(new ArrayBuffer(256));
  #offset = 0;
  #length = 0;
  readonly #context: Pick<CodecContext, "error">;

  /** Starts with no bytes. */
  constructor(
    context: Pick<CodecContext, "error">,
    order: ByteOrder = "little",
  ) {
    this.#context = context;
    pick(IS_LITTLE, this.order = order);
  }

  /** Where the next write starts. Set it to go back, or past the end to add zeros. */
  get offset(): number {
    return this.#offset;
  }

  set offset(offset: number) {
    this.#advance(0, offset);
  }

  #refuse(what: string): never {
    throw this.#context.error(`Cannot write ${what}`, { offset: this.offset });
  }

  #advance(size: number, offset = this.#offset): number {
    const end = offset + size;
    if (!isCount(offset) || end > limits.fileBytes) {
      this.#refuse(
        `at ${offset}: it is outside the limit of ${
          limits.fileBytes / 2 ** 20
        } MiB`,
      );
    }
    if (end > this.#view.byteLength) {
      const room = Math.min(end * 2, limits.fileBytes);
      this.#view = new DataView(this.#view.buffer.transfer(room));
    }
    this.#length = Math.max(this.#length, this.#offset = end);
    return offset;
  }

  /** Writes a number. A float is rounded to its type. */
  number(type: BinaryType, value: number): void {
    const [name, size] = pick(TYPES, type);
    if (typeof value !== "number") this.#refuse(`a ${typeof value} as ${type}`);
    const least = type[0] === "i" ? -(2 ** (size * 8 - 1)) : 0;
    const rounded = size === 2
      ? Math.f16round(value)
      : size === 4
      ? Math.fround(value)
      : value;
    const fits = type[0] === "f"
      ? Number.isFinite(rounded) === Number.isFinite(value)
      : isCount(value - least) && Number.isInteger(value) &&
        value < least + 2 ** (size * 8);
    if (!fits) this.#refuse(`${value}: it does not fit the type ${type}`);
    const at = this.#advance(size);
    this.#view[`set${name}`](at, value, pick(IS_LITTLE, this.order));
  }

  /** Writes a whole number of 64 bits. */
  bigint(type: "u64" | "i64", value: bigint): void {
    if (
      typeof value !== "bigint" || BigInt[pick(WIDE, type)](64, value) !== value
    ) {
      this.#refuse(`${value}: it does not fit the type ${type}`);
    }
    const at = this.#advance(8);
    this.#view.setBigUint64(at, value, pick(IS_LITTLE, this.order));
  }

  /** Writes some bytes. */
  bytes(bytes: Uint8Array): void {
    if (!(bytes instanceof Uint8Array)) {
      throw new TypeError(
        "bytes() takes a Uint8Array. For text, use a TextEncoder",
      );
    }
    const at = this.#advance(bytes.length);
    new Uint8Array(this.#view.buffer).set(bytes, at);
  }

  /** A copy of all that was written. */
  finish(): Uint8Array {
    return new Uint8Array(this.#view.buffer.slice(0, this.#length));
  }
}
