// Zip archives. Parts are decompressed when read, and unchanged ones are copied as they are.
import { crc32, deflateRawSync, inflateRawSync } from "node:zlib";
import { type CodecContext, limits } from "../../lib/plugin/mod.ts";
import type { Zip } from "./mod.ts";
import {
  CENTRAL,
  DEFLATED,
  ENCRYPTED,
  END,
  END_64,
  LOCAL,
  newPart,
  type Part,
  STORED,
  UTF8_NAME,
  writeParts,
} from "./zip_parts.ts";

function readParts(
  bytes: Uint8Array,
  context: CodecContext,
): Map<string, Part> {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const refuse = (why: string) =>
    context.error(`Cannot unzip the file: ${why}`);
  const damaged = () => refuse("it is cut short or damaged");
  function number(at: number, size: 2 | 4 | 8): number {
    if (at < 0 || at + size > bytes.length) throw damaged();
    if (size === 8) return Number(view.getBigUint64(at, true));
    return size === 2 ? view.getUint16(at, true) : view.getUint32(at, true);
  }
  if (bytes[0] !== 0x50 || bytes[1] !== 0x4b) {
    throw refuse("it is not a zip archive");
  }
  let end = bytes.length - 22;
  while (number(end, 4) !== END) end--;
  let [count, at] = [number(end + 10, 2), number(end + 16, 4)];
  if (end >= 20 && number(end - 20, 4) === END_64) {
    const record = number(end - 12, 8);
    [count, at] = [number(record + 32, 8), number(record + 48, 8)];
  }
  const parts = new Map<string, Part>();
  for (let total = 0; count > 0; count--) {
    if (number(at, 4) !== CENTRAL) throw damaged();
    const extras = at + 46 + number(at + 28, 2);
    const comment = extras + number(at + 30, 2);
    let wide = extras;
    while (wide < comment && number(wide, 2) !== 1) {
      wide += 4 + number(wide + 2, 2);
    }
    wide -= 4;
    // A field of 0xffffffff has its value in the zip64 extra field.
    const [size, length, local] = [24, 20, 42].map((field) =>
      number(at + field, 4)
    )
      .map((value) => value === 0xffff_ffff ? number(wide += 8, 8) : value);
    if ((total += Math.max(size, length)) > limits.fileBytes) {
      throw refuse(
        `unpacked, it is past the limit of ${limits.fileBytes / 2 ** 20} MiB`,
      );
    }
    const start = local + 30 + number(local + 26, 2) + number(local + 28, 2);
    if (number(local, 4) !== LOCAL || start + length > bytes.length) {
      throw damaged();
    }
    const name = bytes.subarray(at + 46, extras);
    const [text, flags] = [new TextDecoder().decode(name), number(at + 8, 2)];
    if (flags & ENCRYPTED) {
      throw refuse("it has a password. Save a copy without one");
    }
    if (parts.has(text)) throw refuse(`it has two parts named ${text}`);
    parts.set(text, {
      name,
      flags: flags & UTF8_NAME,
      method: number(at + 10, 2),
      time: number(at + 12, 4),
      crc: number(at + 16, 4),
      size,
      packed: bytes.subarray(start, start + length),
    });
    at = comment + number(at + 32, 2);
  }
  return parts;
}

/** Reads an archive's list of parts. */
export function open(
  bytes: Uint8Array | undefined,
  context: CodecContext,
): Zip {
  const parts = bytes ? readParts(bytes, context) : new Map<string, Part>();
  return {
    names: [...parts.keys()],
    read(name) {
      const refuse = (why: string) =>
        context.error(`Cannot unzip ${name}: ${why}`);
      const part = parts.get(name);
      if (!part) throw refuse("the file has no such part");
      let content = part.packed;
      if (part.method === DEFLATED) {
        try {
          content = inflateRawSync(content, { maxOutputLength: part.size + 1 });
        } catch {
          throw refuse("it is damaged, or larger than it says");
        }
      } else if (part.method !== STORED) {
        throw refuse("it is packed by another method than deflate");
      }
      if (content.length === part.size && crc32(content) === part.crc) {
        return content;
      }
      throw refuse("it is damaged");
    },
    write(changes) {
      if (bytes && changes.size === 0) return bytes.slice();
      const next = new Map(parts);
      for (const [name, content] of changes) {
        if (!content) {
          next.delete(name);
          continue;
        }
        const method = parts.get(name)?.method ?? DEFLATED;
        next.set(name, {
          ...newPart(name),
          ...parts.get(name),
          method,
          crc: crc32(content),
          size: content.length,
          packed: method === STORED
            ? content
            : deflateRawSync(content, { level: 4 }),
        });
      }
      const size = next.values().reduce((sum, part) => sum + part.size, 0);
      if (next.size >= 0xffff || size > limits.fileBytes) {
        throw context.error(
          `Cannot zip the file: it is past the limit of 65534 parts or ${
            limits.fileBytes / 2 ** 20
          } MiB`,
        );
      }
      return writeParts([...next.values()]);
    },
  };
}
