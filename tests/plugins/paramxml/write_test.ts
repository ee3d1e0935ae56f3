import assert from "node:assert/strict";
import * as fc from "fast-check";
import { decode, encode, hash40, Param } from "../../../mod.ts";
import { textOf, utf8 } from "../../support/mod.ts";
import { edits, prcScalar, prcTree, seeded } from "../../support/trees.ts";

const quiet = { onWarning() {} };
const written = async (...args: Parameters<typeof encode>) =>
  textOf(await encode(...args));

const FILE = [
  '\ufeff<?xml version="1.0" encoding="utf-8"?>',
  "<struct>",
  '\t<list size="2" hash="rows"> <!-- head -->',
  "\t\t<!-- first -->",
  '\t\t<float index="0">1.50</float> <!-- one -->',
  "\t\t<!-- second -->",
  "\t\t<float index='1'> 2E0 </float>",
  "\t</list>",
  '\t<bool hash="On">True</bool>',
  '\t<list size="0" hash="none" />',
  '\t<string hash="text" />',
  "</struct>",
  "",
];

/** Checks that an edit replaces some lines of the file, and no others. */
async function check(
  edit: (root: Param) => unknown,
  start: number,
  count: number,
  ...lines: string[]
) {
  const root = await decode(utf8(FILE.join("\r\n")), { file: "a.xml" });
  edit(root);
  assert.deepEqual(
    (await written(root)).split("\r\n"),
    FILE.toSpliced(start, count, ...lines),
  );
}

Deno.test("a new file is laid out as prc-rs lays it out", async () => {
  const tree = {
    rows: [{ on: true, "a&b": Param.hash(1) }, Param.f32(1e-7)],
    none: [],
    s: 'a"b>',
  };
  assert.equal(
    await written(tree, { file: "a.prcxml" }),
    `<?xml version="1.0" encoding="utf-8"?>
<struct>
  <list hash="rows">
    <struct index="0">
      <bool hash="on">true</bool>
      <hash40 hash="0x0${hash40("a&b").toString(16)}">0x0000000001</hash40>
    </struct>
    <float index="1">0.0000001</float>
  </list>
  <list hash="none"/>
  <string hash="s">a"b></string>
</struct>`,
  );
});

Deno.test("a new value changes only its own text, in the file's dialect", async () => {
  await check(
    (root) => root.at("rows[1]").value = 2.5,
    6,
    1,
    "\t\t<float index='1'> 2.5 </float>",
  );
  await check((root) => root.at("rows[0]").value = 1.5, 0, 0);
  await check(
    (root) => root.set("on", false),
    8,
    1,
    '\t<bool hash="On">False</bool>',
  );
  await check(
    (root) => root.set("text", "a\nb"),
    10,
    1,
    '\t<string hash="text">a',
    "b</string>",
  );
  await check(
    (root) => root.at("rows[0]").become(Param.u8(1)),
    4,
    1,
    '\t\t<byte index="0">1</byte> <!-- one -->',
  );
});

Deno.test("items move with their comments, and index and size follow", async () => {
  const resized = (size: number) => FILE[2].replace("2", `${size}`);
  const second = ["\t\t<!-- second -->", '\t\t<float index="0"> 2E0 </float>'];
  await check(
    (root) => root.get("rows").move(1, 0),
    3,
    4,
    ...second,
    FILE[3],
    FILE[4].replace('"0"', '"1"'),
  );
  await check(
    (root) => root.get("rows").delete(0),
    2,
    5,
    resized(1),
    ...second,
  );
  await check(
    (root) => root.get("rows").push(3),
    2,
    5,
    resized(3),
    ...FILE.slice(3, 7),
    '\t\t<float index="2">3</float>',
  );
});

Deno.test("new elements follow the file's layout", async () => {
  await check(
    (root) => root.get("none").push([true]),
    9,
    1,
    '\t<list size="1" hash="none">',
    '\t\t<list size="1" index="0">',
    '\t\t\t<bool index="0">True</bool>',
    "\t\t</list>",
    "\t</list>",
  );
  await check(
    (root) => root.add("copy", root.at("rows[0]")),
    11,
    0,
    '\t<float hash="copy">1.50</float>',
  );
});

Deno.test("a file with decimal commas keeps them", async () => {
  const root = await decode(
    '<struct><float hash="a">1,5</float></struct>',
    quiet,
  );
  assert.equal(
    await written(root.set("a", 2.25)),
    '<struct><float hash="a">2,25</float></struct>',
  );
});

Deno.test("paracobNET's XML saved as a patch becomes what ARCropolis reads", async () => {
  const root = await decode(utf8(FILE.join("\r\n")), { file: "a.xml" });
  const text = await written(root, { file: "a.prcxml" });
  assert.ok(
    text.startsWith("<?xml") && text.includes(">true<") &&
      (await decode(text)).equals(root),
  );
  const clean = '<struct><!-- kept --><int hash="a">01</int></struct>';
  assert.equal(
    await written(await decode(clean, { file: "a.xml" }), { file: "a.prcxml" }),
    clean,
  );
});

Deno.test("text that needs an entity is warned of, and refused in a patch", async () => {
  const [tree, warnings] = [{ s: " a&b<\r\0]]> " }, [] as string[]];
  const bytes = await encode(tree, {
    file: "a.xml",
    onWarning: (text) => warnings.push(text),
  });
  assert.deepEqual((await decode(bytes)).toJSON(), tree);
  assert.match(warnings.join(), /The text of s needs an entity/);
  await assert.rejects(
    encode(tree, { file: "a.stdatxml" }),
    /Cannot write s as ParamXML: .*ARCropolis decodes none/,
  );
});

Deno.test("what the format has no type for is refused by path", async () => {
  await assert.rejects(
    encode({ a: [1] }, { file: "a.xml" }),
    /Cannot write a\[0\] as ParamXML: the format has no int type/,
  );
  await assert.rejects(
    encode({ "0xzz": true }, { file: "a.xml" }),
    /its key is not a hash/,
  );
  await assert.rejects(encode([], { file: "a.xml" }), /not a struct/);
});

Deno.test("any prc tree, and any edit of its XML, reads back the same", async () => {
  const files = fc.oneof(
    prcTree.map((tree) =>
      encode(tree, { format: "paramxml", ...quiet }).then(async (bytes) => {
        assert.ok((await decode(bytes)).equals(tree, { ordered: true }));
        return bytes;
      })
    ),
    fc.constant(Promise.resolve(utf8(FILE.join("\r\n")))),
  );
  await fc.assert(
    fc.asyncProperty(files, edits(prcScalar, prcTree), async (file, edit) => {
      const root = await decode(await file);
      edit(root);
      assert.ok(
        (await decode(await encode(root, quiet))).equals(root, {
          ordered: true,
        }),
      );
    }),
    seeded(400),
  );
});
