import assert from "node:assert/strict";
import { z } from "zod";
import {
  decode,
  encode,
  fill,
  hash40,
  Param,
  ParamDataclass,
  ParamDB,
  ParamDict,
  ParamList,
  Quantity,
} from "../../mod.ts";
import {
  listTypedNames,
  sendWarningsTo,
  setLabels,
  slipFor,
} from "../../lib/tree/mod.ts";
import { paramkit, tempDir, textOf } from "../support/mod.ts";

const cars = async () =>
  decode(
    await encode({
      cars: [1, 2, 3].map((n) => ({
        gears: Param.u8(n),
        top_speed: Param.f32(n),
      })),
    }, { format: "prc" }),
    { format: "prc" },
  );

/** The warnings of some edits and of the save that follows them. */
async function warningsOf(edit) {
  const root = await cars();
  const warnings = [];
  using _ = sendWarningsTo((text) => warnings.push(text));
  edit(root.get("cars"), root);
  await encode(root, { format: "prc" });
  return warnings;
}

Deno.test("a bare number keeps the unit, by every route", () => {
  class Tone extends ParamDataclass({ f: z.instanceof(Quantity) }) {}
  const routes = [
    (tone) => tone.get("f").value = 6,
    (tone) => tone.set("f", 6),
    (tone) => tone.get("f").update((f) => f.value + 1),
    (tone) => tone.f = 6,
    (tone) => tone.parent.set(0, { f: 6 }),
    (tone) => tone.parent.push({ f: 6 }),
  ];
  for (const Class of [Tone, ParamDict]) {
    for (const route of routes) {
      const tones = Param.list([new Class({ f: new Quantity(5, "kHz") })]);
      route(tones.get(0));
      assert.equal(String(tones.at("[-1].f")), "6 kHz");
      assert.ok(tones.get(-1) instanceof Class);
    }
  }
  assert.equal(
    String(Param.list([new Quantity(1, "V")]).push(2).get(1)),
    "2 V",
  );
  assert.throws(() => Param.quantity(1, "V").update((v) => v * 2), /unit/);
});

Deno.test("a new row takes the classes and number types of its neighbours", () => {
  class Arm extends ParamDataclass({ reach: z.number(), stops: ParamList }) {}
  const arms = new ParamDict({
    a1: new Arm({ reach: 0.5, stops: new ParamList([0.5]) }),
  });
  arms.a2 = { reach: 2, stops: [] };
  arms.a2.stops.push(3);
  assert.ok(arms.a2 instanceof Arm);
  assert.equal(arms.at("a2.stops").className, "ParamList");
  assert.deepEqual(["a2.reach", "a2.stops[0]"].map((p) => arms.at(p).type), [
    "f64",
    "f64",
  ]);
  arms.notes = { by: "me" };
  assert.equal(arms.get("notes").className, undefined);
});

Deno.test("a slip is told from a deliberate key, with names or bare hashes", () => {
  const slips =
    "wieght:weight frq:freq topSpeed:top_speed ampliyude:amplitude slot:slots";
  const meant =
    "q3:q2 qubit_c:qubit_b height:weight posy:posx max:min freq12:freq01 gain2:gain ramp:amp";
  for (const form of [String, hash40]) {
    for (const [key, known] of slips.split(" ").map((p) => p.split(":"))) {
      assert.equal(slipFor(key, [form(known)]), known);
    }
    for (const [key, known] of meant.split(" ").map((p) => p.split(":"))) {
      assert.equal(slipFor(key, [form(known)]), undefined, key);
    }
  }
});

Deno.test("a doubtful edit gets one warning, even in a loop", async () => {
  const cases = [
    [
      /gaers is new to cars\[0\]. Did you mean gears/,
      (rows) => [...rows].forEach((row) => row.set("gaers", Param.u8(1))),
    ],
    [
      /Did you mean top_speed/,
      (rows) => rows.push({ gears: 1, top_sped: Param.f32(1) }),
    ],
    [/old item of cars/, (rows) => {
      const held = [...rows];
      rows.become(held);
      for (const row of held) row.set("gears", 9);
    }],
    [/old cars\[0\].gears/, (rows) => {
      const held = rows.at("[0].gears");
      rows.get(0).set("gears", Param.u8(4));
      held.value = 5;
    }],
    [
      /its copy at cars\[3\]/,
      (rows) => rows.push(rows.get(0)).get(0).set("gears", 9),
    ],
    [/48 replaces the text "auto"/, () => new ParamDict({ a: "auto" }).a = 48],
  ];
  for (const [wanted, edit] of cases) {
    const warnings = await warningsOf(edit);
    assert.equal(warnings.length, 1, `${wanted}: ${warnings}`);
    assert.match(warnings[0], wanted);
  }
});

Deno.test("ordinary edits get no warning", async () => {
  const edits = [
    (rows) => rows.get(0).add("gaers", Param.u8(1)),
    (rows) => rows.push(rows.delete(0).set("gears", 9)),
    (rows) => rows.push(rows.delete(0).set("gears", 9).clone()),
    (rows) => rows.push(rows.get(0).clone().set("gears", 9)),
    (rows) => [...rows.push(rows.get(0))].forEach((row) => row.set("gears", 9)),
    (rows) => rows.get(1).set("gears", rows.delete(0).delete("gears")),
    (rows) =>
      rows.get(0).set("gears", rows.at("[1].gears")) &&
      rows.get(1).set("gears", 9),
    (rows) =>
      rows.sort((a, b) => b.get("gears").value - a.get("gears").value).get(0)
        .set("gears", 9),
    (_, root) => ["samus", "samusd"].forEach((key) => root.set(key, true)),
  ];
  for (const edit of edits) {
    assert.deepEqual(await warningsOf(edit), [], `${edit}`);
  }
});

Deno.test("setList and setStruct keep the nodes that are held", async () => {
  const warnings = await warningsOf((rows) => {
    const [a, b] = rows;
    const [gears, extra] = [a.get("gears"), b.clone()];
    rows.setList([extra, a, { gears: 7, top_speed: 7 }]);
    a.setStruct({ gears });
    gears.value = 5;
    extra.set("gears", 6);
    assert.deepEqual(rows.select("[*].gears").map(Deno.inspect), [
      "u8(6)",
      "u8(5)",
      "u8(7)",
    ]);
    assert.equal(a.setList([gears]).get(0), gears);
  });
  assert.deepEqual(warnings, []);
});

Deno.test("a typed name reaches messages, and no file", async () => {
  const root = await cars();
  const written = () =>
    Promise.all(
      ["json", "csv"].map(async (format) =>
        textOf(await encode([...root][0], { format }))
      ),
    );
  setLabels(() => undefined);
  const before = await written();
  assert.throws(() => root.at("cars[0].gears").value = -1, /cars\[0\]\.gears/);
  assert.deepEqual(await written(), before);
  for (let n = 0; n < 70_000; n++) root.has(`name${n}`);
  assert.ok(listTypedNames().length < 66_000);
});

Deno.test("set takes its part from a whole file, and nests any other source", async () => {
  using dir = tempDir();
  const file = dir.write("a.json", '{"arms": {"left": {"reach": 1}}, "id": 1}');
  const whole = dir.write(
    "b.json",
    '{"arms": {"left": {"reach": 2}}, "id": 2}',
  );
  const part = dir.write("c.json", '{"reach": 3, "id": 3}');
  const set = async (from) => {
    const { stderr } = await paramkit([
      "set",
      file,
      "arms.left",
      "--from",
      from,
    ]);
    return [
      JSON.parse(Deno.readTextFileSync(file)).arms.left,
      /warning/.test(stderr),
    ];
  };
  assert.deepEqual(await set(whole), [{ reach: 2 }, true]);
  assert.deepEqual(await set(part), [{ reach: 3, id: 3 }, false]);
});

Deno.test("a row that its neighbours' class refuses is added without it", () => {
  class Leg extends ParamDataclass({ reach: z.number().positive() }) {}
  for (const row of [{ reach: -1 }, { reach: "far" }, {}]) {
    const warnings = [];
    using _ = sendWarningsTo((text) => warnings.push(text));
    const legs = new ParamList([new Leg({ reach: 1 })]).push(row);
    assert.deepEqual(legs.get(1).toJSON(), row);
    assert.equal(legs.get(1).className, undefined);
    assert.equal(warnings.length, 1);
    assert.match(warnings[0], /without the class Leg\. .*reach is/);
  }
  const warnings = [];
  using _ = sendWarningsTo((text) => warnings.push(text));
  const legs = new ParamList([new Leg({ reach: 1 })]);
  fill(legs, Param.from([{ reach: 1 }, { reach: -1 }]));
  assert.deepEqual([...legs].map((leg) => leg.className), ["Leg", undefined]);
  assert.match(warnings.join(), /without the class Leg/);
});

Deno.test("encode and commit tell onWarning of a lost edit", async () => {
  using dir = tempDir();
  const warnings = [];
  const onWarning = (text) => warnings.push(text);
  await using db = await ParamDB.open(dir.at("h.db"), { onWarning });
  const routes = [
    (root) => encode(root, { format: "json", onWarning }),
    (root) => db.commit("edit", root),
  ];
  for (const route of routes) {
    const root = Param.from({ coil: { turns: 1 } });
    root.delete("coil").set("turns", 2);
    await route(root);
    assert.match(warnings.splice(0).join(), /^An edit to the old coil is lost/);
  }
});
