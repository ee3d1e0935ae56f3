// The rows of a long table are made one at a time, and compared as text.
import assert from "node:assert/strict";
import fc from "fast-check";
import { diff, encode, fill, merge, Param } from "../../../mod.ts";
import { textOf } from "../../support/mod.ts";
import { seeded } from "../../support/trees.ts";
import { read } from "./support.ts";

const ROWS = Array.from(
  { length: 300 },
  (_, id) => [`${id}`, `r${id}`, `${id % 7}`],
);
const textWith = (rows: string[][]) => `id,name,n\n${rows.join("\n")}\n`;
const tableOf = async (rows: string[][]) => (await read(textWith(rows))).table;
/** The same tree, with no file behind it. */
const plainCopy = (table: Param) =>
  Param.list(
    [...table].map((row) =>
      Param.struct(
        row.entries().map(([key, cell]) =>
          [
            key,
            cell.type === "f64" ? Param.f64(cell.value as number) : cell.value,
          ] as const
        ),
      )
    ),
  );

Deno.test("a diff of long tables is that of their values", () =>
  fc.assert(
    fc.asyncProperty(
      fc.array(
        fc.tuple(
          fc.nat(290),
          fc.nat(3),
          fc.constantFrom("", "9", "1.5", "x", "true"),
        ),
        { maxLength: 3 },
      ),
      async (edits) => {
        const rows = structuredClone(ROWS);
        for (const [row, column, text] of edits) {
          if (column === 3) rows.splice(row, 1);
          else rows[row][column] = text;
        }
        const changes = (a: Param, b: Param) =>
          diff(a, b).filter(({ before, after }) =>
            // In a table, 2 and 2.0 are one number.
            !before || !after || before.type === "struct" ||
            before.value !== after.value
          ).map(({ kind, path }) => `${kind} ${path}`);
        const open = async (rows: string[][]) => plainCopy(await tableOf(rows));
        assert.deepEqual(
          changes(await tableOf(ROWS), await tableOf(rows)),
          changes(await open(ROWS), await open(rows)),
        );
      },
    ),
    seeded(40),
  ));

Deno.test("a long table is merged, filled and written with only its edits", async () => {
  const a = ROWS.with(3, ["3", "r3", "80"]);
  const both = a.with(290, ["290", "last", "3"]);
  const b = ROWS.with(290, both[290]);
  const { tree } = merge(
    await tableOf(ROWS),
    [await tableOf(a), await tableOf(b)],
  );
  assert.equal(textOf(await encode(tree!)), textWith(both));
  for (
    const rows of [both, both.toSpliced(9, 1), [...both, ["300", "new", "1"]]]
  ) {
    const list = await tableOf(ROWS);
    assert.equal(fill(list, await tableOf(rows)).changed, 2);
    assert.equal(textOf(await encode(list)), textWith(rows));
  }
});
