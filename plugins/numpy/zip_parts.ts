// The layout of a zip archive. This file does not import node:zlib, which is slow to load.

/** One file in an archive. */
export interface Part {
  name: Uint8Array;
  flags: number;
  method: number;
  time: number;
  crc: number;
  size: number;
  packed: Uint8Array;
}

export const [LOCAL, CENTRAL, END, END_64] = [
  0x4034b50,
  0x2014b50,
  0x6054b50,
  0x7064b50,
];
export const [STORED, DEFLATED] = [0, 8];
export const [ENCRYPTED, UTF8_NAME] = [1, 0x800];
/** 1 January 1980, so that the same tree always gives the same bytes. */
const FIRST_DAY = 0x21_0000;

/** A part's name, and what a new part has beside its content. */
export const newPart = (name: string) => ({
  name: new TextEncoder().encode(name),
  flags: UTF8_NAME,
  time: FIRST_DAY,
});

/** An archive of some parts. */
export function writeParts(parts: Part[]): Uint8Array {
  const sum = (size: (part: Part) => number) =>
    parts.reduce((total, part) => total + size(part), 0);
  const directory = sum(({ name, packed }) => 30 + name.length + packed.length);
  const end = directory + sum(({ name }) => 46 + name.length);
  const bytes = new Uint8Array(end + 22);
  const view = new DataView(bytes.buffer);
  const put = (at: number, ...words: number[]) =>
    words.forEach((word, i) => view.setUint32(at + 4 * i, word, true));
  let [local, central] = [0, directory];
  for (const { name, flags, method, time, crc, size, packed } of parts) {
    const fields = [
      flags | method << 16,
      time,
      crc,
      packed.length,
      size,
      name.length,
    ];
    put(local, LOCAL, 20);
    put(local + 6, ...fields);
    bytes.set(name, local + 30);
    bytes.set(packed, local + 30 + name.length);
    put(central, CENTRAL, 20 | 20 << 16, ...fields);
    put(central + 42, local);
    bytes.set(name, central + 46);
    local += 30 + name.length + packed.length;
    central += 46 + name.length;
  }
  put(end, END, 0, parts.length * 0x10001, end - directory, directory);
  return bytes;
}

const CRC_TABLE = new Int32Array(256).map((_, crc) => {
  for (let i = 0; i < 8; i++) crc = crc >>> 1 ^ (crc & 1 ? 0xedb88320 : 0);
  return crc;
});

function crc32(bytes: Uint8Array): number {
  let crc = -1;
  for (let at = 0; at < bytes.length; at++) {
    crc = crc >>> 8 ^ CRC_TABLE[(crc ^ bytes[at]) & 255];
  }
  return ~crc >>> 0;
}

/** An archive of files that are not compressed. */
export function writeStored(files: Map<string, Uint8Array>): Uint8Array {
  return writeParts([...files].map(([name, content]) => ({
    ...newPart(name),
    method: STORED,
    crc: crc32(content),
    size: content.length,
    packed: content,
  })));
}
