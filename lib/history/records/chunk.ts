import { hash } from "node:crypto";
import { ADDRESS_SIZE } from "./format.ts";
import type { RecordReader } from "./reader.ts";

/** A reference in stored bytes: to another record, or to a class by its name. */
export type Mention = Chunk | string;

/** The address of some bytes, in hex. */
export function addressOf(data: Uint8Array): string {
  return hash("sha256", data, "hex").slice(0, ADDRESS_SIZE * 2);
}

/** One record in memory: newly made, or named by a store and read on need. */
export class Chunk {
  /** The bytes, once they have been read and found to match the address. */
  data: Uint8Array | undefined = undefined;
  /** The records and classes that the bytes refer to, once they are scanned. */
  mentions: readonly Mention[] | undefined = undefined;
  /** Whether every record that this one leads to has been read. */
  isWhole = false;
  /** False for a commit's own data, which is not laid out as a record. */
  isRecord = true;
  /** How often a container in this record had to wait for the store. */
  misses = 0;

  constructor(readonly address: string, readonly reader?: RecordReader) {}

  /** Makes a record that no store has yet. */
  static of(data: Uint8Array, mentions: readonly Mention[]): Chunk {
    const chunk = new Chunk(addressOf(data));
    chunk.data = data;
    chunk.mentions = mentions;
    chunk.isWhole = true;
    return chunk;
  }
}

/** The records among some mentions. */
export function chunksIn(mentions: readonly Mention[]): Chunk[] {
  return mentions.filter((mention) => typeof mention !== "string");
}
