// Version 2, in which records lie in compressed packs. A pack is read without
// any other, and only ever grows at its end.
import {
  brotliCompressSync,
  brotliDecompressSync,
  constants,
  crc32,
} from "node:zlib";
import {
  type StoreAddition,
  type StoredRecord,
  ValueError,
} from "../../lib/plugin/mod.ts";
import {
  isText,
  MalformedPack,
  MAX_BYTES,
  MAX_RECORDS,
  Pack,
  type Parts,
} from "./pack.ts";
import type { Records } from "./record_rows.ts";
import type { SqliteFile } from "./sqlite_file.ts";

/** The tables that hold records. */
export const PACK_TABLES = [
  "CREATE TABLE packs (id INTEGER PRIMARY KEY, crc INT, codes BLOB, text BLOB) STRICT",
  "CREATE TABLE places (prefix INT, pack INT, PRIMARY KEY (prefix, pack)) STRICT, WITHOUT ROWID",
];

const MIB = 2 ** 20;
/** Past this many bytes, packs that were read are let go. */
const CACHE_BYTES = 32 * MIB;

const FIND = `SELECT prefix, pack FROM json_each(?) CROSS JOIN places
  ON prefix = value ORDER BY pack DESC`;

function prefixOf(address: string): number {
  return parseInt(address.slice(0, 8), 16) | 0;
}

/** One record in 32 is listed, so that equal data leads to the pack that has it. */
function isSample(address: string): boolean {
  return parseInt(address.slice(-2), 16) < 8;
}

function sizeOf(records: readonly StoredRecord[]): number {
  return records.reduce((sum, { data }) => sum + data.length, 0);
}

/** Text first, and then each record after those that it names, in the tree's order. */
function inOrder({ commits, records }: StoreAddition): StoredRecord[] {
  const waiting = new Map(records.map((record) => [record.address, record]));
  const [text, rest]: StoredRecord[][] = [[], []];
  const stack: (string | StoredRecord)[] = [
    ...commits.flatMap(({ links = [] }) => links),
    ...waiting.keys(),
  ].reverse();
  for (let next; (next = stack.pop()) !== undefined;) {
    if (typeof next !== "string") (isText(next.data) ? text : rest).push(next);
    else if (waiting.has(next)) {
      const record = waiting.get(next)!;
      waiting.delete(next);
      stack.push(record, ...record.links.toReversed());
    }
  }
  return [...text, ...rest];
}

/**
 * How new records are packed. Adding to a pack compresses it anew, so they join
 * one only up to a size that keeps that work in step with the commit's own: 16
 * times the new records, but within 1 to 4 MiB for a file, and 32 KiB to 2 MiB for
 * a tree. A tree with over 512 KiB of new records is split into packs of 64 KiB.
 */
function planFor(records: readonly StoredRecord[]) {
  const size = sizeOf(records);
  // A file's text must share a pack with its tree.
  if (sizeOf(records.filter(({ data }) => isText(data))) * 8 > size) {
    const join = Math.min(Math.max(16 * size, MIB), 4 * MIB);
    return { join, split: 32 * MIB };
  }
  // A large tree is split, so that a part of it can be read alone.
  if (size > MIB / 2) return { join: 0, split: MIB / 16 };
  const join = Math.min(Math.max(16 * size, MIB / 32), 2 * MIB);
  return { join, split: Infinity };
}

function compress(bytes: Uint8Array): Uint8Array {
  // To compress or expand, Brotli clears a whole window, however small the data.
  const window = Math.ceil(Math.log2(bytes.length + 16));
  const params = {
    [constants.BROTLI_PARAM_QUALITY]: 5,
    [constants.BROTLI_PARAM_LGWIN]: Math.min(Math.max(window, 17), 22),
  };
  return bytes.length > 0 ? brotliCompressSync(bytes, { params }) : bytes;
}

function expand(bytes: Uint8Array): Uint8Array {
  if (bytes.length === 0) return bytes;
  const options = { maxOutputLength: MAX_BYTES, chunkSize: MIB / 8 };
  return new Uint8Array(brotliDecompressSync(bytes, options));
}

function checksum([codes, text]: Parts): number {
  return crc32(codes) ^ crc32(text);
}

/** Reads a pack as it is stored. One that is damaged gives nothing. */
function unpack(stored: Parts): Pack | undefined {
  let parts;
  try {
    parts = stored.map(expand) as Parts;
  } catch {
    return undefined;
  }
  try {
    return Pack.read(parts);
  } catch (error) {
    if (!(error instanceof MalformedPack)) throw error;
  }
}

/** The records of a version 2 file. */
export class PackedRecords implements Records {
  /** The pack of each record that has been met. `places` lists only some records. */
  readonly #homes = new Map<string, number>();
  readonly #cache = new Map<number, { crc: unknown; pack: Pack }>();

  constructor(readonly file: SqliteFile, readonly name: string) {}

  #remember(id: number, crc: unknown, pack: Pack, from = 0): void {
    for (const address of pack.addresses.slice(from)) {
      this.#homes.set(address, id);
    }
    this.#cache.delete(id);
    let size = 0;
    for (const kept of this.#cache.values()) size += kept.pack.size;
    if (size > CACHE_BYTES) this.#cache.clear();
    this.#cache.set(id, { crc, pack });
  }

  /** A pack as the file has it now, unless it is missing or damaged. */
  #load(id: number): Pack | undefined {
    const sql = "SELECT crc, codes, text FROM packs WHERE id = ?";
    const { crc, codes, text } = this.file.all(sql, id)[0] ?? {};
    if (!(codes instanceof Uint8Array && text instanceof Uint8Array)) return;
    if (checksum([codes, text]) !== crc) return;
    const kept = this.#cache.get(id);
    if (kept?.crc === crc) return kept.pack;
    const pack = unpack([codes, text]);
    if (pack) this.#remember(id, crc, pack);
    return pack;
  }

  #find(addresses: readonly string[]) {
    const rows = this.file.all(FIND, JSON.stringify(addresses.map(prefixOf)));
    return {
      prefixes: new Set(rows.map(({ prefix }) => prefix)),
      ids: new Set(rows.map(({ pack }) => Number(pack))),
    };
  }

  read(addresses: readonly string[]): Uint8Array[] {
    const found: Uint8Array[] = [];
    const wanted = new Set(addresses);
    const take = (pack: Pack | undefined, among: Iterable<string>) => {
      for (const address of among) {
        const place = pack?.places.get(address);
        if (place !== undefined && wanted.delete(address)) {
          found.push(pack!.records[place]);
        }
      }
    };
    for (const [id, some] of Map.groupBy(wanted, (a) => this.#homes.get(a))) {
      if (id === undefined) continue;
      take(this.#cache.get(id)?.pack ?? this.#load(id), some);
    }
    if (wanted.size === 0) return found;
    for (const id of this.#find([...wanted]).ids) {
      const pack = wanted.size > 0 ? this.#load(id) : undefined;
      if (pack) take(pack, pack.addresses);
    }
    return found;
  }

  #save(id: number, pack: Pack): number {
    if (Math.max(pack.size, pack.parts[0].length) > MAX_BYTES) {
      const reason = "Cannot commit the tree: a key is past the size limit";
      throw new ValueError(reason, { file: this.name });
    }
    const stored = pack.parts.map(compress) as Parts;
    const crc = checksum(stored);
    // A replacement would take new pages before it freed the old ones.
    this.file.run("DELETE FROM packs WHERE id = ?", id);
    const sql = "INSERT INTO packs VALUES (?, ?, ?, coalesce(?, x''))";
    this.file.run(sql, id, crc, ...stored);
    return crc;
  }

  add(addition: StoreAddition): () => void {
    const { file } = this;
    const records = inOrder(addition);
    const addresses = records.map(({ address }) => address);
    const { prefixes, ids } = this.#find(addresses);
    const [last] = file.all(
      "SELECT id, length(codes) AS size FROM packs ORDER BY id DESC LIMIT 1",
    );
    let id = Number(last?.id ?? 0);
    if (last && Number(last.size) <= planFor(records).join) ids.add(id);
    // What a damaged pack held counts as missing, and so is mended.
    const homes = new Map<string, number>();
    const wanted = new Set(addresses);
    let pack: Pack | undefined;
    for (const other of wanted.size > 0 ? ids : []) {
      const found = this.#load(other);
      if (other === id) pack = found;
      for (const address of found?.addresses ?? []) {
        if (wanted.delete(address)) homes.set(address, other);
      }
    }
    const fresh = records.filter(({ address }) => wanted.has(address));
    const { join, split } = planFor(fresh);
    if (pack && pack.size > join) pack = undefined;
    const changed = new Map<number, [pack: Pack, from: number]>();
    for (const record of fresh) {
      if (!pack || pack.size > split || pack.records.length === MAX_RECORDS) {
        [id, pack] = [id + 1, new Pack()];
      }
      if (!changed.has(id)) {
        // If the transaction fails, no trace of it may stay in memory.
        this.#cache.delete(id);
        changed.set(id, [pack, pack.records.length]);
      }
      pack.add(record);
      homes.set(record.address, id);
    }
    const list = (address: string, from?: number) => {
      // A record that has not been met was reached by a link, so it is listed.
      const home = homes.get(address) ?? this.#homes.get(address);
      if (home === undefined || home === from) return;
      const sql = "INSERT OR IGNORE INTO places VALUES (?, ?)";
      file.run(sql, prefixOf(address), home);
    };
    for (const { address, links } of fresh) {
      if (isSample(address) || prefixes.has(prefixOf(address))) list(address);
      for (const link of links) list(link, homes.get(address));
    }
    for (const { links } of addition.commits) {
      for (const link of links ?? addresses) list(link);
    }
    const saved = [...changed].map(([id, [pack, from]]) =>
      [id, this.#save(id, pack), pack, from] as const
    );
    return () => saved.forEach((facts) => this.#remember(...facts));
  }
}
