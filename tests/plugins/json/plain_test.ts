import assert from "node:assert/strict";
import * as fc from "fast-check";
import { decode, encode, Param } from "../../../mod.ts";
import { textOf } from "../../support/mod.ts";
import {
  allNodes,
  edits,
  jsonScalar,
  jsonTree,
  seeded,
} from "../../support/trees.ts";

const JSON_FORMAT = { format: "json" };
const read = (text) => decode(text, { file: "x.json" });

async function edited(text, edit) {
  const root = await read(text);
  edit(root);
  return textOf(await encode(root));
}

Deno.test("numbers keep their kind and their size", async () => {
  const root = await read(
    "[1, 1.0, 1e2, -0.0, NaN, -Infinity, 123456789012345678901234567890, -0]",
  );
  assert.deepEqual(
    [...root].map((n) => n.type).join(" "),
    "int f64 f64 f64 f64 f64 int int",
  );
  assert.deepEqual(root.toJSON(), [
    1,
    1,
    100,
    -0,
    NaN,
    -Infinity,
    123456789012345678901234567890n,
    0,
  ]);
});

Deno.test("any key is kept, in order, with repeats", async () => {
  const root = await read(
    '{"10": 1, "2": 2, "__proto__": 3, "": 4, "\\u0032": 5}',
  );
  assert.deepEqual(root.keys(), ["10", "2", "__proto__", "", "2"]);
  assert.throws(() => root.toJSON(), /the key occurs 2 times/);
});

Deno.test("comments and trailing commas are read, and not inside strings", async () => {
  const root = await read(
    '// top\n{"a": "x\\" // y", /* , */ "b": [1, 2,], // z\r"c": "/*",}',
  );
  assert.deepEqual(root.toJSON(), { a: 'x" // y', b: [1, 2], c: "/*" });
});

Deno.test("an error gives its line and column", async () => {
  const cases = {
    "": "1:1: .*expected a value but found the end",
    '{\n  "a": 1\n  "b": 2}': '3:3: .*expected "," or "}"',
    "{\r\n a: 1}": "2:2: .*key in double quotes",
    '["a\n"]': "1:2: .*not closed",
    '["C:\\dir"]': "1:5: .*escape",
    '["\t"]': "1:3: .*control character",
    "[01]": "1:2: .*start with 0",
    "[1.]": "1:4: .*a digit",
    "[1e999]": "1:2: .*too large",
    "[True]": '1:2: .*found "True"',
    "[1,,]": "1:4: ",
    "[] /* x": "1:4: .*never closed",
    "[] []": "1:4: .*the end of the text",
    ["[".repeat(100_000)]: "1:257: .*limit of 256 levels",
    ["9".repeat(200_000)]: "1:1: .*limit of 100000 digits",
  };
  for (const [text, message] of Object.entries(cases)) {
    await assert.rejects(read(text), {
      name: "FormatError",
      message: new RegExp(`^x.json:${message}`),
    });
  }
});

const SAMPLE = `// Bench settings
{
\t"gain" :1.50,   // was 2
\t/* in volts */
\t"steps": [1E3, 2,  3],
\t"name": "\\u00e9", // last
\t"empty": {}
}
`;

Deno.test("an edit changes nothing but its own text", async () => {
  const cases = [
    [(r) => r.set("gain", 2), "1.50", "2.0"],
    [(r) => r.set("gain", 1.5).set("name", "é"), "", ""],
    [(r) => r.get("gain").become([true]), "1.50", "[true]"],
    [(r) => r.get("steps").push(4), "2,  3]", "2,  3,  4]"],
    [(r) => r.get("steps").delete(0), "[1E3, 2,  3]", "[2, 3]"],
    [(r) => r.get("steps").delete(-1), ",  3]", "]"],
    [(r) => r.get("steps").set(1, Param.null()), " 2,  3", " null,  3"],
    [
      (r) => r.delete("steps"),
      '\n\t/* in volts */\n\t"steps": [1E3, 2,  3],',
      "",
    ],
    [(r) => r.delete("empty"), ', // last\n\t"empty": {}', " // last"],
    [
      (r) => r.set("new", { a: 1 }),
      "{}\n",
      '{},\n\t"new": {\n\t\t"a": 1\n\t}\n',
    ],
    [(r) => r.get("empty").set("a", 1), "{}", '{\n\t\t"a": 1\n\t}'],
    [
      (r) => r.move(2, 3),
      '"name": "\\u00e9", // last\n\t"empty": {}',
      '"empty": {},\n\t"name": "\\u00e9" // last',
    ],
  ];
  for (const newline of ["\n", "\r\n", "\r"]) {
    for (const [edit, from, to] of cases) {
      const expected = SAMPLE.replace(from, to).replaceAll("\n", newline);
      assert.equal(
        await edited(SAMPLE.replaceAll("\n", newline), edit),
        expected,
        String(edit),
      );
    }
  }
});

Deno.test("new members follow the style that is there", async () => {
  assert.equal(
    await edited('{"a":1}', (r) => r.set("b", { c: [1, 2] })),
    '{"a":1,"b":{"c":[1,2]}}',
  );
  assert.equal(
    await edited('{ "a": 1 }', (r) => r.set("b", 2)),
    '{ "a": 1, "b": 2 }',
  );
  assert.equal(
    await edited("[\n  1,\n]", (r) => r.push(2)),
    "[\n  1,\n  2,\n]",
  );
  assert.equal(
    await edited("[ // none\n]", (r) => r.push(2)),
    "[ // none\n  2\n]",
  );
});

Deno.test("plain JSON gives other types as people would write them", async () => {
  const tree = {
    f: Param.f32(0.1),
    h: Param.hash(255),
    d: Param.date("2026-01-02"),
    q: Param.quantity(5, "GHz"),
    n: [Param.f32(2)],
  };
  assert.equal(
    textOf(await encode(tree, JSON_FORMAT)),
    '{\n  "f": 0.1,\n  "h": "0x00000000ff",\n  "d": "2026-01-02",\n  "q": "5 GHz",\n  "n": [2.0]\n}\n',
  );
});

Deno.test("it reads what JSON.parse reads, by the fast way and the plain one", async () => {
  await fc.assert(
    fc.asyncProperty(fc.json(), async (text) => {
      const expected = JSON.stringify(JSON.parse(text));
      const root = await read(text);
      const print = () =>
        JSON.stringify(
          root.toJSON(),
          (_, v) => typeof v === "bigint" ? Number(v) : v,
        );
      assert.equal(print(), expected);
      for (const node of allNodes(root)) {
        if (node.type === "list" || node.type === "struct") node.sort(() => 0);
      }
      assert.equal(print(), expected);
    }),
    seeded(),
  );
});

Deno.test("any edit of any layout reads back as the edited tree", async () => {
  const gaps = fc.array(
    fc.constantFrom("", "", " ", "\n  ", " // a, ]\n", "/* b,\n // */", "/**/"),
    { minLength: 1 },
  );
  await fc.assert(
    fc.asyncProperty(
      jsonTree,
      gaps,
      edits(jsonScalar, jsonTree),
      async (tree, gaps, edit) => {
        let count = 0;
        const text = textOf(await encode(tree, JSON_FORMAT)).replace(
          /\s*("(?:[^"\\]|\\.)*"|[\w.+-]+|\S)/g,
          (_, token) => gaps[count++ % gaps.length] + token,
        );
        const root = await read(text);
        assert.ok(root.equals(tree, { ordered: true }));
        const shuffled = root.clone();
        for (
          const node of allNodes(shuffled)
        ) {
          if (node.type === "list" || node.type === "struct") {
            node.sort(() => 0);
          }
        }
        if (!/[[{]\s+[\]}]/.test(text)) {
          assert.equal(
            textOf(await encode(shuffled)),
            text,
          );
        }
        edit(root);
        assert.ok(
          (await read(await encode(root))).equals(root, { ordered: true }),
        );
      },
    ),
    seeded(500),
  );
});
