import type { TagStore } from "../../lib/plugin/mod.ts";
import type { SqliteFile } from "./sqlite_file.ts";

const TABLE = `CREATE TABLE IF NOT EXISTS paramkit_tags (
  name TEXT PRIMARY KEY, id INTEGER NOT NULL) WITHOUT ROWID`;

/** Tags in a table of their own, which the first one makes and Python ignores. */
export function tagsIn(file: SqliteFile): TagStore {
  const change = (sql: string, ...values: (string | number)[]) =>
    file.write(() => {
      file.run(TABLE);
      file.run(sql, ...values);
    });
  return {
    list() {
      const exists = "SELECT 1 FROM sqlite_schema WHERE name = 'paramkit_tags'";
      if (file.all(exists).length === 0) return [];
      return file.all("SELECT name, id FROM paramkit_tags")
        .map(({ name, id }) => ({ name: String(name), id: Number(id) }));
    },
    set(name, id, move) {
      const clash = move ? "REPLACE" : "IGNORE";
      change(`INSERT OR ${clash} INTO paramkit_tags VALUES (?, ?)`, name, id);
    },
    delete: (name) => change("DELETE FROM paramkit_tags WHERE name = ?", name),
  };
}
