import type { StoreAddition } from "../../lib/plugin/mod.ts";
import type { SqliteFile } from "./sqlite_file.ts";

/** How one version of the format keeps its records. */
export interface Records {
  /** The data of those records that are there. */
  read(addresses: readonly string[]): Uint8Array[];
  /** Adds records within a transaction. Call the result after it commits. */
  add(addition: StoreAddition): (() => void) | void;
}

// Committing the same data again mends a damaged copy of it.
const ADD = `INSERT INTO records (address, data) VALUES (unhex(?), ?)
  ON CONFLICT (address) DO UPDATE SET data = excluded.data
  WHERE data <> excluded.data`;

const READ = `SELECT data FROM json_each(?) CROSS JOIN records
  ON address = unhex(value)`;

/** Version 1, in which each record is a row. */
export function recordRows(file: SqliteFile): Records {
  return {
    read: (addresses) =>
      file.all(READ, JSON.stringify(addresses)).map(({ data }) => data)
        .filter((data) => data instanceof Uint8Array),
    add({ records }): void {
      for (const { address, data } of records) file.run(ADD, address, data);
    },
  };
}
