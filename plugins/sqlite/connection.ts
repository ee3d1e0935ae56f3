import {
  HistoryError,
  type RecordConnection,
  type StoreAddition,
  type StoredCommit,
  type StoreOptions,
  type TagStore,
} from "../../lib/plugin/mod.ts";
import { PACK_TABLES, PackedRecords } from "./packed_records.ts";
import { recordRows, type Records } from "./record_rows.ts";
import type { SqliteFile, SqliteRow } from "./sqlite_file.ts";

/** The format of a new file, and the newest that is read. A file keeps its own. */
const VERSION = 2;

const TABLES = [
  `CREATE TABLE commits (id INTEGER PRIMARY KEY, message TEXT NOT NULL,
    time INTEGER NOT NULL, data BLOB NOT NULL, id_copy INTEGER NOT NULL) STRICT`,
  ...PACK_TABLES,
  // It takes the name of ParamDB's table, so Python cannot start a history here.
  `CREATE VIEW snapshot AS SELECT
    'For Python: paramkit copy FROM TO --store paramdb' AS note`,
];

// The checksum in a commit's data is made before it has an id, so the id is
// kept twice. If the two differ, the row has none.
const COMMITS = `SELECT iif(id = id_copy, id, NULL) AS id, message,
  CAST(time AS TEXT) AS time, data FROM commits`;

const ADD_COMMIT = "INSERT INTO commits VALUES (?1, ?2, ?3, ?4, ?1)";

class SqliteConnection implements RecordConnection {
  readonly isSync = true;
  #records: Records | undefined;

  constructor(
    readonly file: SqliteFile,
    readonly applicationId: number,
    readonly name: string,
  ) {}

  get tagStore(): TagStore | undefined {
    return this.file.tagStore;
  }

  /** Whether the file has our tables. An empty one has none, and no commits. */
  isReady(): boolean {
    if (this.#records) return true;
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
    if (version === 1) this.#records = recordRows(this.file);
    if (version === 2) this.#records = new PackedRecords(this.file, this.name);
    if (this.#records) return true;
    if (Number(version) < 1) throw this.#damaged("it has no format version");
    throw new HistoryError(
      "newer-version",
      `Cannot open the history: its format is version ${version}, and this ` +
        `paramkit reads up to ${VERSION}. Update paramkit`,
      this.name,
    );
  }

  create(): void {
    // Each table and each pack ends in a page that is partly empty.
    this.file.run("PRAGMA page_size = 512");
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
    return this.isReady() ? this.#records!.read(addresses) : [];
  }

  append(addition: StoreAddition): number | undefined {
    const { file } = this;
    const { commits, expectedHead } = addition;
    let whenMade: ReturnType<Records["add"]> | undefined;
    const last = file.write(() => {
      let head = Number(file.all("SELECT max(id) AS id FROM commits")[0].id);
      if (expectedHead !== undefined && expectedHead !== head) return undefined;
      if (this.isReady()) whenMade = this.#records!.add(addition);
      for (const { id, message, timestamp, data } of commits) {
        const time = timestamp.epochNanoseconds / 1000n;
        head = id ?? head + 1;
        file.run(ADD_COMMIT, head, message, time, data);
      }
      return head;
    });
    whenMade?.();
    return last;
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
