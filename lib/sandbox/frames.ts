// The guest has no way out but its standard streams, so its requests travel in
// frames among whatever the script prints:
//
//     MARK, head length (u32), body length (u32), head (JSON), body, MARK
import { ParamError, type Place } from "../tree/mod.ts";

/** Cannot occur in UTF-8 text. Shows the start of a frame, and that it is whole. */
const MARK = [0xff, 0x70, 0x6b, 0xfe];
const MAX_HEAD = 2 ** 20;

/** The bytes before a frame's head. */
export const PREFIX = 12;

/** A request or a reply. From the guest, every part of it is untrusted. */
export interface Frame {
  head: Record<string, unknown>;
  body?: Uint8Array;
}

/** The script failed, passed a limit, or was stopped. */
export class ScriptError extends ParamError {
  /**
   * Why the run ended: the `script` threw or exited with an error, it lacked a
   * `permission`, its mod's own `rules` refused what it saved, it passed a
   * `limit`, or there was a warning under `strict`.
   */
  readonly code: "script" | "permission" | "rules" | "limit" | "strict";

  /** Makes an error whose message is `reason` with the place in front. */
  constructor(
    reason: string,
    place: Place & { code?: ScriptError["code"] } = {},
    options?: ErrorOptions,
  ) {
    super(reason, place, options);
    this.code = place.code ?? "script";
  }
}

/** A frame as bytes. */
export function pack({ head, body = new Uint8Array() }: Frame): Uint8Array {
  const json = new TextEncoder().encode(JSON.stringify(head));
  const bytes = new Uint8Array(PREFIX + json.length + body.length + 4);
  const view = new DataView(bytes.buffer);
  bytes.set(MARK);
  view.setUint32(4, json.length);
  view.setUint32(8, body.length);
  bytes.set(json, PREFIX);
  bytes.set(body, PREFIX + json.length);
  bytes.set(MARK, bytes.length - 4);
  return bytes;
}

function lengths(prefix: Uint8Array): [head: number, body: number] {
  const view = new DataView(prefix.buffer, prefix.byteOffset);
  return [view.getUint32(4), view.getUint32(8)];
}

/** An array for the whole frame that starts with `prefix`, with that copied in. */
export function roomFor(prefix: Uint8Array): Uint8Array {
  const [head, body] = lengths(prefix);
  const room = new Uint8Array(PREFIX + head + body + 4);
  room.set(prefix);
  return room;
}

/** The error for a frame that is not a valid request. */
export function garbled(): ScriptError {
  return new ScriptError("Cannot understand what the script sent to paramkit");
}

/** Reads a whole frame. */
export function unpack(bytes: Uint8Array): Required<Frame> {
  const end = PREFIX + lengths(bytes)[0];
  if (MARK.some((byte, at) => bytes.at(at - 4) !== byte)) throw garbled();
  try {
    const text = new TextDecoder().decode(bytes.subarray(PREFIX, end));
    return { head: { ...JSON.parse(text) }, body: bytes.subarray(end, -4) };
  } catch {
    throw garbled();
  }
}

/** Splits the guest's output into frames and the bytes between them. */
export class Splitter {
  /** What may be the start of a frame. */
  #held = new Uint8Array();
  #frame: Uint8Array | undefined;
  #filled = 0;

  /** `checkBody` throws if a body is too long, before room is made for it. */
  constructor(readonly checkBody: (length: number) => void) {}

  /** Whether the output so far ends inside a frame. */
  get isCut(): boolean {
    return this.#frame !== undefined || this.#held.length >= MARK.length;
  }

  *push(chunk: Uint8Array): Generator<Required<Frame> | Uint8Array> {
    if (this.#held.length > 0) {
      const joined = new Uint8Array(this.#held.length + chunk.length);
      joined.set(this.#held);
      joined.set(chunk, this.#held.length);
      [chunk, this.#held] = [joined, new Uint8Array()];
    }
    while (chunk.length > 0) {
      if (this.#frame) {
        const frame = this.#frame;
        const part = chunk.subarray(0, frame.length - this.#filled);
        frame.set(part, this.#filled);
        this.#filled += part.length;
        chunk = chunk.subarray(part.length);
        if (this.#filled < frame.length) return;
        this.#frame = undefined;
        yield unpack(frame);
        continue;
      }
      const start = findMark(chunk);
      if (start > 0) yield chunk.subarray(0, start);
      chunk = chunk.subarray(start);
      if (chunk.length < PREFIX) {
        this.#held = chunk.slice();
        return;
      }
      const [head, body] = lengths(chunk);
      if (head > MAX_HEAD) throw garbled();
      this.checkBody(body);
      this.#frame = roomFor(chunk.subarray(0, PREFIX));
      this.#filled = 0;
    }
  }
}

/** The offset of the first mark, even a partial one at the end, or else the length. */
function findMark(bytes: Uint8Array): number {
  for (let at = -1; (at = bytes.indexOf(MARK[0], at + 1)) >= 0;) {
    if (MARK.every((byte, i) => (bytes[at + i] ?? byte) === byte)) return at;
  }
  return bytes.length;
}
