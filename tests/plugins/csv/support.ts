import { decode, encode, type Param } from "../../../mod.ts";
import { textOf } from "../../support/mod.ts";

/** Reads a table, and gives its warnings too. */
export async function read(
  input: string | Uint8Array,
  formatOptions?: Record<string, unknown>,
) {
  const warnings: string[] = [];
  const table = await decode(input, {
    file: "t.csv",
    formatOptions,
    onWarning: (message) => warnings.push(message),
  });
  return { table, warnings };
}

/** A table's rows as `type value` texts, which assert can compare. */
export function typed(table: Param) {
  return [...table].map((row) =>
    row.entries().map(([key, cell]) => `${key}: ${cell.type} ${cell}`)
  );
}

export async function write(
  tree: Param | object,
  formatOptions?: Record<string, unknown>,
) {
  return textOf(await encode(tree, { format: "csv", formatOptions }));
}
