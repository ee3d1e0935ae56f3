import assert from "node:assert/strict";
import * as fc from "fast-check";
import { decode, encode, load, Param, patch, save } from "../../../mod.ts";
import { gameTexts } from "../../support/game.ts";
import { paramkit, tempDir, textOf, utf8 } from "../../support/mod.ts";
import { seeded } from "../../support/trees.ts";

const msbt = (texts) => encode(texts, { format: "msbt" });
const entry = (text, more = "") =>
  `<xmsbt>\n<entry label="a"${more}><text>${text}</text></entry></xmsbt>`;

async function read(xml) {
  const warnings = [];
  const onWarning = (text) => warnings.push(text);
  const root = await decode(utf8(xml), { file: "a.xmsbt", onWarning });
  return { root, warnings };
}

Deno.test("a tag is written as its units, and what only looks like one is kept apart", async () => {
  const text = "A{1.0:000000cd}{/1.0}{u+007b}1.0:}{x}{u+d800}";
  const bytes = await msbt({ a: text });
  const units = "4100 0e00 0100 0000 0400 0000 00cd 0f00 0100 0000 7b00 3100";
  assert.ok(bytes.toHex().includes(units.replaceAll(" ", "")));
  assert.deepEqual((await decode(bytes)).toJSON(), { a: text });
  await assert.rejects(msbt({ a: "{1.0:abc}" }), /the tag \{1\.0:abc\} in a/);
  await assert.rejects(msbt({ a: 5 }), /the int at a as game text/);
});

Deno.test("a damaged MSBT is refused with its offset", async () => {
  const bytes = await msbt({ a: "Hi" });
  const end = bytes.findLastIndex((byte) => byte !== 0xab) - 1;
  const label = bytes.lastIndexOf("a".charCodeAt(0));
  for (
    const [at, offset] of [[8, 8], [12, 12], [18, 18], [end, end], [
      label,
      label - 1,
    ]]
  ) {
    await assert.rejects(decode(bytes.with(at, 7)), { offset });
  }
});

Deno.test("any text is written to an XMSBT that reads back with no warning", async () => {
  for (const texts of fc.sample(gameTexts, seeded())) {
    const bytes = await encode(texts, { format: "xmsbt" });
    assert.deepEqual([...bytes.subarray(0, 2)], [0xff, 0xfe]);
    assert.ok((await decode(bytes, { onWarning: assert.fail })).equals(texts));
  }
});

Deno.test("an XMSBT that the loader would trip on gets a warning at its line", async () => {
  for (
    const [xml, text, warning] of [
      [entry("&#xE;\\0&#2;&#2;K!"), "{0.2:4b00}!", /control character.*skip/],
      [entry(""), "", /is empty.*skip/],
      [entry(" Hi "), "Hi", /white space/],
    ]
  ) {
    const { root, warnings } = await read(xml);
    assert.deepEqual(root.toJSON(), { a: text });
    assert.equal(warnings.length, 1);
    assert.match(warnings[0], /^a\.xmsbt:2/);
    assert.match(warnings[0], warning);
  }
  for (
    const xml of [entry("a & b"), entry("<b>"), entry("?", ' base64="true"')]
  ) {
    await assert.rejects(read(xml), { line: 2 });
  }
});

Deno.test("an edit of an XMSBT keeps its comments and layout", async () => {
  const one = (label, text) =>
    `\t<entry label="${label}">\r\n\t\t<text>${text}</text>\r\n\t</entry>\r\n`;
  const file = (...rows) =>
    `<xmsbt>\r\n\t<!-- Names -->\r\n${rows.join("")}</xmsbt>`;
  const { root } = await read(file(one("a", "A"), one("b", "&#66;")));
  root.set("a", "R&D").set("c", "C");
  assert.equal(
    textOf(await encode(root)),
    file(one("a", "R&amp;D"), one("b", "&#66;"), one("c", "C")),
  );
});

Deno.test("the last use of a label in a patch wins", async () => {
  const { root } = await read(
    entry("One</text></entry><entry label='a'><text>Two"),
  );
  const result = patch(Param.from({ b: "B", a: "A" }), root, {
    onWarning: assert.fail,
  });
  assert.deepEqual(result.toJSON(), { b: "B", a: "Two" });
});

Deno.test("set -o makes patches of game text, which merge combines", async () => {
  using dir = tempDir();
  const run = (line) => paramkit(line.split(" "), { cwd: dir.path });
  await save({ a: "A", b: "B" }, dir.at("m.msbt"));
  await save({ c: "C" }, dir.at("two.xmsbt"));
  await run("set m.msbt a {0.2:4b00}Z -o one.xmsbt");
  assert.deepEqual((await load(dir.at("one.xmsbt"))).keys(), ["a"]);
  await run("merge m.msbt one.xmsbt two.xmsbt -o out.msbt");
  assert.deepEqual(
    dir.bytes("out.msbt"),
    await msbt({ a: "{0.2:4b00}Z", b: "B", c: "C" }),
  );
  const { stderr } = await run("diff out.msbt m.msbt -o back.xmsbt");
  assert.match(stderr, /Cannot remove c/);
});
