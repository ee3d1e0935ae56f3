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
    this.order = order;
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
    const [name, size] = TYPES[type];
    const at = this.#advance(size);
    return this.#view[`get${name}`](at, this.order === "little");
  }

  /** Reads a whole number of 64 bits. */
  bigint(type: "u64" | "i64"): bigint {
    const value = this.#view.getBigUint64(
      this.#advance(8),
      this.order === "little",
    );
    return type === "u64" ? value : BigInt.asIntN(64, value);
  }

  /** Reads some bytes, as a view and not a copy. */
  bytes(length: number): Uint8Array {
    return this.#bytes.subarray(this.#advance(length), this.offset);
  }
}

/** Writes bytes in turn. A value that does not fit is an error that has the offset. */
export class BinaryWriter {
  /** Where the next write starts. Set it to go back, or to leave zeros. */
  offset = 0;
  /** The order of the bytes in the numbers that are written next. */
  order: ByteOrder;
  #view = new DataView(new ArrayBuffer(256));
  #length = 0;
  readonly #context: Pick<CodecContext, "error">;

  /** Starts with no bytes. */
  constructor(
    context: Pick<CodecContext, "error">,
    order: ByteOrder = "little",
  ) {
    this.#context = context;
    this.order = order;
  }

  #refuse(what: string): never {
    throw this.#context.error(`Cannot write ${what}`, { offset: this.offset });
  }

  #advance(size: number): number {
    const { offset } = this, end = offset + size;
    if (!isCount(offset) || end > limits.fileBytes) {
      this.#refuse(`outside the limit of ${limits.fileBytes / 2 ** 20} MiB`);
    }
    if (end > this.#view.byteLength) {
      const room = Math.min(end * 2, limits.fileBytes);
      this.#view = new DataView(this.#view.buffer.transfer(room));
    }
    this.#length = Math.max(this.#length, this.offset = end);
    return offset;
  }

  /** Writes a number. A float is rounded to its type. */
  number(type: BinaryType, value: number): void {
    const [name, size] = TYPES[type];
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
    this.#view[`set${name}`](at, value, this.order === "little");
  }

  /** Writes a whole number of 64 bits. */
  bigint(type: "u64" | "i64", value: bigint): void {
    if (BigInt[type === "u64" ? "asUintN" : "asIntN"](64, value) !== value) {
      this.#refuse(`${value}: it does not fit the type ${type}`);
    }
    const at = this.#advance(8);
    this.#view.setBigUint64(at, value, this.order === "little");
  }

  /** Writes some bytes. */
  bytes(bytes: Uint8Array): void {
    const at = this.#advance(bytes.length);
    new Uint8Array(this.#view.buffer).set(bytes, at);
  }

  /** A copy of all that was written. */
  finish(): Uint8Array {
    return new Uint8Array(this.#view.buffer.slice(0, this.#length));
  }
}
