import assert from "node:assert/strict";
import { isDeepStrictEqual as same } from "node:util";
import { diff, load, merge, patch } from "../../mod.ts";
import { corpus } from "../support/corpus.ts";

/** The conflicts in plain values, where 5 and 5.0 are one number. */
function countConflicts(base, a, b) {
  if (same(a, base) || same(b, base) || same(a, b)) return 0;
  const all = [base ?? {}, a, b];
  const isNested = all.every((one) => one && typeof one === "object") &&
    (!all.some(Array.isArray) || all.every((one) => one.length === a.length));
  if (!isNested) return 1;
  return [...new Set(all.flatMap(Object.keys))].reduce(
    (sum, key) => sum + countConflicts(base?.[key], a[key], b[key]),
    0,
  );
}

Deno.test("merges of a lab's respelt files have the conflicts that a plain count finds", async () => {
  // The count cannot look into a list that both sides edit and one resizes.
  for (const days of [[15, 16, 17], [14, 15, 16], [14, 16, 17], [15, 16, 31]]) {
    const files = days.map((day) =>
      corpus("series", "qibolab", `${day}.json`.padStart(8, "0"))
    );
    const [base, ...sides] = await Promise.all(files.map((file) => load(file)));
    const [old, a, b] = files.map((file) =>
      JSON.parse(Deno.readTextFileSync(file))
    );
    assert.equal(
      merge(base, sides).conflicts.length,
      countConflicts(old, a, b),
      `${days}`,
    );
  }
});

Deno.test("two days' calibrations have the same qubits, by number", async () => {
  const [a, b] = await Promise.all(
    ["2025-01-27", "2025-02-13"].map((day) =>
      load(corpus("series", "ibm_torino", `${day}.csv`))
    ),
  );
  const changes = diff(a, b);
  assert.ok(changes.length > 1000);
  for (const { kind, path, route } of changes) {
    assert.equal(kind, "changed");
    assert.ok(path.startsWith(`[Qubit=${route[0].index}]`), path);
  }
});

Deno.test("the variants of a move in a real vl.prc merge by position", async () => {
  const base = await load(corpus("prc", "vanilla_mario_vl.prc"));
  const list = "0x0e728cfd17";
  const [a, b] = [base.clone(), base.clone()];
  // One side gives the first variant's values to the last, and blanks the first.
  a.at(list).move(0, 3);
  b.at(`${list}[1].0x0419cd3efe`).value = 33;
  const wanted = a.clone();
  wanted.at(`${list}[1].0x0419cd3efe`).value = 33;
  assert.ok(merge(base, [a, b]).tree.equals(wanted));
  assert.ok(merge(base, [diff(base, a), diff(base, b)]).tree.equals(wanted));
  assert.ok(patch(b, diff(base, a)).equals(wanted));
});
