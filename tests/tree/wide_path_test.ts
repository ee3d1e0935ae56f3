import assert from "node:assert/strict";
import { Param, ParamDB, Quantity } from "../../mod.ts";
import { formatPath, parsePath } from "../../lib/tree/mod.ts";
import { RuleSet } from "../../lib/validate/rule_set.ts";
import { tempDir } from "../support/mod.ts";

const row = (id, w, name, day) => ({
  id: Param.u8(id),
  w: Param.f32(w),
  name,
  day: Param.date(day),
  f: new Quantity(id, "GHz"),
  kind: Param.hash(name),
});
const tree = () =>
  Param.struct({
    id: 0,
    rows: [
      row(1, 0.1, "9", "2026-01-09"),
      row(2, 0.2, "10", "2026-01-10"),
      row(3, NaN, "b", "2027-01-01"),
      { id: 4, sub: { id: 5 } },
    ],
  });
const values = (path) => tree().select(path).map((node) => node.value);

Deno.test("a comparison reads its bound in the value's own type", () => {
  for (
    const [test, ids] of Object.entries({
      "id>2": [3, 4],
      "id <= 2": [1, 2],
      "id<2.5": [1, 2],
      "id<1000": [1, 2, 3, 4],
      "id>1,id!=3": [2, 4],
      '"id">=4': [4],
      "w<=0.1": [1],
      "w>0.1": [2],
      "w!=0.1": [2, 3],
      "name>9": [2],
      "name>a": [3],
      "day<2026-1-10": [1],
      "f>=2 GHz": [2, 3],
      "kind!=b": [1, 2],
      "kind>b": [],
      "id>x": [],
      "name=>1": [],
    })
  ) {
    const path = `rows[${test}].id`;
    assert.deepEqual(values(path), ids, test);
    assert.deepEqual(parsePath(formatPath(parsePath(path))), parsePath(path));
  }
  assert.throws(() => values("rows[f>1500 MHz]"), /never converted/);
});

Deno.test("** reaches any depth, and each node once", () => {
  assert.deepEqual(values("**.id"), [0, 1, 2, 3, 4, 5]);
  assert.deepEqual(values("**.*.**.id"), [1, 2, 3, 4, 5]);
  assert.deepEqual(values("rows.**[id>3].id"), [4, 5]);
  assert.throws(() => tree().at("**.nmae"), /any depth.*nearest keys are name/);
  assert.deepEqual(Param.struct({ "**": 1 }).at('["**"]').value, 1);
});

Deno.test("rules and a history follow the same paths", async () => {
  const rules = new RuleSet(
    Param.from({ "**[id!=4].id": { range: { max: 2 } } }),
  );
  assert.deepEqual(rules.check(tree()).map(({ path }) => path), [
    "rows[2].id",
    "rows[3].sub.id",
  ]);
  using dir = tempDir();
  await using db = await ParamDB.open(dir.at("h.db"));
  await db.commit("one", tree());
  await db.commit("two", tree().set("id", 9));
  const found = async (path) =>
    (await db.valueHistory(path)).map(({ value }) => value.toJSON());
  assert.deepEqual(await found("**.id"), [[0, 1, 2, 3, 4, 5], [
    9,
    1,
    2,
    3,
    4,
    5,
  ]]);
  assert.deepEqual(await found("rows[w>0.1].id"), [[2], [2]]);
});
