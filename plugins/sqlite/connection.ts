import {
  HistoryError,
  type RecordConnection,
  type StoreAddition,
  type StoredCommit,
  type StoreOptions,
} from "../../lib/plugin/mod.ts";
import type { SqliteFile, SqliteRow } from "./sqlite_file.ts";

/** The format that is written, and the newest that is read. */
const VERSION = 1;

const TABLES = [
  `CREATE TABLE commits (id INTEGER PRIMARY KEY, message TEXT NOT NULL,
    time INTEGER NOT NULL, data BLOB NOT NULL, id_copy INTEGER NOT NULL) STRICT`,
  `CREATE TABLE records (id INTEGER PRIMARY KEY, address BLOB NOT NULL UNIQUE,
    data BLOB NOT NULL) STRICT`,
  // It takes the name of ParamDB's table, so Python cannot start a history here.
  `CREATE VIEW snapshot AS SELECT
    'For Python: paramkit copy FROM TO --store paramdb' AS note`,
];

// The checksum in a commit's data is made before it has an id, so the id is
// kept twice. If the two differ, the row has none.
const COMMITS = `SELECT iif(id = id_copy, id, NULL) AS id, message,
  CAST(time AS TEXT) AS time, data FROM commits`;

const ADD_COMMIT = "INSERT INTO commits VALUES (?1, ?2, ?3, ?4, ?1)";

// Committing the same data again mends a damaged copy of it.
const ADD_RECORD = `INSERT INTO records (address, data) VALUES (unhex(?), ?)
  ON CONFLICT (address) DO UPDATE SET data = excluded.data
  WHERE data <> excluded.data`;

class SqliteConnection implements RecordConnection {
  readonly isSync = true;
  #hasTables = false;

  constructor(
    readonly file: SqliteFile,
    readonly applicationId: number,
    readonly name: string,
  ) {}

  /** Whether the file has our tables. An empty one has none, and no commits. */
  isReady(): boolean {
    if (this.#hasTables) return true;
    const [{ id, version, tables }] = this.file.all(
      `SELECT application_id AS id, user_version AS version,
        (SELECT count(*) FROM sqlite_schema) AS tables
      FROM pragma_application_id, pragma_user_version`,
    );
    if (id === 0 && tables === 0) return false;
    if (id !== this.applicationId) {
      const reason = "Cannot open the history: the database is not paramkit's";
      throw new HistoryError("not-a-database", reason, this.name);
    }
    if (version === VERSION) return this.#hasTables = true;
    if (Number(version) < 1) throw this.#damaged("it has no format version");
    throw new HistoryError(
      "newer-version",
      `Cannot open the history: its format is version ${version}, and this ` +
        `paramkit reads up to ${VERSION}. Update paramkit`,
      this.name,
    );
  }

  create(): void {
    this.file.write(() => {
      // Another process may have come first.
      if (this.isReady()) return;
      for (const table of TABLES) this.file.run(table);
      this.file.run(`PRAGMA application_id = ${this.applicationId}`);
      this.file.run(`PRAGMA user_version = ${VERSION}`);
    });
  }

  #damaged(reason: string): HistoryError {
    const text = `Cannot read the history: it is damaged (${reason})`;
    return new HistoryError("damaged", text, this.name);
  }

  #commit = ({ id, message, time, data }: SqliteRow): StoredCommit => {
    const isWhole = typeof id === "number" && typeof message === "string" &&
      /^-?\d{1,18}$/.test(String(time)) && data instanceof Uint8Array;
    if (!isWhole) throw this.#damaged(`a commit's row is malformed`);
    const timestamp = new Temporal.Instant(BigInt(time as string) * 1000n);
    return { id, message, timestamp, data };
  };

  #rows(sql: string, ...values: (number | string)[]): SqliteRow[] {
    return this.isReady() ? this.file.all(sql, ...values) : [];
  }

  count(): number {
    return Number(this.#rows("SELECT count(*) AS n FROM commits")[0]?.n ?? 0);
  }

  list(offset: number, limit: number): StoredCommit[] {
    const sql = `${COMMITS} ORDER BY rowid LIMIT ? OFFSET ?`;
    return this.#rows(sql, limit, offset).map(this.#commit);
  }

  get(id: number | undefined): StoredCommit | undefined {
    const rows = id === undefined
      ? this.#rows(`${COMMITS} ORDER BY rowid DESC LIMIT 1`)
      : this.#rows(`${COMMITS} WHERE rowid = ?`, id);
    return rows.map(this.#commit)[0];
  }

  read(addresses: readonly string[]): Uint8Array[] {
    return this.#rows(
      `SELECT data FROM json_each(?) CROSS JOIN records
      ON address = unhex(value)`,
      JSON.stringify(addresses),
    ).map(({ data }) => data).filter((data) => data instanceof Uint8Array);
  }

  append(
    { commits, records, expectedHead }: StoreAddition,
  ): number | undefined {
    const { file } = this;
    return file.write(() => {
      let head = Number(file.all("SELECT max(id) AS id FROM commits")[0].id);
      if (expectedHead !== undefined && expectedHead !== head) return undefined;
      for (const { address, data } of records) {
        file.run(ADD_RECORD, address, data);
      }
      for (const { id, message, timestamp, data } of commits) {
        const time = timestamp.epochNanoseconds / 1000n;
        head = id ?? head + 1;
        file.run(ADD_COMMIT, head, message, time, data);
      }
      return head;
    });
  }

  close(): void {
    this.file.close();
  }
}

/** Checks an open file, and gives an empty one its tables unless `readOnly`. */
export function connect(
  file: SqliteFile,
  applicationId: number,
  { name, readOnly }: StoreOptions,
): RecordConnection {
  const connection = new SqliteConnection(file, applicationId, name);
  try {
    if (!connection.isReady() && !readOnly) connection.create();
    return connection;
  } catch (error) {
    file.close();
    throw error;
  }
}
