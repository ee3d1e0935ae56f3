import {
  type CommitEntry,
  HistoryError,
  limits,
  type Param,
  type SnapshotConnection,
  type StoreAddition,
  type StoredCommit,
  type StoreOptions,
  type TagStore,
  ValueError,
} from "../../lib/plugin/mod.ts";
import type { SqliteFile, SqliteRow } from "../sqlite/mod.ts";
import { decodeRow, type RowContext } from "./decode.ts";
import { encodeRow } from "./encode.ts";
import { compress, decompress, TOO_LARGE } from "./frame.ts";

const TABLE = `CREATE TABLE IF NOT EXISTS snapshot (message VARCHAR NOT NULL,
  data BLOB NOT NULL, id INTEGER NOT NULL, timestamp DATETIME NOT NULL,
  PRIMARY KEY (id))`;

const ADD_ROW =
  "INSERT INTO snapshot (id, message, timestamp, data) VALUES (?, ?, ?, ?)";

/** UTC. As in Python, whatever follows the seconds is dropped. */
const TIME = /^\d{4}-\d\d-\d\d([ T]\d\d:\d\d(:\d\d(\.\d{1,6})?)?)?/;

function timeText(time: Temporal.Instant): string {
  return time.toString({ fractionalSecondDigits: 6 }).replace("T", " ")
    .slice(0, -1);
}

class ParamDbConnection implements SnapshotConnection {
  constructor(readonly file: SqliteFile, readonly name: string) {}

  get tagStore(): TagStore | undefined {
    return this.file.tagStore;
  }

  #damaged(id: unknown, reason: string): HistoryError {
    const text = `Cannot read commit ${id}: ${reason}`;
    return new HistoryError("damaged", text, this.name);
  }

  #entry({ id, message, timestamp: time }: SqliteRow): CommitEntry {
    try {
      const timestamp = Temporal.PlainDateTime.from(TIME.exec(`${time}`)![0])
        .toZonedDateTime("UTC").toInstant();
      return { id: Number(id), message: String(message), timestamp };
    } catch {
      throw this.#damaged(id, "its time is not written as a date");
    }
  }

  count(): number {
    return Number(this.file.all("SELECT count(*) AS n FROM snapshot")[0].n);
  }

  list(offset: number, limit: number): CommitEntry[] {
    return this.file.all(
      "SELECT id, message, timestamp FROM snapshot ORDER BY id LIMIT ? OFFSET ?",
      limit,
      offset,
    ).map((row) => this.#entry(row));
  }

  get(id: number | undefined): StoredCommit | undefined {
    const rows = `SELECT id, message, timestamp, CAST(data AS BLOB) AS data
      FROM snapshot`;
    const [row] = id === undefined
      ? this.file.all(`${rows} ORDER BY id DESC LIMIT 1`)
      : this.file.all(`${rows} WHERE id = ?`, id);
    return row &&
      { ...this.#entry(row), data: row.data as Uint8Array ?? new Uint8Array() };
  }

  decode(
    { id, data, timestamp }: StoredCommit,
    classOf: RowContext["classOf"],
  ): Promise<Param> {
    const fail = (reason: string) => this.#damaged(id, reason);
    const time = Number(timestamp.epochNanoseconds / 1000n);
    const context = { file: `${this.name}@${id}`, time, classOf, fail };
    return decodeRow(decompress(data, fail), context);
  }

  storedJson({ id, data }: StoredCommit): string {
    const bytes = decompress(data, (reason) => this.#damaged(id, reason));
    return new TextDecoder().decode(bytes);
  }

  encode(root: Param): Uint8Array {
    const tooLarge = () =>
      new ValueError(`Cannot commit the tree: ${TOO_LARGE}`, {
        file: this.name,
      });
    let bytes;
    try {
      bytes = new TextEncoder().encode(encodeRow(root, this.name));
    } catch (error) {
      throw error instanceof RangeError ? tooLarge() : error;
    }
    if (bytes.length > limits.fileBytes) throw tooLarge();
    return compress(bytes);
  }

  append({ commits, expectedHead }: StoreAddition): number | undefined {
    const { file } = this;
    return file.write(() => {
      let head = Number(file.all("SELECT max(id) AS id FROM snapshot")[0].id);
      if (expectedHead !== undefined && expectedHead !== head) return undefined;
      for (const { id, message, timestamp, data } of commits) {
        head = id ?? head + 1;
        file.run(ADD_ROW, head, message, timeText(timestamp), data);
      }
      return head;
    });
  }

  close(): void {
    this.file.close();
  }
}

/** Checks an open file. Only one with nothing in it is given ParamDB's table. */
export function connect(
  file: SqliteFile,
  { name, readOnly }: StoreOptions,
): SnapshotConnection {
  try {
    const isEmpty =
      file.all("SELECT 1 FROM sqlite_schema LIMIT 1").length === 0;
    if (isEmpty) {
      // A reader may not alter the file, so its empty table lies elsewhere.
      if (readOnly) file.run(TABLE.replace("TABLE", "TEMP TABLE"));
      else file.write(() => file.run(TABLE));
    }
    const columns = file.all(
      `SELECT name FROM pragma_table_info('snapshot')
      WHERE name IN ('id', 'message', 'timestamp', 'data')`,
    );
    if (columns.length === 4) return new ParamDbConnection(file, name);
    throw new HistoryError(
      "not-a-database",
      "Cannot open the history: it is a SQLite file of some other program",
      name,
    );
  } catch (error) {
    file.close();
    throw error;
  }
}
