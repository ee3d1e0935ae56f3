import assert from "node:assert/strict";
import * as fc from "fast-check";
import {
  decode,
  diff,
  encode,
  merge,
  Param,
  patch,
  toPrcx,
  ValueError,
} from "../../mod.ts";
import { commonRun } from "../../lib/diff/match/sequence.ts";
import {
  allNodes,
  edits,
  jsonScalar,
  jsonTree,
  prcScalar,
  prcTree,
  seeded,
} from "../support/trees.ts";
import { anyBase, anyEdit, edited, pair, stored, table } from "./support.ts";

const runs = (count: number) =>
  seeded(count * Number(Deno.env.get("PARAMKIT_RUNS") ?? 1));
const quiet = { onWarning() {} };

Deno.test("patch(a, diff(a, b)) equals b, also by way of the file", async () => {
  await fc.assert(
    fc.asyncProperty(pair, fc.boolean(), async ([a, b], ordered) => {
      const untouched = a.clone();
      const changes = diff(a, b, { ordered });
      assert.equal(changes.length === 0, a.equals(b, { ordered }));
      assert.ok(patch(a, changes).equals(b, { ordered }));
      assert.ok(patch(a, await stored(changes)).equals(b, { ordered }));
      assert.ok(a.equals(untouched, { ordered: true }));
    }),
    runs(500),
  );
});

Deno.test("every printed path can be pasted back", () => {
  fc.assert(
    fc.property(pair, ([a, b]) => {
      for (const { kind, path, before } of diff(a, b)) {
        if (kind === "added") continue;
        const node = a.at(path);
        if (before) assert.ok(node.equals(before));
      }
    }),
    runs(300),
  );
});

Deno.test("skipping what is untouched hides no change", async () => {
  await fc.assert(
    fc.asyncProperty(
      fc.oneof(jsonTree, table),
      edits(jsonScalar, jsonTree),
      async (tree, edit) => {
        const a = await decode(await encode(tree, { format: "param-json" }));
        const b = edited(a, edit);
        assert.ok(patch(a, diff(a, b)).equals(b));
        assert.ok(merge(a, [b, a]).tree!.equals(b));
      },
    ),
    runs(200),
  );
});

Deno.test("one edit merges to itself: alone, twice, with no edit, or as a patch", () => {
  fc.assert(
    fc.property(pair, ([base, side]) => {
      for (
        const sides of [
          [side],
          [side, side],
          [base, side],
          [side, base, side],
          [diff(base, side), side],
        ]
      ) {
        const { tree, conflicts } = merge(base, sides);
        assert.deepEqual(conflicts, []);
        assert.ok(tree!.equals(side));
      }
    }),
    runs(300),
  );
});

Deno.test("the order of sides decides only who is preferred and whose new rows come first", () => {
  const leaves = (root: Param) =>
    allNodes(root).map((node) =>
      /list|struct/.test(node.type) ? node.type : `${node.type} ${node}`
    ).sort();
  const sides = fc.oneof(
    fc.tuple(anyBase, anyEdit, anyEdit).map((
      [base, x, y],
    ) => [base, edited(base, x), edited(base, y)]),
    fc.tuple(table, table, table),
  );
  fc.assert(
    fc.property(sides, ([base, a, b]) => {
      const [one, other] = [
        merge(base, [a, b], { prefer: "first" }),
        merge(base, [b, a], { prefer: "last" }),
      ];
      assert.equal(one.conflicts.length, other.conflicts.length);
      assert.deepEqual(leaves(one.tree!), leaves(other.tree!));
      assert.equal(
        merge(base, [a, b]).tree === undefined,
        one.conflicts.length > 0,
      );
    }),
    runs(300),
  );
});

Deno.test("edits to different subtrees all survive, in any order", () => {
  fc.assert(
    fc.property(
      fc.array(fc.tuple(anyBase, anyEdit), { minLength: 2, maxLength: 4 }),
      (parts) => {
        const base = Param.struct(
          parts.map(([tree], at) => [`part${at}`, tree.clone()]),
        );
        const sides = parts.map(([, edit], at) =>
          edited(
            base,
            (root) =>
              root.set(`part${at}`, edited(root.get(`part${at}`), edit)),
          )
        );
        const wanted = Param.struct(
          sides.map((side, at) => [`part${at}`, side.get(`part${at}`)]),
        );
        assert.ok(merge(base, sides).tree!.equals(wanted));
        assert.ok(merge(base, sides.toReversed()).tree!.equals(wanted));
      },
    ),
    runs(100),
  );
});

Deno.test("edits to the cells of a table conflict exactly where they overlap", () => {
  const cells = fc.uniqueArray(fc.tuple(fc.nat(4), fc.constantFrom("x", "y")), {
    selector: String,
  });
  fc.assert(
    fc.property(cells, cells, fc.nat(4), (left, right, moved) => {
      const base = Param.from(
        [0, 1, 2, 3, 4].map((id) => ({ id, x: 0, y: 0 })),
      );
      const set = (root: Param, some: typeof left, value: number) =>
        some.forEach(([id, key]) => root.at(`[id=${id}].${key}`).value = value);
      const first = (root: Param) =>
        set(root.move(moved, 0).insert(2, { id: 9, x: 5, y: 5 }), left, 1);
      const { tree, conflicts } = merge(base, [
        edited(base, first),
        edited(base, (root) => set(root, right, 2)),
      ], { prefer: "last" });
      const both = left.filter((cell) =>
        right.some((other) => `${other}` === `${cell}`)
      );
      assert.deepEqual(
        conflicts.map((c) => c.path).sort(),
        both.map(([id, key]) => `[id=${id}].${key}`).sort(),
      );
      assert.ok(
        tree!.equals(
          edited(base, (root) => (first(root), set(root, right, 2))),
        ),
      );
    }),
    runs(100),
  );
});

Deno.test("an ARCropolis patch gives the new tree, or is refused", async () => {
  let made = 0;
  await fc.assert(
    fc.asyncProperty(prcTree, edits(prcScalar, prcTree), async (a, edit) => {
      const b = edited(a, edit);
      let prcx: Param;
      try {
        prcx = toPrcx(a, b, quiet);
      } catch (error) {
        return assert.ok(
          error instanceof ValueError && /no way to/.test(error.message),
        );
      }
      made++;
      for (const format of ["prc", "paramxml"]) {
        const read = await decode(
          await encode(prcx, { format, ...quiet }),
          quiet,
        );
        assert.ok(patch(a, read, quiet).equals(b));
      }
    }),
    runs(300),
  );
  assert.ok(made > 100);
});

Deno.test("short sequences are matched as well as can be", () => {
  const tokens = fc.array(fc.nat(3), { minLength: 2, maxLength: 14 });
  fc.assert(
    fc.property(tokens, tokens, (a, b) => {
      let best = new Array(b.length + 1).fill(0);
      for (const x of a) {
        best = b.reduce(
          (
            row,
            y,
            at,
          ) => [
            ...row,
            x === y ? best[at] + 1 : Math.max(row[at], best[at + 1]),
          ],
          [0],
        );
      }
      const pairs = [
        ...commonRun(Int32Array.from(a), Int32Array.from(b)).entries(),
      ].filter(([, from]) => from >= 0);
      assert.equal(pairs.length, best.at(-1));
      pairs.forEach(([to, from], at) =>
        assert.ok(a[from] === b[to] && (at === 0 || from > pairs[at - 1][1]))
      );
    }),
    runs(300),
  );
});
