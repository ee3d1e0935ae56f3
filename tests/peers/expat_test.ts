import assert from "node:assert/strict";
import * as fc from "fast-check";
import { decode, encode, FormatError, Param } from "../../mod.ts";
import { tempDir, textOf } from "../support/mod.ts";
import { python } from "../support/python.ts";
import { seeded } from "../support/trees.ts";

async function expat(texts) {
  using dir = tempDir();
  const file = dir.write("texts.json", JSON.stringify(texts));
  return JSON.parse(await python("tests/peers/expat_peer.py", [file]));
}

const read = (text) => decode(text, { file: "a.xml", onWarning() {} });
const valuesOf = (node) =>
  node.entries().flatMap(([key, child]) =>
    child.type === "list" || child.type === "struct"
      ? valuesOf(child)
      : [[node.type === "list" ? null : key, child.value]]
  );

const body = fc.array(
  fc.constantFrom(
    ...[">", ">", "->", "<", "<!", "</!", "?", "]", "]]", "'", '"', "&", " "],
    ...["\n", "\r\n", "é", "<?", "<![CDATA[", "]]>", "?>", "</struct>"],
    '<int hash="ghost">9</int>',
  ),
  { maxLength: 4 },
).map((parts) => parts.join(""));
const without = (close) => body.filter((text) => !text.includes(close));
const note = fc.oneof(
  body.map((text) => `<!--${text}-->`),
  without("?>").map((text) => `<?note ${text}?>`),
);
const some = (...kinds) =>
  fc.array(fc.oneof(...kinds), { maxLength: 2 }).map((all) => all.join(""));
const space = fc.constantFrom(" ", "\n  ", "\r\n");
const blankCdata = fc.constantFrom("<![CDATA[]]>", "<![CDATA[ ]]>");
/** What may stand outside the root, between elements, by a number and in a string. */
const SLOTS = {
  "^": some(note, space),
  "_": some(note, note, space, blankCdata),
  "~": some(note),
  "*": some(note, without("]]>").map((text) => `<![CDATA[${text}]]>`)),
};
const SHAPE =
  '^<struct>_<int hash="a">_1~2_</int>_<list hash="l">_<int>3</int>_' +
  '<int>_<![CDATA[4]]>_</int>_</list>_<string hash="s">*x*y*</string>_' +
  '<struct hash="e">_</struct>_</struct>^';
const texts = fc.sample(
  fc.tuple(...[...SHAPE].map((char) => SLOTS[char] ?? fc.constant(char))),
  seeded(400),
).map((parts) => parts.join(""));

Deno.test("comments, instructions and CDATA are read as expat reads them", async () => {
  const answers = await expat(texts);
  for (const [at, text] of texts.entries()) {
    assert.deepEqual(valuesOf(await read(text)), answers[at].values, text);
  }
});

Deno.test("expat finds the edits in a rewritten file, and every note", async () => {
  const written = [];
  for (const [at, text] of texts.entries()) {
    const root = await read(text);
    root.get("a").value = 5;
    root.get("s").value = "]]>-->";
    root.at("l[1]").value = 6;
    root.get("l").push(Param.i32(7));
    root.get("e").set("n", Param.i32(8));
    if (at % 2) root.get("l").delete(0);
    written.push(
      textOf(await encode(root, { format: "paramxml", onWarning() {} })),
    );
  }
  const [before, after] = [await expat(texts), await expat(written)];
  after.forEach((answer, at) => {
    const items = (at % 2 ? [6, 7] : [3, 6, 7]).map((item) => [null, item]);
    const values = [["a", 5], ...items, ["s", "]]>-->"], ["n", 8]];
    assert.deepEqual(answer?.values, values, written[at]);
    // A removed item takes its comments with it.
    if (at % 2 === 0) {
      assert.deepEqual(answer.notes, before[at].notes, written[at]);
    }
  });
});

Deno.test("of what expat refuses, only faults that change no value are let pass", async () => {
  const around = (text) => `<struct>${text}<int hash="a">1</int></struct>`;
  // Accepted on purpose: people write these by hand, and each has one reading.
  const lenient = [
    around("<!-- a -- b -->"),
    around("<!-- a --->"),
    around("<!-- \x01 -->"),
    around("<? no target ?>"),
    ` <?xml version="1.0"?>${around("")}`,
    `<![CDATA[ ]]>${around("")}`,
  ];
  const refused = [
    "<!-->",
    "<!--->",
    "<?>",
    "<?a",
    "<![CDATA[",
    "<!- a ->",
    "<![cdata[]]>",
  ]
    .flatMap((text) => [around(text), text + around(""), around("") + text]);
  for (const answer of await expat([...lenient, ...refused])) {
    assert.equal(answer, null);
  }
  for (const text of lenient) {
    assert.deepEqual(valuesOf(await read(text)), [["a", 1]], text);
  }
  for (const text of refused) {
    await assert.rejects(read(text), FormatError, text);
  }
});
