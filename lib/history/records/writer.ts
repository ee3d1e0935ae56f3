import { utf16 } from "../../text/encode.ts";
import { Chunk, type Mention } from "./chunk.ts";
import { ADDRESS_SIZE } from "./format.ts";

const encoder = new TextEncoder();

/** Text as UTF-8, or as UTF-16 if it has half of a surrogate pair. */
export function textBytes(text: string): [bytes: Uint8Array, isWide: boolean] {
  if (text.isWellFormed()) return [encoder.encode(text), false];
  return [utf16(text, true), true];
}

/** Written bytes with what they name, which can be written again elsewhere. */
export interface Piece {
  bytes: Uint8Array;
  mentions: readonly Mention[];
}

/** A growing buffer, from whose end records are cut. */
export class Writer {
  bytes: Uint8Array;
  length = 0;
  readonly mentions: Mention[] = [];
  /** The weight of the nodes written since this was last set. */
  weight = 0;
  /** The most levels in any of those nodes. */
  height = 0;
  /** The bytes in the records that have been cut. */
  cutBytes = 0;
  #view: DataView;

  constructor(room = 8192) {
    this.bytes = new Uint8Array(room);
    this.#view = new DataView(this.bytes.buffer);
  }

  #reserve(count: number): void {
    if (this.length + count <= this.bytes.length) return;
    const grown = new Uint8Array((this.length + count) * 2);
    grown.set(this.bytes);
    this.bytes = grown;
    this.#view = new DataView(grown.buffer);
  }

  byte(value: number): void {
    this.#reserve(1);
    this.bytes[this.length++] = value;
  }

  /** A whole number up to 2^53, seven bits to a byte, lowest first. */
  uint(value: number): void {
    this.#reserve(8);
    for (; value > 127; value = Math.floor(value / 128)) {
      this.bytes[this.length++] = (value & 127) | 128;
    }
    this.bytes[this.length++] = value;
  }

  f32(value: number): void {
    this.#reserve(4);
    this.#view.setFloat32(this.length, value, true);
    this.length += 4;
  }

  f64(value: number): void {
    this.#reserve(8);
    this.#view.setFloat64(this.length, value, true);
    this.length += 8;
  }

  raw(bytes: Uint8Array): void {
    this.#reserve(bytes.length);
    this.bytes.set(bytes, this.length);
    this.length += bytes.length;
  }

  text(text: string): void {
    if (text.length < 64 && this.#ascii(text)) return;
    const [bytes, isWide] = textBytes(text);
    this.uint(bytes.length * 2 + Number(isWide));
    this.raw(bytes);
  }

  #ascii(text: string): boolean {
    this.#reserve(64);
    const { bytes, length } = this;
    for (let i = 0; i < text.length; i++) {
      const code = text.charCodeAt(i);
      if (code > 127) return false;
      bytes[length + 1 + i] = code;
    }
    bytes[length] = text.length * 2;
    this.length += text.length + 1;
    return true;
  }

  link(chunk: Chunk): void {
    this.#reserve(ADDRESS_SIZE);
    const { address } = chunk;
    for (let i = 0; i < address.length; i += 2) {
      this.bytes[this.length++] = digit(address, i) * 16 +
        digit(address, i + 1);
    }
    this.mentions.push(chunk);
  }

  /** A copy of what was written from a byte and a mention onwards. */
  since(start: number, firstMention: number): Piece {
    return {
      bytes: this.bytes.slice(start, this.length),
      mentions: this.mentions.slice(firstMention),
    };
  }

  piece({ bytes, mentions }: Piece): void {
    this.raw(bytes);
    for (const mention of mentions) this.mentions.push(mention);
  }

  /** Moves what was written since then into a record of its own. */
  cut(kind: number, start: number, firstMention: number): Chunk {
    const data = new Uint8Array(this.length - start + 1);
    data[0] = kind;
    data.set(this.bytes.subarray(start, this.length), 1);
    this.length = start;
    this.cutBytes += data.length;
    return Chunk.of(data, this.mentions.splice(firstMention));
  }
}

function digit(hex: string, at: number): number {
  const code = hex.charCodeAt(at);
  return code > 57 ? code - 87 : code - 48;
}
