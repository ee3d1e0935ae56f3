// A pack holds the records of neighbouring commits, to be compressed together.
// It shortens what no compressor could: the addresses of its own records, values
// that a file's text already spells out, and times that lie close together.
// docs/history-format.md describes the bytes, which only a new version may change.
import { Buffer } from "node:buffer";
import { hash } from "node:crypto";
import { limits, type StoredRecord } from "../../lib/plugin/mod.ts";

/** The most bytes in a pack, both as it is written and as its records. */
export const MAX_BYTES = limits.fileBytes;
/** The most records in a pack. */
export const MAX_RECORDS = 2 ** 17;
/** Text that lies further into a pack than this gives no values. */
const MAX_TEXT = 2 ** 24;

const ESCAPE = 0xfd;
/** What may follow an escape. The last four are followed by a step. */
const [END, SELF, LINK, VALUE, TIME, TEXT] = [0, 1, 2, 3, 4, 5];
/** The first byte of a record of text. */
const BYTES = 2;
/** The tags of the nodes whose values are looked for in text. */
const [INT, F64, STR, NEGATIVE_INT] = [8, 11, 12, 0x88];
const SPELLED =
  /\d{4}-\d\d-\d\d[\d:.+TZ -]{0,30}|-?\d{1,30}(?:\.\d{1,30}(?:[eE][+-]?\d{1,3})?|[eE][+-]?\d{1,3})|(-?\d{5,15})/g;

/** A time, a float or a whole number, as text spells it. */
type Spelled = string | number | bigint;

/** Whether a record is a run of a file's bytes, or of long text. */
export function isText(data: Uint8Array): boolean {
  return data[0] === BYTES;
}

/** Whether a float could be a time in microseconds, from 2005 to 2112. */
function isTime(value: number): boolean {
  return Number.isInteger(value) && value >= 2 ** 50 && value < 2 ** 52;
}

function view(bytes: Uint8Array): Buffer {
  return Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
}

/** Thrown when a pack's bytes are damaged. */
export class MalformedPack extends Error {}

const float = new Uint8Array(8);
const floatView = new DataView(float.buffer);

/** A growing run of bytes. */
class Output {
  bytes = new Uint8Array(256);
  length = 0;

  /** What has been written. */
  get written(): Uint8Array {
    return this.bytes.subarray(0, this.length);
  }

  reserve(count: number): void {
    if (this.length + count <= this.bytes.length) return;
    const grown = new Uint8Array((this.length + count) * 2);
    grown.set(this.bytes);
    this.bytes = grown;
  }

  raw(bytes: Uint8Array): void {
    this.reserve(bytes.length);
    this.bytes.set(bytes, this.length);
    this.length += bytes.length;
  }

  byte(value: number): void {
    this.reserve(1);
    this.bytes[this.length++] = value;
  }

  /** Copies from `at` to the next escape, and gives its place. */
  upToEscape(from: Uint8Array, at: number): number {
    // Stretches are short, so a loop costs less than a search and a view.
    for (let end = at; at === end && at < from.length;) {
      end = Math.min(at + 256, from.length);
      this.reserve(256);
      const { bytes } = this;
      let { length } = this;
      while (at < end && from[at] !== ESCAPE) bytes[length++] = from[at++];
      this.length = length;
    }
    return at;
  }

  f64(value: number): void {
    floatView.setFloat64(0, value, true);
    this.reserve(8);
    for (let i = 0; i < 8; i++) this.bytes[this.length++] = float[i];
  }

  code(code: number, step?: number): void {
    this.byte(ESCAPE);
    this.byte(code);
    if (step !== undefined) this.uint(step < 0 ? -2 * step - 1 : 2 * step);
  }

  uint(value: number): void {
    for (; value > 127; value = Math.floor(value / 128)) {
      this.byte(value & 127 | 128);
    }
    this.byte(value);
  }
}

/** A pack before compression. */
export type Parts = [codes: Uint8Array, text: Uint8Array];

/** Records in order, each after those of the pack that it names. */
export class Pack {
  readonly addresses: string[] = [];
  readonly records: Uint8Array[] = [];
  /** Each address's place in the pack. */
  readonly places = new Map<string, number>();
  /** The bytes in the records. */
  size = 0;
  readonly #codes = new Output();
  readonly #text = new Output();
  /** How much of the text has been searched for values. */
  #searched = 0;
  /** The numbers and times in the text so far. */
  readonly #values: Spelled[] = [];
  /** The last place of each value, for as many as `#indexed`. */
  readonly #valuePlaces = new Map<Spelled, number>();
  #indexed = 0;
  #lastLink = 0;
  #lastValue = 0;
  #lastTime = 0;

  /** The pack as it is written. Text stands apart, where it compresses better. */
  get parts(): Parts {
    return [this.#codes.written, this.#text.written];
  }

  #keep(address: string, data: Uint8Array): void {
    this.places.set(address, this.addresses.push(address) - 1);
    this.records.push(data);
    this.size += data.length;
  }

  /** Finds the values in the text that came since the last other record. */
  #search(): void {
    const end = Math.min(this.#text.length, MAX_TEXT);
    if (end === this.#searched) return;
    const all = view(this.#text.bytes).toString("latin1", this.#searched, end);
    for (const [text, whole] of all.matchAll(SPELLED)) {
      const number = whole ? BigInt(whole) : Number(text);
      this.#values.push(Number.isNaN(number) ? text.trimEnd() : number);
    }
    this.#searched = end;
  }

  /** The place of the value of a node that may start at `at`, and the node's size. */
  #valueAt(data: Buffer, at: number): [place: number, size: number] | void {
    const values = this.#values;
    const [value, size] = readValue(data, at) ?? [];
    if (value === undefined || size === undefined) return;
    for (; this.#indexed < values.length; this.#indexed++) {
      this.#valuePlaces.set(values[this.#indexed], this.#indexed);
    }
    const last = this.#valuePlaces.get(value);
    if (last === undefined) return;
    for (let step = 1; step <= 16; step++) {
      const near = this.#lastValue + step;
      if (Object.is(values[near], value)) return [near, size];
    }
    // A map takes 0 and -0 for the same key.
    if (Object.is(values[last], value)) return [last, size];
  }

  /** Adds a record at the end. */
  add({ address, data, links }: StoredRecord): void {
    const out = this.#codes;
    if (isText(data)) {
      this.#keep(address, data);
      this.#text.raw(data.subarray(1));
      return out.code(TEXT, data.length - 1);
    }
    this.#search();
    const bytes = view(data);
    const linksAt = new Map<number, number>();
    for (const link of links) {
      const place = this.places.get(link);
      if (place === undefined) continue;
      const wanted = Uint8Array.fromHex(link);
      for (let at = -1; (at = data.indexOf(wanted[0], at + 1)) >= 0;) {
        if (wanted.every((b, i) => b === data[at + i])) linksAt.set(at, place);
      }
    }
    const hasValues = this.#values.length > 0;
    for (let at = 0; at < data.length;) {
      const byte = data[at];
      const link = linksAt.size > 0 ? linksAt.get(at) : undefined;
      const value = hasValues &&
        (byte === F64 || byte === STR || (byte & 127) === INT) &&
        this.#valueAt(bytes, at);
      if (link !== undefined) {
        out.code(LINK, link - this.#lastLink);
        this.#lastLink = link;
        at += 16;
      } else if (value) {
        out.code(VALUE, value[0] - this.#lastValue);
        this.#lastValue = value[0];
        at += value[1];
      } else if (data[at + 7] === 0x43 && isTime(bytes.readDoubleLE(at))) {
        const time = bytes.readDoubleLE(at);
        out.code(TIME, time - this.#lastTime);
        this.#lastTime = time;
        at += 8;
      } else {
        if (byte === ESCAPE) out.code(SELF);
        else out.byte(byte);
        at++;
      }
    }
    out.code(END);
    this.#keep(address, data);
  }

  /** Reads a pack. Addresses are computed from the bytes, so damage cannot go unnoticed. */
  static read([bytes, text]: Parts): Pack {
    const pack = new Pack();
    // Records are views of one run, since an array for each costs more than its hash.
    const out = new Output();
    out.reserve(bytes.length + text.length);
    const fail = (): never => {
      throw new MalformedPack();
    };
    let at = 0;
    const step = (): number => {
      let rest = 0;
      for (let scale = 1; scale < 2 ** 56; scale *= 128) {
        const byte = bytes[at++] ?? fail();
        rest += (byte & 127) * scale;
        if (byte < 128) return rest % 2 ? -(rest + 1) / 2 : rest / 2;
      }
      return fail();
    };
    while (at < bytes.length) {
      at = out.upToEscape(bytes, at) + 2;
      const code = bytes[at - 1];
      if (code !== TEXT) pack.#search();
      if (code === SELF) out.byte(ESCAPE);
      else if (code === LINK) {
        const address = pack.addresses[pack.#lastLink += step()] ?? fail();
        out.raw(Uint8Array.fromHex(address));
      } else if (code === VALUE) {
        writeValue(out, pack.#values[pack.#lastValue += step()] ?? fail());
      } else if (code === TIME) out.f64(pack.#lastTime += step());
      else if (code === TEXT && out.length === pack.size) {
        const [start, size] = [pack.#text.length, step()];
        if (size < 0 || start + size > text.length) fail();
        const run = text.subarray(start, start + size);
        pack.#text.raw(run);
        out.byte(BYTES);
        out.raw(run);
      } else if (code !== END) fail();
      if (code === END || code === TEXT) {
        if (pack.records.length === MAX_RECORDS) fail();
        const data = out.bytes.subarray(pack.size, out.length);
        pack.#keep(hash("sha256", data, "hex").slice(0, 32), data);
      }
      if (out.length > MAX_BYTES) fail();
    }
    if (out.length > pack.size || pack.#text.length < text.length) fail();
    pack.#codes.raw(bytes);
    return pack;
  }
}

/** The value and size of a node at `at`, if `writeValue` would give its bytes. */
function readValue(data: Buffer, at: number): [Spelled, number] | undefined {
  const [tag, left] = [data[at], data.length - at];
  if (tag === F64) return left < 9 ? undefined : [data.readDoubleLE(at + 1), 9];
  if (tag === STR) {
    const size = 2 + data[at + 1] / 2;
    if (!Number.isInteger(size) || size > left) return;
    return [data.toString("latin1", at + 2, at + size), size];
  }
  for (let size = 1, sum = 0; size < Math.min(left, 9);) {
    const byte = data[at + size];
    sum += (byte & 127) * 128 ** (size++ - 1);
    if (byte === 0) return;
    if (byte < 128) return [BigInt(tag === INT ? sum : -sum), size];
  }
}

function writeValue(out: Output, value: Spelled): void {
  if (typeof value === "bigint") {
    out.byte(value < 0 ? NEGATIVE_INT : INT);
    return out.uint(Math.abs(Number(value)));
  }
  if (typeof value === "number") {
    out.byte(F64);
    return out.f64(value);
  }
  out.byte(STR);
  out.byte(value.length * 2);
  for (let i = 0; i < value.length; i++) out.byte(value.charCodeAt(i));
}
