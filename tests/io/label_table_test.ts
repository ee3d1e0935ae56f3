import assert from "node:assert/strict";
import * as fc from "fast-check";
import { hashLabel, loadLabels } from "../../mod.ts";
import {
  indexLabels,
  readLabels,
  searchLabels,
} from "../../lib/io/label_table.ts";
import { hashHex } from "../../lib/tree/mod.ts";
import { tempDir } from "../support/mod.ts";
import { seeded } from "../support/trees.ts";

const [A, B] = ["0x054ff4f23f,dummy", "0x00000000ab,007"];
const CLEAN = `${A}\n${B}\n`;

const FORMS = {
  "no final newline": CLEAN.trimEnd(),
  "CRLF": CLEAN.replaceAll("\n", "\r\n"),
  "CR": CLEAN.replaceAll("\n", "\r"),
  "a header": `hash,label\n${CLEAN}`,
  "a title and a repeated header":
    `Labels\n\nHash,Label\n${A}\nHash,Label\n${B}`,
  "a sep= line and semicolons": `sep=;\n${CLEAN.replaceAll(",", ";")}`,
  "tabs": CLEAN.replaceAll(",", "\t"),
  "blank lines and comments": `\n${A}\n\n,,\n# 0x12,x\n${B}\n\n`,
  "upper-case hex": "0X054FF4F23F,dummy\n0xAB,007",
  "quotes": CLEAN.replace(/[^,\n]+/g, '"$&"'),
  "padding": CLEAN.replace(/[^,\n]+/g, " $& "),
  "further cells": `${A},a note\n${B},,\n`,
  "names first": CLEAN.replace(/(.+),(.+)/g, "$2,$1"),
};

for (const [form, text] of Object.entries(FORMS)) {
  Deno.test(`a label file with ${form} reads`, () => {
    const labels = readLabels(text);
    assert.equal(labels.labelOf(0x054ff4f23f), "dummy");
    assert.equal(labels.labelOf(0xab), "007");
    assert.equal(labels.hashOf("007"), 0xab);
    assert.equal(labels.hashOf("label"), undefined);
    assert.equal(labels.labelOf(0x12), undefined);
  });
}

Deno.test("a label file may be UTF-16, or in a named encoding", async () => {
  using dir = tempDir();
  const wide = new Uint8Array(Buffer.from("\ufeff0x01,é\r\n", "utf16le"));
  await loadLabels(dir.write("my läbels.CSV", wide));
  assert.equal(hashLabel(1), "é");
  const japanese = Uint8Array.from("0x01,\x82\xa0", (c) => c.charCodeAt(0));
  const file = dir.write("jp.csv", japanese);
  await assert.rejects(loadLabels(file), /--encoding shift_jis/);
  await loadLabels(file, { encoding: "shift_jis" });
  assert.equal(hashLabel(1), "あ");
});

Deno.test("a bad line is refused by its number, however far down", () => {
  for (const line of ["0xzz,a", "0x12345678901,a", "0x054ff4f23f", "name"]) {
    assert.throws(
      () => readLabels(`${CLEAN.repeat(300)}${line}\n${CLEAN}`, "l.csv"),
      { name: "FormatError", message: /^l.csv:601: Cannot read the label/ },
    );
  }
  assert.throws(() => readLabels("a,b\n1,2\n"), /expected lines such as/);
});

const HASHES = [0, 1, 2, 3, 2 ** 40 - 1];
const NAMES = ["", "a", "ab", "b", "a b", "é", 'a"', hashHex(1)];
const line = (...starts: string[]) =>
  fc.tuple(
    fc.constantFrom(...HASHES).map(hashHex),
    fc.constantFrom(...starts),
    fc.constantFrom(...NAMES),
    fc.constantFrom(" ", ",a", `,${hashHex(2)},b`),
    fc.boolean(),
    fc.constantFrom("\n", "\r\n"),
  ).map(([hex, start, name, tail, hasTail, end]) =>
    hex + start + name + (hasTail && name ? tail : "") + end
  );

function assertAgree(found, text: string) {
  const index = indexLabels(text);
  for (const hash of HASHES) {
    assert.equal(found.labelOf(hash), index.labelOf(hash));
  }
  for (const name of [...NAMES, "a,a", "a\n", "a "]) {
    assert.equal(found.hashOf(name), index.hashOf(name), name);
  }
}

Deno.test("searching the text agrees with the index", () => {
  fc.assert(
    fc.property(fc.array(line(",")), fc.boolean(), (lines, isCut) => {
      const text = isCut ? lines.join("").trimEnd() : lines.join("");
      assertAgree(searchLabels(text, Infinity), text);
      assertAgree(searchLabels(text, 0), text);
    }),
    seeded(1000),
  );
});

Deno.test("the way that is chosen agrees with the index, before and after it turns to it", () => {
  fc.assert(
    fc.property(fc.array(line(",", ",", ",", ", ", ";", ',"')), (lines) => {
      const labels = readLabels(lines.join(""));
      for (let round = 0; round < 3; round++) {
        assertAgree(labels, lines.join(""));
      }
    }),
    seeded(500),
  );
});

Deno.test("rows that share a bucket of the index are told apart", () => {
  const rows = Array.from({ length: 5000 }, (_, at) => [at * 7919, `n${at}`]);
  const labels = readLabels(
    rows.map(([h, name]) => `${hashHex(h)},${name}\n`).join(""),
  );
  for (const [hash, name] of rows) {
    assert.deepEqual([labels.labelOf(hash), labels.hashOf(name)], [name, hash]);
    assert.equal(labels.labelOf(hash + 1), undefined);
  }
});

Deno.test("two labels on one line get a warning, and further cells do not", () => {
  const warnings = (text) => {
    const said = [];
    readLabels(
      text,
      "l.csv",
      (message, { line }) => said.push([line, message]),
    );
    return said;
  };
  for (const end of ["", "\n", "\r\n"]) {
    assert.deepEqual(warnings(`${B}\n${A}${B}${end}`), [[
      2,
      "Two labels are joined on one line. Start a new line before 0x00000000ab",
    ]]);
  }
  for (const text of [CLEAN, `${A},note\n${B}`, `${A}\n\n${B}`, `${A},${B}`]) {
    assert.deepEqual(warnings(text), []);
  }
});
