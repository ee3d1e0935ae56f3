import assert from "node:assert/strict";
import * as fc from "fast-check";
import { decode, encode } from "../../mod.ts";
import { decodeText, encodingName } from "../../lib/text/decode.ts";
import { encodeText } from "../../lib/text/encode.ts";
import { utf8 } from "../support/mod.ts";
import { seeded } from "../support/trees.ts";

/** Bytes from text in which each character stands for one. */
const bytes = (text: string) => Uint8Array.from(text, (c) => c.charCodeAt(0));
const utf16 = (text: string) => new Uint8Array(Buffer.from(text, "utf16le"));
const swapped = (from: Uint8Array) => from.map((_, at) => from[at ^ 1]);

const ENCODINGS = {
  "UTF-8": utf8,
  "UTF-8 with a mark": (text) => utf8(`\ufeff${text}`),
  "UTF-16": (text) => utf16(`\ufeff${text}`),
  "UTF-16 without a mark": utf16,
  "big-endian UTF-16": (text) => swapped(utf16(`\ufeff${text}`)),
  "Windows-1252": (text) => bytes(text.replaceAll("€", "\x80")),
};
const FILES = {
  "a.CSV": "name,day\nZoë €,2020-4-01\nold,2021-01-01",
  "a.JSON": '[\n{"name": "Zoë €",},\n{"name": "old"},\n]',
};

for (const [form, store] of Object.entries(ENCODINGS)) {
  Deno.test(`${form} is read, and goes back out as it came`, async () => {
    for (const [file, lines] of Object.entries(FILES)) {
      for (const end of ["\n", "\r\n", "\r"]) {
        const text = lines.replaceAll("\n", end);
        const warnings: string[] = [];
        const onWarning = (message: string) => warnings.push(message);
        const root = await decode(store(text), { file, onWarning });
        assert.equal(root.at("[0].name").value, "Zoë €");
        assert.equal(warnings.length, form === "Windows-1252" ? 1 : 0);
        root.at("[1].name").value = "né";
        assert.deepEqual(await encode(root), store(text.replace("old", "né")));
      }
    }
  });
}

const KANA = "\x83\x7d\x83\x8a\x83\x49"; // マリオ

Deno.test("Shift-JIS is asked about, and never taken for Windows-1252", () => {
  for (
    const word of [KANA, "\x93\xfa\x96\x7b", "\x82\xa0", "\x95\x5c\x8e\xa6"]
  ) {
    const input = bytes(`a\nb,${word}\n`);
    assert.throws(() => decodeText(input, { file: "t.csv" }), {
      name: "FormatError",
      message: /^t.csv:2:3: .*--encoding shift_jis/,
    });
  }
  for (const encoding of ["shift_jis", "Shift-JIS", "cp932", "sjis"]) {
    assert.equal(decodeText(bytes(KANA), { encoding }).text, "マリオ");
  }
});

Deno.test("Western text is not mistaken for anything else", () => {
  for (
    const text of [
      "It\x92s \x93ok\x94 \x96 5\x80",
      "a\xe7\xe3o Gr\xfc\xdfe",
      "\x97\x97\x97\x97",
      "rock\x92n\x92roll",
    ]
  ) assert.equal(decodeText(bytes(text)).style.encoding, "windows-1252", text);
});

Deno.test("text in no one known encoding is refused with the cause", () => {
  for (
    const [input, hints, message] of [
      ["\xcf\xf0\xe8\xe2\xe5\xf2!\xff", {}, /neither UTF-8 nor Windows-1252/],
      ["caf\xc3\xa9 caf\xe9", {}, /column 9: .*mixes UTF-8/],
      ["PK\x03\x04\0\xff", {}, /binary/],
      ["\xff\xfe\0\0a\0\0\0", {}, /UTF-32/],
      ["\xef\xbb\xbfa\xff", {}, /column 2: .*damaged/],
      ["a\x82", { encoding: "shift_jis" }, /as shift_jis/],
      ["a", { encoding: "klingon" }, /Cannot use the encoding "klingon"/],
    ] as const
  ) assert.throws(() => decodeText(bytes(input), hints), message);
});

Deno.test("a mark overrules the option, which overrules the file's own word", () => {
  const hints = { encoding: "latin-1", declared: "shift_jis" };
  assert.equal(decodeText(utf8("\ufeffé"), hints).text, "é");
  assert.equal(decodeText(bytes("\xe9"), hints).text, "é");
  assert.equal(decodeText(utf8("é"), { declared: "utf-16" }).text, "é");
  const warnings: string[] = [];
  decodeText(utf8("é"), { ...hints, warn: (text) => warnings.push(text) });
  assert.match(warnings[0], /looks like UTF-8/);
  assert.equal(encodingName("EUC_KR"), "euc-kr");
});

Deno.test("an edit keeps each spelling of a character that has two", async () => {
  // Both codes are ∵, and both of the next two are 纊.
  const [a, b, c, d] = ["\x81\xe6", "\xfa\x5b", "\xed\x40", "\xfa\x5c"];
  const rows = [`${a},1`, `${b}${c},2`, `${d}${a}${b},3`];
  const file = (...lines: string[]) => bytes(`s,n\r\n${lines.join("\r\n")}`);
  const table = await decode(file(...rows), {
    format: "csv",
    encoding: "shift_jis",
  });
  table.at("[2].n").value = 4;
  assert.deepEqual(
    await encode(table),
    file(rows[0], rows[1], `${d}${a}${b},4`),
  );
  table.at("[2].n").value = 3;
  table.get(0).set("s", "マリオ");
  assert.deepEqual(await encode(table), file(`${KANA},1`, rows[1], rows[2]));
});

Deno.test("a character that the encoding lacks is refused", async () => {
  const table = await decode(bytes("s\n\xe9"), {
    format: "csv",
    onWarning() {},
  });
  table.at("[0].s").value = "マ";
  await assert.rejects(
    encode(table),
    /line 2, column 1: Cannot write "マ" as windows-1252/,
  );
  assert.deepEqual(await encode(table, { encoding: "utf-8" }), utf8("s\nマ"));
  const style = { encoding: "iso-2022-jp", bom: false };
  assert.throws(() => encodeText("a", style), /only read/);
});

Deno.test("whatever a legacy encoding reads, it writes as the same bytes", () => {
  const codes = fc.array(
    fc.oneof(
      fc.tuple(
        fc.integer({ min: 0x81, max: 0xfe }),
        fc.integer({ min: 0x40, max: 0xfe }),
      ),
      fc.constantFrom([10], [0x61], [0x8f, 0xb0, 0xa1], [
        0x81,
        0x30,
        0x81,
        0x30,
      ]),
    ),
    { size: "medium" },
  );
  for (
    const encoding of [
      "shift_jis",
      "euc-jp",
      "gb18030",
      "big5",
      "euc-kr",
      "windows-1251",
    ]
  ) {
    const decoder = new TextDecoder(encoding);
    const isValid = (code: readonly number[]) =>
      !decoder.decode(Uint8Array.from(code)).match(/[\ufffd\u0304\u030c]/);
    fc.assert(
      fc.property(codes, (all) => {
        const input = Uint8Array.from([0x61, ...all.filter(isValid).flat()]);
        const { text, style } = decodeText(input, { encoding });
        assert.deepEqual(encodeText(text, style), input);
      }),
      seeded(60),
    );
  }
});
