// A table fills a list without opening the rows that stay as they are.
import assert from "node:assert/strict";
import fc from "fast-check";
import { decode, encode, fill, type Param } from "../../mod.ts";
import { isExpanded } from "../../lib/tree/internal.ts";
import { textOf } from "../support/mod.ts";
import { seeded } from "../support/trees.ts";

const json = (rows: unknown) =>
  decode(JSON.stringify(rows), { file: "a.json" });
const csv = (text: string) => decode(text, { file: "t.csv", onWarning() {} });
const opened = (list: Param) =>
  [...list].flatMap((row, at) => isExpanded(row) ? [at] : []);

const values = fc.record({
  n: fc.integer({ min: -3, max: 3 }),
  w: fc.constantFrom(0.25, 1.5, -7.75, 12345.5),
  s: fc.constantFrom("ant", "bee", "a cat"),
  on: fc.boolean(),
  at: fc.record({ x: fc.nat(3) }, { noNullPrototype: true }),
}, { noNullPrototype: true });

Deno.test("edited, deleted, added and sorted rows give what plain objects do", () =>
  fc.assert(
    fc.asyncProperty(
      fc.array(
        fc.tuple(
          values,
          values,
          fc.constantFrom("same", "same", "w", "all", "gone"),
          fc.nat(),
        ),
        { minLength: 1, maxLength: 12 },
      ),
      fc.array(values, { maxLength: 2 }),
      fc.constantFrom("keep", "table"),
      fc.constantFrom("\n", "\r\n", "\r"),
      async (plans, extra, rowOrder, newline) => {
        const before = plans.map(([old], id) => ({ id, ...old }));
        const kept = plans.flatMap(([old, other, edit], id) =>
          edit === "gone" ? [] : {
            id,
            ...edit === "all" ? other : old,
            ...edit === "w" && { w: other.w },
          }
        );
        const added = extra.map((row, at) => ({ id: 100 + at, ...row }));
        const sorted = kept.toSorted((a, b) => plans[a.id][3] - plans[b.id][3]);
        const cellsOf = (
          { id, n, w, s, on, at }: typeof before[0],
        ) => [at.x, on, s, w, n, id];
        const lines = [...sorted, ...added].map((row) => cellsOf(row).join());
        if (lines.length === 0) return;
        const list = await json(before);
        const table = await csv(["at.x,on,s,w,n,id", ...lines].join(newline));
        const report = fill(list, table, {
          key: "id",
          rowOrder,
          onWarning: assert.fail,
        });
        assert.deepEqual(
          JSON.parse(textOf(await encode(list))),
          [...rowOrder === "keep" ? kept : sorted, ...added],
        );
        assert.deepEqual(report, {
          changed: kept.flatMap((row) =>
            cellsOf(row).filter((cell, at) =>
              cell !== cellsOf(before[row.id])[at]
            )
          ).length,
          added: added.length,
          removed: before.length - kept.length,
          moved: rowOrder === "keep"
            ? 0
            : sorted.filter((row, at) =>
              row !== kept[at]
            ).length,
        });
      },
    ),
    seeded(),
  ));

Deno.test("awkward cells give the same whether or not the rows were opened", () => {
  const rows = [
    { id: 1, w: 0.105, s: "007", xs: [1, 2] },
    { id: 2, w: 1.23456789012, s: "b", xs: [3] },
    { id: 3, w: null, xs: [] },
  ];
  const cells = [
    "id,w,s,xs[0],xs[1],new",
    "1,0.105,007,1,2,",
    "2,1.23456789012,b,3,,",
    "3,,,,,",
  ]
    .map((line) => line.split(","));
  const odd = fc.constantFrom(
    "",
    "1",
    "7",
    "105",
    "1.23457",
    "x",
    "#VALUE!",
    "2.5",
  );
  return fc.assert(
    fc.asyncProperty(
      fc.array(fc.tuple(fc.integer({ min: 1, max: 3 }), fc.nat(5), odd), {
        maxLength: 3,
      }),
      fc.constantFrom(undefined, "id"),
      async (edits, key) => {
        const grid = structuredClone(cells);
        for (const [row, column, text] of edits) grid[row][column] = text;
        async function outcome(isOpen: boolean) {
          const [list, table] = [await json(rows), await csv(grid.join("\n"))];
          if (isOpen) { for (const tree of [list, table]) tree.select("**"); }
          const said: unknown[] = [];
          try {
            said.push(
              fill(list, table, { key, onWarning: (w) => said.push(w) }),
            );
          } catch (error) {
            said.push(`${error}`, (error as { path?: string }).path);
          }
          return [said, textOf(await encode(list))];
        }
        assert.deepEqual(await outcome(false), await outcome(true));
      },
    ),
    seeded(),
  );
});

Deno.test("only the edited rows are opened", async () => {
  const rows = Array.from({ length: 50 }, (_, id) => ({ id, w: id + 0.5 }));
  const list = await json(rows);
  rows[7].w = rows[30].w = 0.25;
  const lines = rows.map(({ id, w }) => `${id},${w}`).reverse();
  const table = await csv(["id,w", ...lines].join("\n"));
  assert.equal(fill(list, table, { rowOrder: "keep" }).changed, 2);
  assert.deepEqual([opened(list), opened(table)], [[7, 30], []]);
  assert.deepEqual(list.toJSON(), rows);
});

Deno.test("a plain number is an edit unless it is the old one, shortened", async () => {
  const cases: [number, string, number][] = [
    [1.23456789, "1.23457", 1.23456789],
    [1.23456789, "1.23458", 1.23458],
    [1.23456789, "1.2346", 1.2346],
    [1.4e-9, "0.000000001", 1.4e-9],
    [1.4e-7, "0.0000001", 1e-7],
  ];
  for (const [w, cell, expected] of cases) {
    const list = await json([{ w }]);
    fill(list, await csv(`w\n${cell}`), { onWarning() {} });
    assert.equal(list.at("[0].w").value, expected, cell);
  }
});
