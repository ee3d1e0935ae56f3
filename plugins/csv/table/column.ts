import {
  type Key,
  keyText,
  Origin,
  type Param,
  PathError,
  placeOf,
  suggest,
} from "../../../lib/plugin/mod.ts";

/**
 * The names of a table's columns, each once, in the order of first use. A table
 * with no rows gives those of the header that it was read with.
 *
 * @example
 * ```ts
 * import { decode } from "@paramkit/core";
 * import { columnNames } from "@paramkit/core/csv";
 * import assert from "node:assert/strict";
 *
 * const table = await decode("bias,freq\n0.5,4.5\n", { format: "csv" });
 * assert.deepEqual(columnNames(table), ["bias", "freq"]);
 * ```
 */
export function columnNames(table: Param): string[] {
  const header = (Origin.of(table) as { header?: string[] } | undefined)
    ?.header;
  const keys = new Set<Key>(table.length === 0 ? header : []);
  for (const row of table) for (const key of row.keys()) keys.add(key);
  return [...new Set([...keys].map(keyText))];
}

/**
 * The cells of one column of any list of structs, one for each row. Case counts
 * only where it tells two columns apart. A row that lacks the key is an error.
 *
 * @example
 * ```ts
 * import { decode } from "@paramkit/core";
 * import { column } from "@paramkit/core/csv";
 * import assert from "node:assert/strict";
 *
 * const table = await decode("Bias,Freq\n0,4.75\n0.5,4.5\n", { format: "csv" });
 * assert.deepEqual(column(table, "freq").map((cell) => cell.value), [4.75, 4.5]);
 * ```
 */
export function column(table: Param, name: Key): Param[] {
  const rows = [...table];
  const key = rows[0]?.has(name) ? name : nameLike(table, keyText(name));
  return rows.map((row) => row.get(key));
}

function nameLike(table: Param, name: string): string {
  const names = columnNames(table);
  const fold = (text: string) => text.trim().toLowerCase();
  const alike = names.filter((other) => fold(other) === fold(name));
  if (names.length === 0 || alike.includes(name)) return name;
  if (alike.length === 1) return alike[0];
  throw new PathError(
    `Cannot find the column ${JSON.stringify(name)}` +
      (alike.length > 1
        ? `: it could be ${alike.join(" or ")}`
        : suggest(name, names)),
    placeOf(table),
  );
}
