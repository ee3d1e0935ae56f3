import assert from "node:assert/strict";
import { decode, encode, load, Param } from "../../mod.ts";
import { corpus } from "../support/corpus.ts";
import { editPicks, makeEdits, suiteCases, touch } from "../support/formats.ts";

const format = "toml", cases = suiteCases(format);
const strict = { format, onWarning: assert.fail };

/** Invalid cases that are read: any text format may be in UTF-16, as PowerShell writes it. */
const EXCEPTIONS = ["bom", "comment", "key"].map((name) =>
  `invalid/encoding/utf16-${name}`
);

const READERS = {
  string: Param.str,
  bool: (text) => Param.bool(text === "true"),
  integer: (text) => Param.int(BigInt(text)),
  float: (text) => Param.f64(Number(text.replace("inf", "Infinity"))),
  datetime: Param.datetime,
  "date-local": Param.date,
};
const LOCAL = {
  "datetime-local": Temporal.PlainDateTime,
  "time-local": Temporal.PlainTime,
};

function assertIs(node, tagged) {
  const { type, value } = tagged;
  if (typeof type !== "string") {
    assert.equal(node.type, Array.isArray(tagged) ? "list" : "struct");
    assert.equal(node.length, Object.keys(tagged).length);
    for (const [key, child] of node.entries()) assertIs(child, tagged[key]);
  } else if (type in LOCAL) {
    assert.equal(node.type, "str");
    assert.ok(LOCAL[type].from(node.value).equals(value), node.path);
  } else {
    const wanted = READERS[type](value);
    assert.deepEqual([node.type, `${node}`], [wanted.type, `${wanted}`]);
  }
}

Deno.test("each case of the TOML suite is read rightly or refused, in each version", async () => {
  const wrong = new Map();
  for (const { id, bytes, valid, versions, tagged } of cases) {
    for (const version of versions) {
      const formatOptions = version === "1.0.0" ? { version: "1.0" } : {};
      const reading = decode(bytes, { ...strict, formatOptions });
      try {
        if (valid) assertIs(await reading, tagged);
        else await assert.rejects(reading, { name: "FormatError" });
      } catch (error) {
        wrong.set(id, error.message);
      }
    }
  }
  assert.ok(cases.length > 700);
  assert.deepEqual(
    [...wrong.keys()],
    EXCEPTIONS,
    Deno.inspect(wrong),
  );
});

Deno.test("each valid case is rewritten byte for byte, and can be written anew", async () => {
  for (const { id, bytes, tagged } of cases.filter(({ valid }) => valid)) {
    const root = await decode(bytes, strict);
    touch(root);
    assert.deepEqual(await encode(root, strict), bytes, id);
    const json = { format: "param-json" };
    const copy = await decode(await encode(root, json), json);
    const formatOptions = { version: "1.0" };
    assertIs(
      await decode(await encode(copy, strict), { ...strict, formatOptions }),
      tagged,
    );
  }
});

// The tests with tomllib cover the others, but it reads only 1.0.
Deno.test("seeded edits of the cases that need 1.1 read back", async () => {
  const quiet = { format, onWarning() {} },
    values = [7, "a\nb", [1], { k: {} }];
  const newer = cases.filter((one) =>
    one.valid && !one.versions.includes("1.0.0")
  );
  assert.ok(newer.length > 5);
  for (const [salt, { id, bytes }] of newer.entries()) {
    for (const picks of editPicks(10, 3, salt)) {
      const root = await decode(bytes, strict);
      makeEdits(root, picks, values);
      const back = await decode(await encode(root, quiet), strict);
      assert.deepEqual(back.toJSON(), root.toJSON(), id);
    }
  }
});

Deno.test("real TOML files load in silence and are rewritten byte for byte", async () => {
  for (const { name } of Deno.readDirSync(corpus("formats", format))) {
    const file = corpus("formats", format, name);
    const root = await load(file, strict), bytes = Deno.readFileSync(file);
    assert.deepEqual(await encode(root, strict), bytes, name);
    touch(root);
    assert.deepEqual(await encode(root, strict), bytes, name);
  }
});
