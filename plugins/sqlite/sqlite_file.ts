import { DatabaseSync, type StatementSync } from "node:sqlite";
import {
  FileError,
  HistoryError,
  type HistoryErrorCode,
  ParamError,
  type StoreOptions,
  type TagStore,
} from "../../lib/plugin/mod.ts";
import { inspect } from "./side_files.ts";
import { tagsIn } from "./tags.ts";

/** What SQLite takes and gives. */
export type SqliteValue = string | number | bigint | Uint8Array | null;

/** A row, by the names of its columns. */
export type SqliteRow = Record<string, SqliteValue>;

/** An open SQLite file. */
export interface SqliteFile {
  /** The rows that a statement gives. */
  all(sql: string, ...values: SqliteValue[]): SqliteRow[];
  /** Runs a statement that gives no rows. */
  run(sql: string, ...values: SqliteValue[]): void;
  /** Does work in one transaction, holding the write lock throughout. */
  write<T>(work: () => T): T;
  /** Tags, in a table that the first one makes. */
  readonly tagStore?: TagStore;
  /** Closes the file. */
  close(): void;
}

/** Deno gives SQLite's message but not its code. */
const FAILURES: [RegExp, HistoryErrorCode | undefined, string][] = [
  [/is locked|is busy/, "locked", "another program has it locked"],
  [/readonly|read-only/, "read-only", "the file or its folder is read-only"],
  [/not a database/, "not-a-database", "the file is not a database"],
  [/disk is full/, undefined, "the disk is full"],
  [/disk I\/O/, undefined, "the disk failed, or is full"],
  [/too big/, undefined, "a row is too large for SQLite"],
];

/** What SQLite says when reading needs a write that it may not make. */
const CANNOT_WRITE = /readonly|unable to open/i;

/** SQLite reads a name that starts with `file:` as a URI. */
function plainPath(path: string): string {
  return /^file:/i.test(path) ? `./${path}` : path;
}

class OpenFile implements SqliteFile {
  readonly tagStore: TagStore = tagsIn(this);
  #db: DatabaseSync;
  readonly #statements = new Map<string, StatementSync>();
  #action = "read the history";
  /** Set while the file is read without its side files, and so without locks. */
  #stamp: string | undefined;

  constructor(readonly path: string, readonly options: StoreOptions) {
    this.#db = this.#open();
  }

  #connect(readOnly: boolean, name = plainPath(this.path)): DatabaseSync {
    const db = new DatabaseSync(name, { readOnly });
    try {
      // On macOS, a plain sync leaves the data in the drive's cache.
      db.exec(`PRAGMA busy_timeout = ${this.options.timeout};
        PRAGMA trusted_schema = OFF; PRAGMA fullfsync = ON`);
      // EXTRA also syncs the folder, without which a power cut undoes a commit.
      db.exec(`PRAGMA ${readOnly ? "schema_version" : "synchronous = EXTRA"}`);
      return db;
    } catch (error) {
      db.close();
      throw error;
    }
  }

  #open(): DatabaseSync {
    const { readOnly, name } = this.options;
    try {
      try {
        const db = this.#connect(readOnly);
        this.#stamp = undefined;
        return db;
      } catch (error) {
        if (!CANNOT_WRITE.test(String(error))) throw error;
        if (readOnly && this.#recover()) return this.#connect(true);
        const found = inspect(this.path);
        if (!found) throw error;
        if (found.lack) {
          const reason = `Cannot open the history: ${found.lack} while the ` +
            "file or its folder is read-only. Copy both files to a folder " +
            "that you can write to";
          throw new HistoryError("read-only", reason, name, { cause: error });
        }
        const db = this.#connect(true, found.uri);
        this.#stamp = found.stamp;
        return db;
      }
    } catch (error) {
      throw this.#explain(error, "open the history", !readOnly);
    }
  }

  /** Connects again if a file that is read without locks has changed, and returns whether it did. */
  #refresh(): boolean {
    if (!this.#stamp || this.#stamp === inspect(this.path)?.stamp) return false;
    const db = this.#open();
    this.close();
    this.#db = db;
    return true;
  }

  #explain(error: unknown, action: string, isWriting: boolean): unknown {
    const isSqlite = String((error as { code?: string })?.code)
      .startsWith("ERR_");
    if (error instanceof ParamError || !isSqlite) return error;
    const { name, timeout } = this.options;
    const { message } = error as Error;
    const [, code, reason] = FAILURES.find(([words]) => words.test(message)) ??
      (/unable to open/i.test(message)
        ? isWriting ? FAILURES[1] : [, undefined, "the file cannot be opened"]
        : [, "damaged", `it is damaged (${message})`] as const);
    const text = `Cannot ${action}: ${reason}` +
      (code === "locked"
        ? `, and ${timeout / 1000} s of waiting did not help`
        : "");
    return code
      ? new HistoryError(code, text, name, { cause: error })
      : new FileError(text, { file: name }, { cause: error });
  }

  #statement(sql: string): StatementSync {
    let statement = this.#statements.get(sql);
    if (!statement) {
      this.#statements.set(sql, statement = this.#db.prepare(sql));
    }
    return statement;
  }

  #guarded<T>(work: () => T, mayRecover = this.options.readOnly): T {
    try {
      let result = work();
      while (this.#refresh()) result = work();
      return result;
    } catch (error) {
      if (this.#refresh()) return this.#guarded(work, mayRecover);
      if (mayRecover && /readonly/.test(String(error)) && this.#recover()) {
        return this.#guarded(work, false);
      }
      throw this.#explain(error, this.#action, this.#action === "commit");
    }
  }

  /** Has SQLite undo what a failed writer left, which a reader alone cannot. */
  #recover(): boolean {
    try {
      using db = this.#connect(false);
      db.exec("PRAGMA schema_version");
      return true;
    } catch {
      return false;
    }
  }

  all(sql: string, ...values: SqliteValue[]): SqliteRow[] {
    return this.#guarded(() => this.#statement(sql).all(...values));
  }

  run(sql: string, ...values: SqliteValue[]): void {
    this.#guarded(() => this.#statement(sql).run(...values));
  }

  write<T>(work: () => T): T {
    this.#refresh();
    this.#action = "commit";
    try {
      this.run("BEGIN IMMEDIATE");
      const result = work();
      this.run("COMMIT");
      return result;
    } catch (error) {
      try {
        this.#db.exec("ROLLBACK");
      } catch {
        // After a failed write, SQLite leaves the undoing to the next reader.
        if (error instanceof FileError) this.#recover();
      }
      throw error;
    } finally {
      this.#action = "read the history";
    }
  }

  close(): void {
    this.#statements.clear();
    this.#db.close();
  }
}

function makeFolder(path: string, name: string): void {
  const end = Deno.build.os === "windows" ? /[\\/][^\\/]*$/ : /\/[^/]*$/;
  const folder = path.slice(0, path.search(end) + 1);
  try {
    if (folder) Deno.mkdirSync(folder, { recursive: true });
  } catch (error) {
    // The program may be allowed only the file. If its folder is missing, SQLite says so.
    if (error instanceof Deno.errors.NotCapable) return;
    const reason = (error as Error).message.replace(/ \(os error .*/s, "");
    throw new FileError(
      `Cannot make the history's folder: ${reason.toLowerCase()}`,
      { file: name },
    );
  }
}

/** Opens a file. Unless `readOnly`, it and its folders are made if missing. */
export function openFile(path: string, options: StoreOptions): SqliteFile {
  if (!options.readOnly) makeFolder(path, options.name);
  return new OpenFile(path, options);
}
