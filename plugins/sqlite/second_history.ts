// Python's ParamDB adds its table to any SQLite file, so one file may hold two
// histories. The application id says which of them is opened.
import type { StoreOptions } from "../../lib/plugin/mod.ts";
import type { SqliteFile } from "./sqlite_file.ts";

/** The history that each application id hides, and how to bring it out. */
function hiddenIn(id: unknown, ourId: number, version: number) {
  return id === ourId
    ? {
      table: "snapshot",
      column: "timestamp",
      maker: "Python's ParamDB",
      pragmas: "PRAGMA application_id = 0",
    }
    : {
      table: "commits",
      column: "id_copy",
      maker: "paramkit's sqlite store",
      pragmas:
        `PRAGMA application_id = ${ourId}; PRAGMA user_version = ${version}`,
    };
}

/** Warns if a file has commits of the store that it is not opened with. */
export function warnOfSecondHistory(
  file: SqliteFile,
  ourId: number,
  { name, onWarning }: StoreOptions,
): void {
  const id = file.all("PRAGMA application_id")[0].application_id;
  if (id !== 0 && id !== ourId) return;
  const columns = "SELECT 1 FROM pragma_table_info(?) WHERE name = ?";
  const version = file.all(columns, "packs", "crc").length > 0 ? 2 : 1;
  const { table, column, maker, pragmas } = hiddenIn(id, ourId, version);
  if (file.all(columns, table, column).length === 0) return;
  const [{ n }] = file.all(`SELECT count(*) AS n FROM ${table}`);
  if (n === 0) return;
  onWarning?.(
    `${name}: The file also holds a second history, of ${n} ` +
      `commit${n === 1 ? "" : "s"} by ${maker}, which is left out. To open ` +
      `that one, duplicate the file and run: sqlite3 DUPLICATE "${pragmas}"`,
  );
}
