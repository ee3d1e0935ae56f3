import assert from "node:assert/strict";
import { Param, ParamDB, Quantity } from "../../mod.ts";
import { doubtsOfPath, formatPath, parsePath } from "../../lib/tree/mod.ts";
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
      "id!=null": [1, 2, 3, 4],
      'name!="a && b"': [1, 2, 3],
      "name=a and name!=b": [],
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

Deno.test("a comparison that cannot be meant is refused", () => {
  for (
    const [test, message] of Object.entries({
      "name!=9 and name!=b": /a comma between tests/,
      "name!=9 && name!=b": /a comma between tests/,
      "name!=9||b": /a comma between tests/,
      "id>1 and id<3": /a comma between tests/,
      "kind!='b'": /in double quotes or in none/,
      "kind!=“b”": /in double quotes or in none/,
      "w!=abc": /"abc" cannot be compared with an f32/,
      "id!=1 or 2": /cannot be compared/,
      "id>x": /cannot be compared/,
      "day!=soon": /cannot be compared/,
      "kind>b": /a hash has no order/,
    })
  ) assert.throws(() => values(`rows[${test}].id`), message, test);
  assert.throws(() => tree().at("rows[id=>2]"), /Write >= and not =>/);
  assert.throws(() => tree().at("rows[name='b']"), /in double quotes/);
  const odd = Param.from([{ k: ">90" }, { k: "'a'" }, { k: 1 }]);
  assert.equal(odd.at("[k=>90]").path, "[0]");
  assert.equal(odd.at("[k='a']").path, "[1]");
  assert.equal(odd.select("[k!=abc]").length, 3);
});

Deno.test("a != that leaves out no row is doubted", () => {
  const doubts = (path) => doubtsOfPath(tree(), parsePath(path));
  assert.match(
    doubts("rows[kind!=bb].id")[0],
    /\[kind!=bb\] leaves out no row/,
  );
  assert.equal(doubts("rows[f!=2].id").length, 1);
  assert.equal(doubts("**[id!=4,id!=7,id!=8].id").length, 2);
  for (const test of ["kind!=b", "w!=0.1", "id!=null", "id>9", "id>3,id!=1"]) {
    assert.deepEqual(doubts(`rows[${test}].id`), [], test);
  }
});
