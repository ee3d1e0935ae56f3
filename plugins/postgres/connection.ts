// A commit takes one round trip, or two when it has over 64 KiB of records that
// the server may already have. The first load takes two. A later load, or one
// value's history, takes one, and one more for each level of records that it needs.
import {
  HistoryError,
  type RecordConnection,
  type StoreAddition,
  type StoredCommit,
  type StoredRecord,
  type StoreOptions,
  suggest,
  type TagStore,
} from "../../lib/plugin/mod.ts";
import { Server, stateOf } from "./server.ts";
import { settingsFor } from "./settings.ts";
import { type Statements, statements, VERSION } from "./statements.ts";

/** Past this many bytes, asking what the server has costs less than sending it. */
const ASK_FIRST = 64 * 1024;

const READ = "read the history";

type CommitRow = Record<"id" | "message" | "time", string> & {
  data: Uint8Array;
};

/** The driver's buffers are views of a pool, and their `slice` does not copy. */
function own(bytes: Uint8Array): Uint8Array {
  return new Uint8Array(bytes);
}

function joined(addresses: readonly string[]): Uint8Array {
  return Uint8Array.fromHex(addresses.join(""));
}

/** Records as one run of bytes, with each one's start and its parts' sizes. */
function packed(records: readonly StoredRecord[]): unknown[] {
  const links = records.map((record) => record.links.length * 16);
  const sizes = records.map((record) => record.data.length);
  let total = 0;
  const starts = records.map((_, at) => {
    const start = total;
    total += 16 + links[at] + sizes[at];
    return start;
  });
  const bytes = new Uint8Array(total);
  records.forEach((record, at) => {
    bytes.set(joined([record.address, ...record.links]), starts[at]);
    bytes.set(record.data, starts[at] + 16 + links[at]);
  });
  return [bytes, starts.map((start) => start + 1), links, sizes];
}

class PostgresConnection implements RecordConnection {
  readonly isSync = false;
  #hasTables = false;

  constructor(
    readonly server: Server,
    readonly sql: Statements,
    readonly name: string,
  ) {}

  /** Whether the tables are there. Without them the history is empty. */
  async isReady(): Promise<boolean> {
    if (this.#hasTables) return true;
    let rows: { version: number }[];
    try {
      rows = await this.server.query("open the history", this.sql.version);
    } catch (error) {
      if (stateOf((error as Error).cause) === "42P01") return false;
      throw error;
    }
    if (rows.length !== 1 || !(rows[0].version >= 1)) {
      throw this.#damaged("it has no format version");
    }
    if (rows[0].version === VERSION) return this.#hasTables = true;
    throw new HistoryError(
      "newer-version",
      `Cannot open the history: its format is version ${rows[0].version}, ` +
        `and this paramkit reads up to ${VERSION}. Update paramkit`,
      this.name,
    );
  }

  #damaged(reason: string): HistoryError {
    const text = `Cannot ${READ}: it is damaged (${reason})`;
    return new HistoryError("damaged", text, this.name);
  }

  async #rows<Row>(text: string, ...values: unknown[]): Promise<Row[]> {
    return await this.isReady() ? this.server.query(READ, text, values) : [];
  }

  async #commits(rest: string, ...values: unknown[]): Promise<StoredCommit[]> {
    const text = `${this.sql.commits} ${rest}`;
    const rows = await this.#rows<CommitRow>(text, ...values);
    return rows.map(({ id, message, time, data }) => {
      if (!/^-?\d{1,18}$/.test(time)) {
        throw this.#damaged(`the row of commit ${id} is malformed`);
      }
      const timestamp = new Temporal.Instant(BigInt(time) * 1000n);
      return { id: Number(id), message, timestamp, data: own(data) };
    });
  }

  async count(): Promise<number> {
    const [row] = await this.#rows<{ count: string }>(this.sql.count);
    return Number(row?.count ?? 0);
  }

  list(offset: number, limit: number): Promise<StoredCommit[]> {
    return this.#commits("ORDER BY id LIMIT $1 OFFSET $2", limit, offset);
  }

  async get(id: number | undefined): Promise<StoredCommit | undefined> {
    const found = id === undefined
      ? await this.#commits("ORDER BY id DESC LIMIT 1")
      : await this.#commits("WHERE id = $1", id);
    return found[0];
  }

  async read(
    addresses: readonly string[],
    deep: boolean,
  ): Promise<Uint8Array[]> {
    const text = deep ? this.sql.readDeep : this.sql.read;
    const rows = await this.#rows<StoredRecord>(text, joined(addresses));
    return rows.map(({ data }) => own(data));
  }

  async #missing(records: readonly StoredRecord[]) {
    const size = records.reduce((sum, { data }) => sum + data.length, 0);
    if (size < ASK_FIRST) return records;
    const rows = await this.#rows<{ address: string }>(
      this.sql.present,
      joined(records.map(({ address }) => address)),
    );
    const present = new Set(rows.map(({ address }) => address));
    return records.filter(({ address }) => !present.has(address));
  }

  async append(
    { commits, records, expectedHead }: StoreAddition,
  ): Promise<number | undefined> {
    const [row] = await this.server.query<{ head: string }>(
      "commit",
      this.sql.append,
      [
        expectedHead ?? null,
        commits.at(-1)!.id ?? null,
        commits.length,
        commits.map(({ id }) => id ?? null),
        commits.map(({ message }) => message),
        commits.map(({ timestamp }) => `${timestamp.epochNanoseconds / 1000n}`),
        commits.map(({ data }) => data.toHex()),
        ...packed(await this.#missing(records)),
      ],
    );
    return row && Number(row.head);
  }

  /** The rows of the table of tags, if the first tag has made it. */
  async #tagRows(): Promise<Record<"name" | "id", string>[] | undefined> {
    try {
      return await this.server.query("read the tags", this.sql.tags);
    } catch (error) {
      if (stateOf((error as Error).cause) !== "42P01") throw error;
    }
  }

  readonly tagStore: TagStore = {
    list: async () =>
      (await this.#tagRows() ?? []).map(({ name, id }) => ({ name, id: +id })),
    set: async (...values) => {
      // A user who may add rows need not be one who may create tables.
      if (!await this.#tagRows()) {
        await this.server.query("add the tag", this.sql.createTags);
      }
      await this.server.query("add the tag", this.sql.setTag, values);
    },
    delete: async (name) => {
      await this.server.query("remove the tag", this.sql.deleteTag, [name]);
    },
  };

  close(): Promise<void> {
    return this.server.close();
  }
}

/** Connects, and makes the tables if they are missing, unless `readOnly`. */
export async function connect(
  url: string,
  options: StoreOptions,
): Promise<RecordConnection> {
  const { hosts, schema } = settingsFor(url, options);
  const server = new Server(hosts, options);
  const sql = statements(schema);
  const connection = new PostgresConnection(server, sql, options.name);
  try {
    if (await connection.isReady()) return connection;
    if (options.readOnly) {
      const rows = await server.query<{ name: string }>(READ, sql.schemas);
      const names = rows.map(({ name }) => name);
      const where = schema
        ? `the schema ${schema}${suggest(schema, names)}`
        : `the default schema${names[0] ? `. Try ?schema=${names[0]}` : ""}`;
      options.onWarning?.(`${options.name}: There is no history in ${where}`);
    } else {
      await server.query("create the history", sql.create);
      await connection.isReady();
    }
    return connection;
  } catch (error) {
    await server.close();
    throw error;
  }
}
