import type { Chunk } from "./chunk.ts";
import { ADDRESS_SIZE } from "./format.ts";

const decoder = new TextDecoder("utf-8", { ignoreBOM: true });
const scratch = new Uint8Array(8);
const scratchView = new DataView(scratch.buffer);

/** The inverse of `textBytes`. */
export function textFrom(bytes: Uint8Array, isWide: boolean): string {
  if (!isWide) return decoder.decode(bytes);
  let text = "";
  for (let i = 0; i + 1 < bytes.length; i += 2) {
    text += String.fromCharCode(bytes[i] + bytes[i + 1] * 256);
  }
  return text;
}

/** Reads a stretch of a record, and never past its end. */
export class Cursor {
  readonly bytes: Uint8Array;

  constructor(readonly chunk: Chunk, public at: number, readonly end: number) {
    this.bytes = chunk.data!;
  }

  get isDone(): boolean {
    return this.at === this.end;
  }

  fail(reason: string): never {
    throw this.chunk.reader!.damaged(reason);
  }

  /** Moves past some bytes, and gives where they start. */
  skip(count: number): number {
    if (count > this.end - this.at) this.fail("a record is cut short");
    this.at += count;
    return this.at - count;
  }

  byte(): number {
    return this.bytes[this.skip(1)];
  }

  uint(): number {
    let value = this.byte();
    if (value < 128) return value;
    value -= 128;
    for (let scale = 128; scale < 2 ** 56; scale *= 128) {
      const byte = this.byte();
      value += (byte & 127) * scale;
      if (byte < 128 && value <= Number.MAX_SAFE_INTEGER) return value;
    }
    this.fail("a number is too large");
  }

  /** The next few bytes. Copying them costs less than a view of each record. */
  #copied(count: number): DataView {
    const { bytes } = this;
    const start = this.skip(count);
    for (let i = 0; i < count; i++) scratch[i] = bytes[start + i];
    return scratchView;
  }

  f32(): number {
    return this.#copied(4).getFloat32(0, true);
  }

  f64(): number {
    return this.#copied(8).getFloat64(0, true);
  }

  /** A time in microseconds since 1970. */
  time(): number {
    const time = this.f64();
    return Number.isSafeInteger(time) ? time : this.fail("a time is not whole");
  }

  text(): string {
    const head = this.uint();
    const start = this.skip(Math.floor(head / 2));
    const { bytes, at } = this;
    // Below a dozen bytes, a call to the decoder costs more than this loop.
    if (head <= 24 && head % 2 === 0) {
      let text = "";
      let i = start;
      while (i < at && bytes[i] < 128) text += String.fromCharCode(bytes[i++]);
      if (i === at) return text;
    }
    return textFrom(bytes.subarray(start, at), head % 2 === 1);
  }

  link(): Chunk {
    const start = this.skip(ADDRESS_SIZE);
    const address = this.bytes.subarray(start, this.at).toHex();
    return this.chunk.reader!.chunk(address);
  }
}
