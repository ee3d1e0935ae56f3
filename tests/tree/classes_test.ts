// Also type-checked by CI, since the static types are part of what is tested.
import assert from "node:assert/strict";
import { type } from "arktype";
import * as v from "valibot";
import { z } from "zod";
import {
  Param,
  ParamDataclass,
  ParamDict,
  ParamList,
  ParamStruct,
  Quantity,
  ValueError,
  withDefault,
} from "../../mod.ts";
import { classFinder, Origin } from "../../lib/tree/mod.ts";

const later = (a: Temporal.Instant, b: Temporal.Instant) =>
  Temporal.Instant.compare(a, b) > 0;

class Gain extends ParamDataclass({ value: z.number() }) {
  get cubed() {
    return this.value ** 3;
  }
}
class Channel extends ParamDataclass({ value: z.number(), gain: Gain }) {}

Deno.test("fields are plain properties of a node", () => {
  const gain = new Gain({ value: 1.25 });
  gain.value += 0.75;
  const cubed: number = gain.cubed;
  assert.equal(cubed, 8);
  assert.ok(gain instanceof ParamStruct);
  assert.equal(gain.get("value").type, "f64");
  assert.equal(Deno.inspect(gain), "Gain { value: f64(2.0) }");
  assert.deepEqual(gain.toJSON(), { value: 2 });
});

Deno.test("a whole number becomes a float when it has to", () => {
  const gain = new Gain({ value: 1 });
  assert.equal(gain.get("value").type, "int");
  gain.value = 1.5;
  assert.equal(gain.value, 1.5);
  assert.equal(new Gain({ value: Param.f64(1) }).get("value").type, "f64");
});

Deno.test("defaults, factories, and a field named like a node's member", () => {
  class Batch extends ParamDataclass({
    count: z.int().default(0),
    values: z.array(z.int()).default(() => []),
    gain: withDefault(Gain, new Gain({ value: 2 })),
    note: z.string().optional(),
    type: z.string(),
  }) {}
  const [a, b] = [new Batch({ type: "a" }), new Batch({ type: "b" })];
  a.values.push(3);
  a.gain.value = 5;
  assert.deepEqual(a.toJSON(), {
    count: 0,
    values: [3],
    gain: { value: 5 },
    type: "a",
  });
  assert.deepEqual(b.toJSON(), {
    count: 0,
    values: [],
    gain: { value: 2 },
    type: "b",
  });
  assert.equal(a.type, "struct");
  assert.equal(a.get("type").value, "a");
  a.note = "x";
  a.note = undefined;
  assert.ok(!a.has("note"));
});

Deno.test("construction is strict, and reports every problem", () => {
  // @ts-expect-error: text is not a number
  const text = () => new Gain({ value: "2" });
  assert.throws(
    text,
    /Cannot make a Gain: value is "2": .*number/,
  );
  // @ts-expect-error: the field is misspelt
  const misspelt = () => new Gain({ valeu: 2 });
  assert.throws(
    misspelt,
    /no field valeu\. Did you mean value\?; value is missing/,
  );
  // @ts-expect-error: a plain object is not an instance
  const plain = () => new Channel({ value: 1, gain: { value: 1 } });
  assert.throws(plain, /expected a Gain/);
  class Bad extends ParamDataclass({ n: z.number().default("1" as never) }) {}
  assert.throws(() => new Bad(), /the default of n is "1"/);
  assert.throws(
    () => ParamDataclass({ n: Number as never }),
    /Cannot declare the field n/,
  );
});

Deno.test("every way to edit is checked, and a refusal changes nothing", () => {
  class Sweep extends ParamDataclass({
    points: z.array(z.number().max(10)).max(3),
    window: z.object({ low: z.number().min(0) }),
    gain: Gain,
  }) {}
  const sweep = new Sweep({
    points: [1, 2],
    window: { low: 0 },
    gain: new Gain({ value: 1 }),
  });
  const before = sweep.clone();
  const attempts = [
    () => sweep.points = [11],
    () => sweep.points[0] = 11,
    () => sweep.points.push(3, 4),
    () => sweep.points.unshift(11),
    () => sweep.window.low = -1,
    () => sweep.at("points[1]").value = 11,
    () => sweep.at("gain.value").become("x"),
    () => sweep.get("gain").become({ value: 1 }),
    () => sweep.delete("points"),
    () => sweep.set("extra", 1),
    // @ts-expect-error: there is no such field
    () => sweep.pionts = [],
  ];
  for (const attempt of attempts) {
    assert.throws(attempt, ValueError, String(attempt));
    assert.ok(sweep.equals(before, { ordered: true }), String(attempt));
    assert.ok(sweep.lastUpdated.equals(before.lastUpdated));
  }
  assert.ok(sweep.gain instanceof Gain);
  assert.equal(sweep.at("gain.value").parent, sweep.gain);
});

Deno.test("arrays and objects in fields edit the tree", () => {
  class Table extends ParamDataclass({
    rows: z.array(z.number()),
    tags: z.record(z.string(), z.string()),
    gains: z.array(z.instanceof(Gain)),
  }) {}
  const table = new Table({
    rows: Param.list([Param.f64(3), 1, 2]),
    tags: { a: "x" },
    gains: [new Gain({ value: 2 })],
  });
  const start = table.lastUpdated;
  table.rows.sort((a, b) => a - b);
  assert.equal(table.rows.shift(), 1);
  table.tags.b = "y";
  delete table.tags.a;
  assert.deepEqual([...table.rows], [2, 3]);
  assert.equal(table.at("rows[1]").type, "f64");
  assert.equal(JSON.stringify([table.rows, table.tags]), '[[2,3],{"b":"y"}]');
  assert.equal(Deno.inspect(table.rows), "[ 2, 3 ]");
  assert.equal(table.gains[0].cubed, 8);
  assert.ok(Array.isArray(table.rows) && later(table.lastUpdated, start));
});

Deno.test("checks can be turned off, or kept for construction only", () => {
  class Loose extends ParamDataclass({ n: z.number() }, { checks: false }) {}
  class Once
    extends ParamDataclass({ n: z.number() }, { checks: "construction" }) {}
  class Strict extends Loose.extend({}, { checks: true }) {}
  const text = "x" as never;
  assert.equal(new Loose({ n: text }).n, "x");
  assert.throws(() => new Once({ n: text }), ValueError);
  assert.throws(() => new Strict({ n: text }), ValueError);
  const once = new Once({ n: 1 });
  once.n = text;
  assert.equal(once.n, "x");
});

Deno.test("a subclass inherits fields and methods, and init runs", () => {
  const seen: number[] = [];
  class Named extends Gain.extend({ name: z.string().default("main") }) {
    override init() {
      seen.push(this.cubed);
    }
  }
  const named = new Named({ value: 2 });
  assert.ok(named instanceof Gain && named.clone() instanceof Named);
  assert.deepEqual([named.name, named.className, seen], ["main", "Named", [
    8,
    8,
  ]]);
  assert.ok(!new Gain({ value: 2 }).equals(Param.from({ value: 2 })));
});

Deno.test("an edit stamps the field and its ancestors, not its siblings", () => {
  const channel = new Channel({ value: 1.5, gain: new Gain({ value: 2 }) });
  const start = channel.lastUpdated;
  channel.gain.value += 1;
  assert.ok(later(channel.lastUpdated, start));
  assert.ok(channel.gain.childLastUpdated("value").equals(channel.lastUpdated));
  assert.ok(channel.childLastUpdated("value").equals(start));
});

Deno.test("parent and root can be given static types", () => {
  class Probe extends ParamDataclass({ share: z.number() }) {
    get power(): number {
      return this.share * this.parentAs(Bench).power + this.rootAs(Bench).power;
    }
  }
  class Bench extends ParamDataclass({ power: z.number(), probe: Probe }) {}
  assert.equal(
    new Bench({ power: 10, probe: new Probe({ share: 0.5 }) }).probe.power,
    15,
  );
  assert.throws(() => new Probe({ share: 1 }).power, /it is not a Bench/);
});

Deno.test("Valibot and ArkType declare fields too", () => {
  class Mixed extends ParamDataclass({
    a: v.optional(v.pipe(v.number(), v.maxValue(5)), 1),
    b: withDefault(type("string > 1"), "ab"),
  }) {}
  const mixed = new Mixed();
  const pair: [number, string] = [mixed.a, mixed.b];
  assert.deepEqual(pair, [1, "ab"]);
  assert.throws(() => mixed.a = 6, /Cannot set Mixed\.a to 6/);
  assert.throws(() => mixed.b = "", /Cannot set Mixed\.b to ""/);
});

Deno.test("a property has the type that its schema names", () => {
  class Run extends ParamDataclass({
    started: z.date(),
    ended: z.instanceof(Temporal.Instant),
    shots: z.bigint(),
    span: z.instanceof(Quantity),
  }) {}
  const ended = Temporal.Instant.from("2026-01-01T00:00:00.000001Z");
  const run = new Run({
    started: new Date(5),
    ended,
    shots: 3n,
    span: new Quantity(2, "m"),
  });
  assert.deepEqual([run.started, run.shots], [new Date(5), 3n]);
  assert.ok(run.ended.equals(ended));
  assert.equal(run.span.unit, "m");
});

Deno.test("dictionaries have dot access, and can be subclassed", () => {
  const dict = new ParamDict({ p1: 1.25, p2: 4 });
  const start = dict.lastUpdated;
  dict.p2 = 4.5;
  assert.ok(later(dict.childLastUpdated("p2"), start));
  assert.equal(dict.get("p2").root, dict);
  class Totals extends ParamDict<number> {
    get total() {
      return this.values().reduce((a, b) => a + b);
    }
  }
  const totals = new Totals(dict);
  totals.value = 1;
  totals.set("parent", 2);
  assert.deepEqual([totals.total, totals.value, totals.nothing], [
    8.75,
    1,
    undefined,
  ]);
  assert.deepEqual([totals.parent, totals.length], [undefined, 4]);
  assert.deepEqual([dict.className, totals.clone().className, dict.length], [
    "ParamDict",
    "Totals",
    2,
  ]);
});

Deno.test("lists can be subclassed, with typed items", () => {
  class Gains extends ParamList<Gain> {
    get total() {
      return [...this].reduce((sum, gain) => sum + gain.cubed, 0);
    }
  }
  const gains = new Gains([new Gain({ value: 1 }), new Gain({ value: 2 })]);
  assert.equal(gains.get(1).parent, gains);
  assert.ok(gains.childLastUpdated(-1).equals(gains.lastUpdated));
  assert.deepEqual([gains.clone().total, gains.className], [9, "Gains"]);
});

Deno.test("a stored instance is checked, and gains new defaults, when reached", () => {
  class Coil extends ParamDataclass({
    turns: z.int(),
    core: z.string().default("air"),
  }) {}
  class Magnet extends ParamDataclass({ coil: Coil }) {}
  assert.equal(classFinder()("Coil"), undefined);
  assert.equal(classFinder([Magnet])("Coil"), Coil);
  const stored = (key: string) =>
    new class extends Origin {
      override expand() {
        return { keys: [key], nodes: [this.scalar(1, "int", 40)] };
      }
    }("lab.db", 5).struct(0, { class: Coil }) as Coil;
  const coil = stored("turns");
  assert.deepEqual([coil.turns, coil.core, coil.lastUpdated.epochNanoseconds], [
    40,
    "air",
    5000n,
  ]);
  const odd = stored("loops");
  for (const _ of [1, 2]) {
    assert.throws(
      () => odd.turns,
      /lab\.db: Cannot load Coil\.loops: a Coil has no such field/,
    );
  }
});

Deno.test("a field may be any ParamList or ParamDict, and is stored under that name", () => {
  class Rack extends ParamDataclass({ slots: ParamList, notes: ParamDict }) {}
  const rack = new Rack({
    slots: new ParamList([1]),
    notes: new ParamDict({ a: [1] }),
  });
  assert.deepEqual([rack.slots.className, rack.notes.className], [
    "ParamList",
    "ParamDict",
  ]);
});

Deno.test("an assignment to a name that every node has is refused, not lost", () => {
  const gains = new ParamDict<number>({});
  for (const name of ["update", "values", "length", "constructor"]) {
    assert.throws(() => gains[name] = 1, /use set\("/);
    gains.set(name, 2);
  }
  assert.deepEqual(gains.clone().values(), [2, 2, 2, 2]);
  class Step extends ParamDataclass({ move: z.number() }) {}
  const step = new Step({ move: 1 });
  assert.throws(() => Object.assign(step, { move: 2 }), ValueError);
  assert.deepEqual(step.toJSON(), { move: 1 });
});
