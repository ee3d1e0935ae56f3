import assert from "node:assert/strict";
import { decode, encode } from "../../../mod.ts";
import { textOf } from "../../support/mod.ts";

const read = (inner) => decode(`<struct>${inner}</struct>`, { file: "a.xml" });

Deno.test("the dashes that open a comment do not close it", async () => {
  for (
    const comment of [
      '<!--> <int hash="off">1</int> <!-->',
      '<!---> <int hash="off">1</int> -->',
      "<!--> old </!-->",
      "<!---->",
      "<?note <!--> ?>",
    ]
  ) {
    const root = await read(`${comment}<int hash="on">2${comment}3</int>`);
    assert.deepEqual(root.toJSON(), { on: 23 }, comment);
  }
  const root = await read('<string hash="s"><![CDATA[<!-->]]></string>');
  assert.equal(root.get("s").value, "<!-->");
  await assert.rejects(read("<!-->"), /a.xml:1:9: .*comment is never closed/);
  await assert.rejects(read("<?>"), /a.xml:1:9: .*not a tag/);
});

Deno.test("an edited value stays between its comments and instructions", async () => {
  const inner = (value) =>
    `<int hash="a"> <!-->was 0--> ${value} <?keep?></int>`;
  const root = await read(inner("<![CDATA[ 1 ]]>"));
  assert.equal(root.get("a").value, 1);
  root.get("a").value = 2;
  assert.equal(
    textOf(await encode(root, { format: "paramxml" })),
    `<struct>${inner(2)}</struct>`,
  );
});
