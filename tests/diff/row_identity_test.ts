import assert from "node:assert/strict";
import * as fc from "fast-check";
import {
  decode,
  diff,
  hash40,
  merge,
  Param,
  patch,
  toPrcx,
} from "../../mod.ts";
import { areDistinct } from "../../lib/diff/match/columns.ts";
import { seeded } from "../support/trees.ts";
import { listed, stored } from "./support.ts";

const ROWS = hash40("rows");
const hashed = (rows) => Param.struct([[ROWS, rows]]);
const csv = (text) => decode(text.replaceAll(" ", "\n"), { format: "csv" });

/** Rows as `{ id, cells }`, where `id` is the row of the base, or -1 for a new one. */
function trueMerge(base, sides) {
  const rows = [];
  for (let id = 0; id <= base.length; id++) {
    const added = sides.flatMap((side) =>
      side.filter((row, at) => row.id < 0 && at === id).map((row) => row.cells)
    );
    if (new Set(added.map(String)).size > 1) return undefined;
    rows.push(...added.slice(0, 1));
    if (id === base.length) break;
    const own = sides.map((side) => side.find((row) => row.id === id)?.cells);
    const edits = own.filter((cells) => cells && `${cells}` !== `${base[id]}`);
    if (own.includes(undefined)) {
      if (edits.length > 0) return undefined;
      continue;
    }
    const news = base[id].map((old, at) =>
      edits.map((cells) => cells[at]).filter((cell) => cell !== old)
    );
    if (news.some((cells) => cells.length > 1)) return undefined;
    rows.push(news.map(([cell], at) => cell ?? base[id][at]));
  }
  return rows;
}

/** Each way to get a side by adding or removing one row, with the fewest cell edits. */
function simplest(base, side) {
  const grown = side.length - base.length;
  if (grown === 0) return [side];
  const apart = (a, b) => a.filter((cell, at) => cell !== b[at]).length;
  const ways = [...Array(Math.max(side.length, base.length)).keys()].map((
    gap,
  ) =>
    side.map(({ cells }, at) => ({
      cells,
      id: at < gap ? at : at === gap && grown > 0 ? -1 : at - grown,
    }))
  );
  const costs = ways.map((way) =>
    way.reduce(
      (sum, { id, cells }) =>
        sum + Math.min(...(id < 0 ? base : [base[id]]).map((row) =>
          apart(row, cells)
        )),
      0,
    )
  );
  return ways.filter((_, at) => costs[at] === Math.min(...costs));
}

Deno.test("sides that add and remove repeated rows merge truly or conflict", () => {
  let seed = 7;
  const below = (n) => (seed = seed * 48271 % 2147483647) % n;
  let [judged, clean] = [0, 0];
  for (let run = 0; run < 1500; run++) {
    const width = [1, 3, 4][run % 3];
    const shown = (cells) =>
      width === 1 ? cells[0] : width === 3 ? cells : { ...cells };
    const kinds = [0, 0, 1, 2].map((n) => Array(width).fill(n));
    const pool = kinds.slice(0, 2 + below(3));
    const base = Array.from(
      { length: 3 + below(4) },
      () => pool[below(pool.length)],
    );
    const copies = base.filter((row) =>
      base.filter((one) => one[0] === row[0]).length > 1
    );
    if (copies.length === 0) continue;
    const sides = [10, 20].map((fresh, side) => {
      const rows = base.map((cells, id) => ({ id, cells: [...cells] }));
      const added = { id: -1, cells: [...copies[below(copies.length)]] };
      const how = below(side === 0 ? 4 : 8);
      if (how === 0) rows.push(added);
      if (how === 1) rows.pop();
      if (how === 2) rows.splice(below(rows.length), 0, added);
      if (how === 3) rows.splice(below(rows.length), 1);
      for (let left = below(3); left > 0; left--) {
        rows[below(rows.length)].cells[below(width)] = fresh++;
      }
      return rows;
    });
    const lists = sides.map((side) => side.map(({ cells }) => shown(cells)));
    const ways = sides.map((side) => simplest(base, side));
    const ids = (rows) => rows.map(({ id }) => id).join();
    // The files hide an edit that has a simpler account, or that both sides seem to make.
    if (
      sides.some((side, at) => !ways[at].map(ids).includes(ids(side))) ||
      JSON.stringify(lists[0]) === JSON.stringify(lists[1])
    ) continue;
    judged++;
    const message = JSON.stringify([base.map(shown), ...lists]);
    const plain = merge(base.map(shown), lists).tree?.toJSON();
    if (plain) {
      clean++;
      assert.deepEqual(plain, trueMerge(base, sides)?.map(shown), message);
    }
    // A game reads rows by index, so a change at the end may be taken where it fits as well.
    const indexed = sides.map((side, at) =>
      ways[at].find((way) =>
        way.every(({ id }, at) => id === (at < base.length ? at : -1))
      ) ?? side
    );
    const { tree } = merge(hashed(base.map(shown)), lists.map(hashed));
    if (!tree) continue;
    const allowed = [sides, indexed, [sides[0], indexed[1]], [
      indexed[0],
      sides[1],
    ]]
      .map((ways) => JSON.stringify(trueMerge(base, ways)?.map(shown)));
    assert.ok(allowed.includes(JSON.stringify(tree.get(ROWS))), message);
  }
  assert.ok(judged > 1000 && clean > judged / 3, `${clean} of ${judged}`);
});

Deno.test("an edit and an appended copy leave indexed rows in place", async () => {
  for (const length of [4, 300]) {
    const rows = (edits, extra = 0) =>
      hashed(Array.from(
        { length: length + extra },
        (_, at) => ({ life: at ? 0 : 9, speed: 0, angle: 0, ...edits[at] }),
      ));
    const [base, a, b] = [
      rows({}),
      rows({ 2: { life: 50 } }, 1),
      rows({ 2: { speed: 5 } }),
    ];
    const wanted = rows({ 2: { life: 50, speed: 5 } }, 1).toJSON();
    assert.deepEqual(merge(base, [a, b]).tree.toJSON(), wanted);
    assert.deepEqual(patch(b, await stored(diff(base, a))).toJSON(), wanted);
    toPrcx(base, a, { onWarning: assert.fail });
  }
});

Deno.test("the first column of a short table of readings names its rows", async () => {
  const [base, sorted, slid, off] = await Promise.all([
    "q,t1,on 0,1.5,y 1,2.5,y 2,3.5,y",
    "q,t1,on 2,9.5,y 0,8.5,y 1,7.5,y",
    "q,t1,on 1,7.5,y 2,9.5,y 3,6.5,y",
    "q,t1,on 0,1.5,y 1,2.5,n 2,3.5,y",
  ].map(csv));
  const merged = (side) =>
    merge(base, [side, off]).tree.toJSON().map(Object.values).join(" ");
  assert.equal(merged(sorted), "2,9.5,y 0,8.5,y 1,7.5,n");
  assert.equal(merged(slid), "1,7.5,n 2,9.5,y 3,6.5,y");
  assert.deepEqual(listed(base, off), ["changed [1].on"]);
});

Deno.test("a merge stops where another integer column may name the rows", async () => {
  const [base, ...sides] = await Promise.all([
    "t1,q,on 1.5,4,y 2.5,9,y",
    "t1,q,on 8.5,9,y 7.5,4,y",
    "t1,q,on 1.5,4,n 2.5,9,y",
  ].map(csv));
  const { tree, conflicts } = merge(base, sides);
  assert.deepEqual([tree, conflicts[0].likelyKey], [undefined, "q"]);
  assert.deepEqual(
    merge(base, sides, { key: "q" }).tree.toJSON().map(Object.values),
    [[8.5, 9, "y"], [7.5, 4, "n"]],
  );
});

Deno.test("a file that lacks most keys gets a warning as a side", async () => {
  const warnings = async (base, side) => {
    const said = [];
    const read = await decode(JSON.stringify(side), { format: "json" });
    merge(base, [read, base], { onWarning: (text) => said.push(text) });
    return said.join();
  };
  const wide = { a: 1, b: 2, c: 3, d: 4, e: 5, f: 6 };
  assert.match(await warnings(wide, { a: 2 }), /whole file, which removes 5 /);
  assert.match(await warnings({ t: [wide] }, { t: [{ a: 2 }] }), /removes 5 /);
  assert.equal(await warnings(wide, { a: 1, b: 2, c: 3, d: 4 }), "");
  assert.equal(await warnings({ a: 1, b: 2, c: 3 }, { a: 1 }), "");
});

Deno.test("the quick test for distinct names agrees with a Set", () => {
  const id = fc.oneof(
    fc.integer({ min: -300, max: 300 }),
    fc.nat(300).map(String),
    fc.constantFrom(0, -0, 0.5, 2 ** 39),
  );
  fc.assert(
    fc.property(
      fc.array(fc.array(id, { maxLength: 12 }), { maxLength: 3 }),
      (parts) => {
        const all = parts.flat();
        assert.equal(areDistinct(parts), new Set(all).size === all.length);
      },
    ),
    seeded(500),
  );
  assert.equal(areDistinct([[1, undefined]]), false);
});
