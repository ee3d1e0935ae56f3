import assert from "node:assert/strict";
import {
  decode,
  diff,
  encode,
  FormatError,
  hash40,
  load,
  Param,
  ParamError,
  patch,
  toPatch,
} from "../../mod.ts";
import { mutate, randomInts } from "../faults/mutate.ts";
import { PROJECT, textOf } from "../support/mod.ts";
import { edited, racer, stored } from "./support.ts";

const FIXTURE = `${PROJECT}/tests/fixtures/version_1.patch.json`;
const fixtureBase = () =>
  Param.struct([
    ["racers", [racer("heron", 78), racer("badger"), racer("newt")]],
    ["a.b", 1],
    ["a.b", 2],
  ]);
const read = (changes: string, rest = "") =>
  decode(`{"paramkitPatch": 1, "changes": [\n${changes}]${rest}}`, {
    file: "mod.patch.json",
  });

Deno.test("a patch of version 1 keeps its meaning", async () => {
  const result = patch(fixtureBase(), await load(FIXTURE));
  const part = {
    f: Param.quantity(5.1, "GHz"),
    at: Param.datetime("2026-01-31T12:00:00Z"),
  };
  assert.equal(result.className, "Race");
  assert.deepEqual(result.keys(), [hash40("when"), "racers", "a.b", "a.b"]);
  assert.ok(
    Param.list([...result]).equals(Param.from([
      Param.date("2026-01-31"),
      [racer("newt"), racer("heron", 0.1), [null, true, 2n ** 64n, NaN, part]],
      1,
      " two ",
    ])),
  );
});

Deno.test("a newer version is refused", async () => {
  const newer = await decode('{"paramkitPatch": 2, "more": 1}', {
    file: "mod.patch.json",
  });
  assert.throws(
    () => patch({}, newer),
    /mod\.patch\.json:1:1: .*version 2, which needs a newer paramkit/,
  );
});

Deno.test("the deepest tree fits in a patch file", async () => {
  let deep: unknown = 1;
  for (let level = 0; level < 255; level++) deep = { down: deep };
  const b = Param.from({ deep });
  assert.ok(patch({}, await stored(diff({}, b))).equals(b));
});

Deno.test("a patch finds its rows in a base that has changed elsewhere", async () => {
  const base = Param.from([racer("heron"), racer("newt")]);
  const mod = await stored(
    diff(base, [racer("heron"), racer("newt", 50), racer("owl")]),
  );
  const later = [
    racer("stoat"),
    racer("newt"),
    racer("badger"),
    racer("heron", 1),
  ];
  const wanted = Param.from([...later.with(1, racer("newt", 50)), racer("owl")])
    .clone();
  assert.ok(patch(later, mod).equals(wanted));
  assert.ok(
    patch(wanted, mod).equals(wanted),
    "what is already done is left alone",
  );
});

Deno.test("a base that is not as the patch expects is refused, and left whole", async () => {
  const mod = await read(
    '{"kind": "changed", "path": "a.x", "before": "u8 1", "after": "u8 2"}',
  );
  const base = Param.from({ a: { x: Param.u8(7) } });
  assert.throws(
    () => patch(base, mod),
    /mod\.patch\.json:2:1: Cannot patch a\.x: the base has 7 there, but the patch expects 1/,
  );
  assert.equal(
    patch(base, mod, { force: true, onWarning() {} }).at("a.x").value,
    2,
  );
  assert.equal(base.at("a.x").value, 7);
  assert.throws(
    () => patch({ a: { x: Param.i8(1) } }, mod, { force: true }),
    /a\.x: the base has an i8 there, but the patch expects a u8/,
  );
  assert.throws(
    () => patch({ b: 1 }, mod),
    /Cannot patch a\.x: the base has no a$/,
  );
  assert.throws(
    () => patch({ x: 5 }, diff({}, { x: 1 })),
    /the base has 5 there already/,
  );
  assert.throws(
    () => patch({ x: 5 }, diff({ x: 1 }, {})),
    /the base has 5 there, but the patch expects 1/,
  );
  assert.throws(() => patch({}, { x: 1 } as never), /as a patch/);
});

Deno.test("a malformed patch is refused with its place", async () => {
  const change = (fields: string) =>
    `{"kind": "changed", "path": "x", "before": "int 1", ${fields}}`;
  const cases: [string, RegExp, string?][] = [
    ["1", /expected an object/],
    ['{"kind": "swapped", "path": "x"}', /"swapped" is none of/],
    ['{"kind": "changed", "path": "x"}', /"before" is missing/],
    [
      '{"kind": "removed", "path": "", "before": "null"}',
      /root cannot be removed/,
    ],
    ['{"kind": "moved", "path": "x[*]", "from": 0, "to": 1}', /has a \*/],
    [
      '{"kind": "moved", "path": "x[", "from": 0, "to": 1}',
      /Cannot read the path/,
    ],
    [
      '{"kind": "moved", "path": "x", "from": 0, "to": -1}',
      /whole number from 0/,
    ],
    [change('"after": "u8 256"'), /"256" does not fit/],
    [change('"after": "hash 0xzz"'), /does not fit/],
    [change('"after": 2'), /a type and a value/],
    [change('"after": "int 2", "aftr": 1'), /"aftr" does not belong/],
    [
      change('"after": {"part": 0}'),
      /used twice/,
      ', "parts": [{"list": [{"part": 0}]}]',
    ],
  ];
  for (const [text, message, rest] of cases) {
    const mod = await read(text, rest);
    assert.throws(
      () => patch({ x: 1 }, mod),
      (error: FormatError) =>
        error instanceof FormatError && message.test(error.message) &&
        error.line === 2,
      text,
    );
  }
});

Deno.test("a damaged patch gives a tree or one of our errors", async () => {
  const [bytes, random] = [Deno.readFileSync(FIXTURE), randomInts(5)];
  let applied = 0;
  for (
    let run = 0;
    run < 1500 * Number(Deno.env.get("PARAMKIT_RUNS") ?? 1);
    run++
  ) {
    const damaged = mutate(bytes, random);
    try {
      const options = { onWarning() {}, force: run % 2 === 0 };
      toPatch(
        diff(
          {},
          patch(
            fixtureBase(),
            await decode(damaged, { ...options, format: "json" }),
            options,
          ),
        ),
      );
      applied++;
    } catch (error) {
      assert.ok(error instanceof ParamError, `${error}\n${textOf(damaged)}`);
    }
  }
  assert.ok(applied > 0);
});

Deno.test("patching keeps the base file's comments and spellings", async () => {
  const text =
    '{\r\n\t// Rates\r\n\t"rate": 1.50, "cap": 1e3, // yearly\r\n\t"bands": [10, 20]\r\n}';
  const base = await decode(text, { format: "json" });
  const b = Param.from({
    bands: [10, 15, 20],
    cap: Param.f64(1000),
    rate: 2.5,
  });
  assert.equal(
    textOf(await encode(patch(base, diff(base, b)))),
    text.replace("1.50", "2.5").replace("10, ", "10, 15, "),
  );
  assert.equal(textOf(await encode(patch(base, []))), text);
});

Deno.test("patching a prc changes only the bytes of the value", async () => {
  const base = await load(`${PROJECT}/scripts/data/racers.prc`);
  const b = edited(
    base,
    (root) => root.at("racer_table[1].jump_count_max").value = 9,
  );
  const [old, next] = [
    await encode(base),
    await encode(patch(base, await stored(diff(base, b)))),
  ];
  assert.deepEqual([...next.filter((byte, at) => byte !== old[at])], [9]);
});

Deno.test("a patch lists each change that does not fit, and force warns of each", () => {
  const changes = diff({ a: 1, b: 1, c: 1 }, { a: 2, b: 2, c: 2 });
  assert.throws(
    () => patch({ a: 7, b: 8 }, changes),
    /no c\nOther .*\n {2}a: the base has 7 .*\n {2}b: the base has 8 there, but the patch expects 1$/,
  );
  const said: string[] = [];
  const options = { force: true, onWarning: (text) => said.push(text) };
  assert.deepEqual(patch({ a: 7, b: 1, c: 2 }, changes, options).toJSON(), {
    a: 2,
    b: 2,
    c: 2,
  });
  assert.deepEqual(said, [
    "Forced the change to a: the base has 7 there, but the patch expects 1",
  ]);
  const many = (value) =>
    Object.fromEntries([..."abcdefghijklm"].map((key) => [key, value]));
  assert.throws(
    () => patch(many(3), diff(many(1), many(2))),
    /\n {2}j: .*\n {2}and more$/,
  );
});
