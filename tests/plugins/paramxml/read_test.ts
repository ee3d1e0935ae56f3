import assert from "node:assert/strict";
import * as fc from "fast-check";
import {
  type CodingOptions,
  decode,
  encode,
  FormatError,
  hash40,
  Param,
} from "../../../mod.ts";
import { floatText, nearestF32 } from "../../../plugins/paramxml/float_text.ts";
import { mutate, randomInts } from "../../faults/mutate.ts";
import { textOf, utf8 } from "../../support/mod.ts";
import { allNodes, seeded } from "../../support/trees.ts";

async function read(input: string | Uint8Array, options: CodingOptions = {}) {
  const warnings: string[] = [];
  const root = await decode(input, {
    file: "a.xml",
    onWarning: (text) => warnings.push(text),
    ...options,
  });
  return { root, warnings, values: [...root].map((node) => node.toJSON()) };
}
const wrap = (name: string, ...texts: string[]) =>
  `<struct>${
    texts.map((text, at) => `\n<${name} hash="k${at}">${text}</${name}>`).join(
      "",
    )
  }</struct>`;
const values = async (...args: Parameters<typeof wrap>) =>
  (await read(wrap(...args))).values;

const SAMPLE = `<?xml version="1.0" encoding="utf-8"?>
<!-- above -- all -->
<struct>
  <list size="9" hash = 'Rows'> <?note?>
    <sbyte index="5">-128</sbyte><byte>+5</byte><short> -1 </short><ushort>65535</ushort>
    <uint>4294967295</uint><I32>1<!-- split -->2</I32><Map/>
  </list>
  <bool hash="0x054FF4F23F">True</bool>
  <hash40 hash="h">special_g&amp;w</hash40>
  <hash40 hash=""/>
  <string hash="s">&lt;&#233;&#x1F600;&quot;<![CDATA[<&>]]></string>
  <float hash="f">1E-07</float>
</struct>
`;

Deno.test("every element and spelling is read", async () => {
  const { root, warnings } = await read(SAMPLE);
  assert.deepEqual(warnings, []);
  assert.ok(root.equals(
    Param.struct([
      ["rows", [
        Param.i8(-128),
        Param.u8(5),
        Param.i16(-1),
        Param.u16(65535),
        Param.u32(2 ** 32 - 1),
        Param.i32(12),
        {},
      ]],
      [hash40("dummy"), true],
      ["h", Param.hash("special_g&w")],
      [0, Param.hash(0)],
      ["s", '<é😀"<&>'],
      ["f", Param.f32(1e-7)],
    ]),
    { ordered: true },
  ));
  assert.deepEqual(
    await values("float", ".5", "-0", "inf", "-Infinity", "NaN", "∞", ""),
    [0.5, -0, Infinity, -Infinity, NaN, Infinity, 0],
  );
});

Deno.test("floats are rounded once, and written exactly with no exponent", () => {
  // Each of these lands on the midpoint of two f32s if it is read as a double first.
  assert.equal(nearestF32("1.00000005960464477539062500001"), 1 + 2 ** -23);
  assert.equal(nearestF32("-1.00000017881393432617187499999"), -1 - 2 ** -23);
  assert.equal(nearestF32("1.000000059604644775390625"), 1);
  assert.notEqual(nearestF32("7.038531e-26"), Math.fround(7.038531e-26));
  assert.deepEqual(
    [0.1, 1e-7, 1e20, -2.5, 3, -0, -Infinity].map((n) =>
      floatText(Math.fround(n))
    ),
    ["0.1", "0.0000001", "100000000000000000000", "-2.5", "3", "-0", "-inf"],
  );
  fc.assert(
    fc.property(fc.float({ noNaN: true, noDefaultInfinity: true }), (value) => {
      assert.match(floatText(value), /^-?\d+(\.\d+)?$/);
      assert.equal(nearestF32(floatText(value)), value);
    }),
    seeded(3000),
  );
});

Deno.test("a decimal comma is read where it can mean nothing else", async () => {
  const { values: found, warnings } = await read(
    wrap("float", "1,5", "1,250", "-0,125", "1,5E-07"),
  );
  assert.deepEqual(found, [1.5, 1.25, -0.125, 1.5e-7]);
  assert.match(
    warnings.join(),
    /^a\.xml:2:18: The comma in "1,5" was read as a decimal mark$/,
  );
  await assert.rejects(
    values("float", "1,250"),
    /a\.xml:2:18: .*could mean 1\.250 or 1250/,
  );
  await assert.rejects(values("float", "1,5", "2.5", "1,250"), /could mean/);
  await assert.rejects(
    values("float", "1,5", "1.250"),
    /use one mark throughout/,
  );
  await assert.rejects(values("float", "1.234,5"), /not a float/);
  const told = (decimal: string) =>
    read(wrap("float", "1,250"), { formatOptions: { decimal } });
  assert.deepEqual((await told("comma")).values, [1.25]);
  await assert.rejects(told("point"), /not a float/);
  await assert.rejects(told("dot"), /expected comma or point/);
});

Deno.test("the space around a string is kept or dropped as its dialect has it", async () => {
  const text = wrap("string", " a\r\nb ", "&#32;c");
  assert.deepEqual((await read(utf8("\ufeff" + text))).values, [
    " a\nb ",
    " c",
  ]);
  const { values, warnings } = await read(text);
  assert.deepEqual(values, ["a\nb", " c"]);
  assert.match(warnings.join(), /a\.xml:2:1: The white space/);
});

Deno.test("in a patch, what ARCropolis would not read the same is warned of", async () => {
  const warned = async (text: string) =>
    (await read(utf8(text), { file: "a.PRCXML" })).warnings.join();
  assert.match(
    await warned("\ufeff<struct/>"),
    /cannot read a byte-order mark/,
  );
  assert.match(
    await warned(wrap("bool", "True")),
    /2:17: ARCropolis cannot read bools with capitals/,
  );
  assert.match(
    await warned(wrap("string", "a&amp;b")),
    /does not decode entities/,
  );
  assert.deepEqual(
    (await read(wrap("string", "a & b"), { file: "a.prcx" })).values,
    ["a & b"],
  );
  assert.equal(await warned(wrap("bool", "true")), "");
});

Deno.test("any encoding and line end is read, and goes back out", async () => {
  const text = (name: string, end: string) =>
    `<?xml version="1.0" encoding="${name}"?>${end}<struct>${end}<string hash="s">@</string>${end}</struct>`;
  const bytes = (text: string, char: number[]) =>
    Uint8Array.from(
      [...text].flatMap((c) => c === "@" ? char : c.charCodeAt(0)),
    );
  const cases: [Uint8Array, string][] = [
    [bytes(text("Shift_JIS", "\r\n"), [0x83, 0x7d]), "マ"],
    [bytes(text("windows-1252", "\r"), [0x80]), "€"],
    [bytes(text("utf-8", "\n"), [0xe9]), "é"],
    [bytes(text("utf-16", "\n"), [0xc3, 0xa9]), "é"],
    [
      new Uint8Array(
        Uint16Array.from(
          "\ufeff" + text("utf-8", "\r\n").replace("@", "マ"),
          (c) => c.charCodeAt(0),
        ).buffer,
      ),
      "マ",
    ],
  ];
  for (const [input, value] of cases) {
    const { root, values } = await read(input);
    assert.deepEqual(values, [value]);
    assert.deepEqual(await encode(root.sort(() => 0)), input);
    assert.deepEqual(
      (await read(await encode(root.become({ t: value })))).values,
      [value],
    );
  }
});

Deno.test("malformed XML gives its file, line and column", async () => {
  const cases: [string, string][] = [
    [
      '<struct>\n <list hash="a">\n</struct>',
      "3:1: found </struct> while the <list> of line 2 is still open",
    ],
    [
      '<struct>\r\n<list hash="a">\r\n',
      "3:1: the file ends before the <list> of line 2 is closed",
    ],
    ["<struct/>\n</struct>", "2:1: </struct> closes nothing"],
    ["<struct/>\n<struct/>", "2:1: expected one <struct>"],
    ["<list/>", "1:1: expected one <struct>"],
    ["<struct/>\n oops", '2:2: the text "oops" stands outside'],
    ["oops <struct/>", '1:1: the text "oops " stands outside'],
    ["<struct>\n 12</struct>", '2:2: the text "12" stands outside'],
    ["<struct>\n<!-- open", "2:1: a comment is never closed"],
    ["<struct>\n<int", '2:1: "<int" is never closed'],
    ["<struct>\n< int/></struct>", '2:1: "< int/>" is not a tag'],
    [
      '<struct><flaot hash="a"/></struct>',
      "1:9: <flaot> is not an element of ParamXML. Did you mean float?",
    ],
    ["<struct><int>1</int></struct>", '1:9: <int> needs hash="…"'],
    ["<struct><int hash=a>1</int></struct>", '1:13: expected name="value"'],
    ['<struct><int hash="a" hash="b"/></struct>', "1:23: the attribute hash"],
    ['<struct><int hash="0xzz"/></struct>', '1:20: "0xzz" is not a hash'],
    [wrap("int", "<int/>"), "2:16: the <int> of line 2 holds a value"],
    [wrap("byte", "256"), '2:17: "256" is not a whole number from 0 to 255'],
    [wrap("int", "1.0"), '2:16: "1.0" is not a whole number'],
    [wrap("bool", "1"), '2:17: "1" is not true or false'],
    [wrap("float", "1e39"), '2:18: "1e39" is too large'],
    [wrap("hash40", "0x10000000000"), '2:19: "0x10000000000" is not a hash'],
    [wrap("string", "a & b"), '2:21: a bare "&"'],
    [wrap("string", "&nbsp;"), "2:19: &nbsp; is neither"],
    [wrap("string", "&#xD800;"), "2:19: &#xD800; is neither"],
    ["", "1:1: expected a <struct>"],
    ["<!-- only -->", "1:14: expected a <struct>"],
    [
      '<!DOCTYPE struct [<!ENTITY a "aaaa">]>\n' + wrap("string", "&a;"),
      "1:1: a DOCTYPE",
    ],
    ['\n<!DOCTYPE struct SYSTEM "other.dtd"><struct/>', "2:1: a DOCTYPE"],
  ];
  for (const [text, wanted] of cases) {
    const error = await read(text).then(() => undefined, (error) => error);
    assert.ok(error instanceof FormatError, text);
    const message = `${error.file}:${error.line}:${error.column}: ${
      error.reason.replace("Cannot read the XML: ", "")
    }`;
    assert.ok(message.startsWith(`a.xml:${wanted}`), message);
  }
});

Deno.test("nesting and the number of nodes are limited", async () => {
  const nested = (levels: number) =>
    "<struct>" + '<struct hash="a">'.repeat(levels - 1) +
    "</struct>".repeat(levels);
  await encode((await read(nested(256))).root, { format: "prc" });
  await assert.rejects(read(nested(257)), /limit of 256 levels/);
  const many = `<struct><list hash="a">${
    "<int/>".repeat(9_999_999)
  }</list></struct>`;
  await assert.rejects(read(many), /limit of 10000000 nodes/);
});

Deno.test("XML is known by its content, under any name", async () => {
  const late = `<!--${"x".repeat(5000)}-->\n<struct/>`;
  for (const text of ["<struct/>", SAMPLE, late]) {
    assert.equal((await read(text, { file: "a.prcx" })).root.type, "struct");
  }
  await assert.rejects(decode("<html></html>"), /Cannot tell the format/);
});

Deno.test("damaged XML gives one of our errors, or a tree that is written back whole", async () => {
  const random = randomInts(7);
  let loaded = 0;
  for (
    let run = 0;
    run < 2000 * Number(Deno.env.get("PARAMKIT_RUNS") ?? 1);
    run++
  ) {
    const input = mutate(utf8(SAMPLE), random);
    const result = await read(input, { format: "paramxml" }).catch((error) =>
      assert.ok(error instanceof FormatError, `${error}\n${textOf(input)}`)
    );
    if (!result) continue;
    loaded++;
    for (const node of allNodes(result.root)) {
      if (/list|struct/.test(node.type)) node.sort(() => 0);
    }
    assert.equal(textOf(await encode(result.root)), textOf(input));
  }
  assert.ok(loaded > 20);
});
