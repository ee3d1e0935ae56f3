import { ValueError } from "../errors.ts";

/** A two-way table between hashes and their names. */
export interface Labels {
  /** The name of a hash, if the table has one. */
  labelOf(hash: number): string | undefined;
  /** The hash of a name, if the table has one. */
  hashOf(label: string): number | undefined;
}

/** The first number that is too large to be a hash. */
export const HASH_END = 2 ** 40;

const CACHE_SIZE = 65_536;
const HEX = /^0x[0-9a-fA-F]+$/;

const CRC_TABLE = new Int32Array(256).map((_, byte) => {
  for (let bit = 0; bit < 8; bit++) {
    byte = byte & 1 ? 0xedb88320 ^ (byte >>> 1) : byte >>> 1;
  }
  return byte;
});

const encoder = new TextEncoder();
const cache = new Map<string, number>();
/** The names lately used in a path, as a key to look up or as a value, by hash. */
const typedNames = new Map<number, string>();
const notedNames = new Set<string>();
let findLabels: (() => Labels | undefined) | undefined;
let labels: Labels | undefined;

/**
 * Hashes a name as the game does: its UTF-8 length above its CRC-32, with A to
 * Z lowered first. Labels are not consulted.
 *
 * @example
 * ```ts
 * import { hash40 } from "@paramkit/core";
 * import assert from "node:assert/strict";
 *
 * assert.equal(hash40("dummy"), 0x054ff4f23f);
 * ```
 */
export function hash40(text: string): number {
  if (typeof text !== "string") throw notText(text);
  // node:zlib has crc32, but importing it doubles the start-up time.
  const bytes = encoder.encode(text);
  let crc = -1;
  for (let i = 0; i < bytes.length; i++) {
    const byte = bytes[i] >= 65 && bytes[i] <= 90 ? bytes[i] + 32 : bytes[i];
    crc = CRC_TABLE[(crc ^ byte) & 255] ^ (crc >>> 8);
  }
  return (bytes.length & 255) * 2 ** 32 + (~crc >>> 0);
}

/** Says where labels come from. `find` is called once, on first need. */
export function setLabels(find: () => Labels | undefined): void {
  findLabels = find;
  labels = undefined;
  cache.clear();
  forgetNames();
}

/** Lets messages print a name's hash as that name. The table has a bounded size. */
export function noteTypedName(name: string, hash?: number): void {
  if (notedNames.has(name)) return;
  if (!name || name.length > 255 || name.startsWith("0x")) return;
  if (notedNames.size >= CACHE_SIZE) forgetNames();
  notedNames.add(name);
  typedNames.set(hash ?? hash40(name), name);
}

/** The names that {@linkcode noteTypedName} holds. */
export function listTypedNames(): string[] {
  return [...notedNames];
}

function forgetNames(): void {
  typedNames.clear();
  notedNames.clear();
}

function currentLabels(): Labels | undefined {
  if (findLabels) {
    labels = findLabels();
    findLabels = undefined;
  }
  return labels;
}

/** Whether any labels are loaded. */
export function hasLabels(): boolean {
  return currentLabels() !== undefined;
}

/** Whether text is a hash written in hex. */
export function isHex(text: string): boolean {
  return HEX.test(text);
}

/**
 * The hash that text stands for: `0x…` is read as hex, a loaded label gives its
 * own number, and any other name is hashed. With `strict`, such a name is
 * refused instead.
 *
 * @example
 * ```ts
 * import { hash40, toHash } from "@paramkit/core";
 * import assert from "node:assert/strict";
 *
 * assert.equal(toHash("0x054ff4f23f"), hash40("dummy"));
 * assert.throws(() => toHash("not a label", { strict: true }));
 * ```
 */
export function toHash(text: string, options?: { strict?: boolean }): number {
  let hash = cache.get(text);
  if (hash === undefined) {
    if (typeof text !== "string") throw notText(text);
    hash = text.startsWith("0x")
      ? parseHex(text)
      : currentLabels()?.hashOf(text) ?? hash40(text);
    if (cache.size >= CACHE_SIZE) cache.clear();
    cache.set(text, hash);
  }
  if (
    options?.strict && !isHex(text) &&
    currentLabels()?.hashOf(text) === undefined
  ) {
    throw new ValueError(`Cannot hash "${text}": it is not a loaded label`);
  }
  return hash;
}

/** Like {@linkcode toHash}, but notes the name, and gives nothing for malformed hex. */
export function tryHash(text: string): number | undefined {
  const malformed = text.startsWith("0x") &&
    !(isHex(text) && Number(text) < HASH_END);
  if (malformed) return undefined;
  const hash = toHash(text);
  noteTypedName(text, hash);
  return hash;
}

function notText(input: unknown): ValueError {
  return new ValueError(`Cannot hash ${Deno.inspect(input)}: expected text`);
}

function parseHex(text: string): number {
  if (isHex(text) && Number(text) < HASH_END) return Number(text);
  throw new ValueError(
    `Cannot read "${text}" as a hash: expected 0x and up to 10 hex digits`,
  );
}

/** A hash as `0x` and ten lower-case digits. */
export function hashHex(hash: number): string {
  return "0x" + hash.toString(16).padStart(10, "0");
}

/**
 * A hash for a message: its label, else a name that the user gave for it, else
 * hex. That depends on what ran before, so no file or comparison may use it.
 */
export function shownHash(hash: number): string {
  const label = hashLabel(hash);
  const name = isHex(label) ? typedNames.get(hash) : undefined;
  // A label file may give the name another hash.
  return name !== undefined && toHash(name) === hash ? name : label;
}

/** A message in which each hash in hex is as {@linkcode shownHash} gives it. */
export function withTypedNames(message: string): string {
  return message.replace(
    /\b0x[0-9a-f]{10}\b/g,
    (hex) => typedNames.has(Number(hex)) ? shownHash(Number(hex)) : hex,
  );
}

/**
 * A hash as people read it: its label if one is loaded, else hex. The result
 * always reads back as the same hash.
 *
 * @example
 * ```ts
 * import { hash40, hashLabel } from "@paramkit/core";
 *
 * console.log(hashLabel(hash40("weight")));
 * ```
 */
export function hashLabel(hash: number | bigint): string {
  if (typeof hash === "bigint") hash = Number(hash);
  if (typeof hash !== "number") {
    throw new ValueError(
      `Cannot name ${
        Deno.inspect(hash)
      }: expected a number, as a hash's value is`,
    );
  }
  const label = currentLabels()?.labelOf(hash);
  return label && !label.startsWith("0x") ? label : hashHex(hash);
}
