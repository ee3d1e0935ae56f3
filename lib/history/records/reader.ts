import { HistoryError, type RecordConnection } from "../../plugin/store.ts";
import { addressOf, Chunk, chunksIn } from "./chunk.ts";
import { mentionsOf } from "./items.ts";

/** After this many round trips for one tree, the store is asked for the rest. */
const PATIENCE = 8;

/** Reads records from a store, checks each against its address, and keeps them. */
export class RecordReader {
  /** The bytes read so far. */
  size = 0;
  readonly #chunks = new Map<string, Chunk>();
  /** The records below which loaded trees have yet to be read. */
  readonly #promised = new Set<Chunk>();
  #batch: { chunks: Chunk[]; done: Promise<void> } | undefined;
  #isClosed = false;
  /** Why the records that were promised could not all be read. */
  #failure: HistoryError | undefined;

  constructor(
    readonly store: Pick<RecordConnection, "read" | "isSync">,
    readonly name: string,
  ) {}

  damaged(reason: string): HistoryError {
    return new HistoryError(
      "damaged",
      `Cannot read the history: it is damaged (${reason})`,
      this.name,
    );
  }

  /** The record with an address, which may not have been read yet. */
  chunk(address: string): Chunk {
    let chunk = this.#chunks.get(address);
    if (!chunk) this.#chunks.set(address, chunk = new Chunk(address, this));
    return chunk;
  }

  /** Whether a record has been read from the store. */
  has(address: string): boolean {
    return this.#chunks.get(address)?.data !== undefined;
  }

  #take(found: readonly Uint8Array[]): void {
    for (const data of found) {
      // A damaged record hashes to an address that nothing refers to, so it is never used.
      this.chunk(addressOf(data)).data ??= data;
      this.size += data.length;
    }
  }

  #insist(chunks: readonly Chunk[]): void {
    const lost = chunks.find((chunk) => !chunk.data);
    if (!lost) return;
    throw this.#failure ??
      this.damaged(`the record ${lost.address} is missing or altered`);
  }

  /**
   * Reads records at once. When `home`, which names them, keeps coming back for
   * more, all that it names is read together.
   */
  readNow(chunks: readonly Chunk[], home?: Chunk): void {
    if (chunks.every((chunk) => chunk.data)) return;
    if (this.store.isSync && !this.#isClosed) {
      const ahead = home?.isRecord && ++home.misses === 4
        ? [...chunks, ...chunksIn(mentionsOf(home))]
        : chunks;
      this.#take(this.store.read(unread(ahead), false) as Uint8Array[]);
    }
    this.#insist(chunks);
  }

  /** Reads a record together with those that others ask for at the same time. */
  async read(chunk: Chunk): Promise<void> {
    if (chunk.data) return;
    const batch = this.#batch ??= {
      chunks: [],
      done: this.#gather().then(async () => {
        const addresses = unread(this.#batch!.chunks);
        this.#batch = undefined;
        this.#take(await this.store.read(addresses, false));
      }),
    };
    batch.chunks.push(chunk);
    await batch.done;
    this.#insist([chunk]);
  }

  #gather(): Promise<unknown> {
    return this.store.isSync
      ? Promise.resolve()
      : new Promise((resolve) => setTimeout(resolve));
  }

  /** Reads records and all that they lead to, and gives the classes named. */
  async readWhole(tops: readonly Chunk[], again = false): Promise<Set<string>> {
    const seen = new Set<Chunk>();
    const classes = new Set<string>();
    const isNew = (chunk: Chunk) =>
      (again || !chunk.isWhole) && !seen.has(chunk) && seen.add(chunk);
    let trips = 0;
    for (let level = tops.filter(isNew); level.length > 0;) {
      const addresses = unread(level);
      if (addresses.length > 0 && !this.#isClosed) {
        // With an earlier tree at hand, most of what lies below is here already.
        const deep = this.size === 0 || ++trips > PATIENCE;
        this.#take(await this.store.read(addresses, deep));
      }
      this.#insist(level);
      const mentions = level.flatMap(mentionsOf);
      for (const name of mentions) {
        if (typeof name === "string") classes.add(name);
      }
      level = chunksIn(mentions).filter(isNew);
    }
    for (const chunk of seen) chunk.isWhole = true;
    return classes;
  }

  /** Makes sure that all below some records can be read without waiting. */
  async promise(tops: readonly Chunk[]): Promise<void> {
    if (!this.store.isSync) await this.readWhole(tops);
    else for (const chunk of tops) this.#promised.add(chunk);
  }

  /** Reads what was promised, so that loaded trees outlive the connection. */
  async close(): Promise<void> {
    let level = [...this.#promised];
    // What is damaged is left unread, and is reported if it is ever reached.
    while (level.length > 0) {
      const addresses = unread(level);
      try {
        if (addresses.length) {
          this.#take(await this.store.read(addresses, true));
        }
        level = level.flatMap((chunk) =>
          chunk.data && !chunk.isWhole ? chunksIn(mentionsOf(chunk)) : []
        ).filter((c) => !this.#promised.has(c) && this.#promised.add(c));
      } catch (error) {
        if (!(error instanceof HistoryError)) throw error;
        this.#failure = error;
        break;
      }
    }
    this.#promised.clear();
    this.#isClosed = true;
  }
}

function unread(chunks: readonly Chunk[]): string[] {
  const addresses = new Set<string>();
  for (const chunk of chunks) if (!chunk.data) addresses.add(chunk.address);
  return [...addresses];
}
