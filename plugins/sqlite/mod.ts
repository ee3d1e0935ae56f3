/**
 * The store of a new history: one SQLite file, in which commits share all that
 * they have in common.
 *
 * @module
 */
import type { Plugin, StoreOptions } from "../../lib/plugin/mod.ts";
import type { SqliteFile } from "./sqlite_file.ts";

export type { SqliteFile, SqliteRow, SqliteValue } from "./sqlite_file.ts";

/**
 * The application id in the header of a SQLite file, which is 0 if none was set.
 * Other bytes give nothing.
 *
 * @example
 * ```ts
 * import { applicationId } from "@paramkit/core/sqlite";
 * import assert from "node:assert/strict";
 *
 * assert.equal(applicationId(new Uint8Array(100)), undefined);
 * ```
 */
export function applicationId(head: Uint8Array): number | undefined {
  if (String.fromCharCode(...head.subarray(0, 16)) !== "SQLite format 3\0") {
    return undefined;
  }
  return head.subarray(68, 72).reduce((id, byte) => id * 256 + byte, 0);
}

/**
 * Opens a SQLite file for a store that keeps tables of its own. Every failure
 * becomes one of paramkit's errors.
 *
 * @example
 * ```ts
 * import { openSqlite } from "@paramkit/core/sqlite";
 *
 * const options = { name: "scratch", readOnly: false, timeout: 1000 };
 * const file = await openSqlite(":memory:", options);
 * file.write(() => file.run("CREATE TABLE notes (text)"));
 * file.close();
 * ```
 */
export async function openSqlite(
  path: string,
  options: StoreOptions,
): Promise<SqliteFile> {
  const file = (await import("./sqlite_file.ts")).openFile(path, options);
  try {
    const { warnOfSecondHistory } = await import("./second_history.ts");
    warnOfSecondHistory(file, OUR_ID, options);
    return file;
  } catch (error) {
    file.close();
    throw error;
  }
}

/** "PKIT" in ASCII. */
const OUR_ID = 0x504b4954;

/** The `sqlite` store. */
const sqlite: Plugin = {
  name: "sqlite",
  stores: [{
    name: "sqlite",
    detect: (head) => applicationId(head) === OUR_ID,
    async open(path, options) {
      const { connect } = await import("./connection.ts");
      return connect(await openSqlite(path, options), OUR_ID, options);
    },
  }],
};

export default sqlite;
