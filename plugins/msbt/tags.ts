// A text's UTF-16 bytes, and its spelling in the tree. The arguments of a control
// tag are bytes, so they are spelt in hex, which an edit of the words leaves alone.
import {
  type ByteOrder,
  type Param,
  placeOf,
  ValueError,
} from "../../lib/plugin/mod.ts";

const OPEN = 0x0e, CLOSE = 0x0f;
/** `{group.type:arguments}`, `{/group.type}`, or `{u+XXXX}` for one unit. */
const TAG = /\{(?:(\d+)\.(\d+):([^{}]*)|\/(\d+)\.(\d+)|u\+([\da-fA-F]{4}))\}/g;
/** What cannot stand for itself: it would look like a tag, or is no character. */
const SPECIAL = new RegExp(
  `(?=${TAG.source})\\{|[\\0\\x0e\\x0f\\p{Surrogate}]`,
  "gu",
);

const escaped = (words: string): string =>
  words.replace(
    SPECIAL,
    (unit) => `{u+${unit.charCodeAt(0).toString(16).padStart(4, "0")}}`,
  );

/** Spells an even number of bytes, which have no terminator. */
export function spell(bytes: Uint8Array, order: ByteOrder): string {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const unit = (at: number) => view.getUint16(at, order === "little");
  let text = "", words = "";
  for (let at = 0; at < bytes.length;) {
    const code = unit(at);
    const size = code === CLOSE
      ? 6
      : code === OPEN && at + 8 <= bytes.length
      ? 8 + unit(at + 6)
      : 0;
    if (size === 0 || size % 2 || at + size > bytes.length) {
      words += String.fromCharCode(code);
      at += 2;
      continue;
    }
    const name = `${unit(at + 2)}.${unit(at + 4)}`;
    const hex = bytes.subarray(at + 8, at + size).toHex();
    text += escaped(words) +
      (code === OPEN ? `{${name}:${hex}}` : `{/${name}}`);
    words = "";
    at += size;
  }
  return text + escaped(words);
}

/** The UTF-16 of some text, unit for unit. */
export function utf16(text: string, order: ByteOrder): Uint8Array {
  const view = new DataView(new ArrayBuffer(text.length * 2));
  for (let at = 0; at < text.length; at++) {
    view.setUint16(at * 2, text.charCodeAt(at), order === "little");
  }
  return new Uint8Array(view.buffer);
}

/** The units that a text node spells, with no terminator. */
export function unitsOf(node: Param, order: ByteOrder): string {
  return String(node).replace(TAG, (tag, ...parts: (string | undefined)[]) => {
    const [group, type, hex = "", closedGroup, closedType, unit] = parts;
    if (unit) return String.fromCharCode(parseInt(unit, 16));
    const head = group
      ? [OPEN, +group, +type!, hex.length / 2]
      : [CLOSE, +closedGroup!, +closedType!];
    if (head.some((n) => n > 0xffff) || !/^([\da-f]{4})*$/i.test(hex)) {
      throw new ValueError(
        `Cannot write the tag ${tag} in ${node.path}: expected numbers up to ` +
          "65535, and hex digits in fours. For a plain brace, write {u+007b}",
        placeOf(node),
      );
    }
    const view = new DataView(Uint8Array.fromHex(hex).buffer);
    let units = String.fromCharCode(...head);
    for (let at = 0; at < view.byteLength; at += 2) {
      units += String.fromCharCode(view.getUint16(at, order === "little"));
    }
    return units;
  });
}
