import assert from "node:assert/strict";
import * as fc from "fast-check";
import { decode, encode, Param } from "../../mod.ts";
import { corpus } from "../support/corpus.ts";
import { askPeer, editPicks, makeEdits } from "../support/formats.ts";
import { textOf, utf8 } from "../support/mod.ts";
import { seeded } from "../support/trees.ts";

const peer = (job, input) => askPeer("yaml", job, input);
const format = "yaml";
const VALUES = [
  7,
  0.25,
  1e-7,
  true,
  null,
  "no",
  "1e3",
  "a: b, c",
  "two\nlines\n",
  [],
  [1, "x"],
  { k: { m: [{ n: 1, o: "010" }] } },
];

async function editRound(text, picks) {
  const root = await decode(utf8(text), { format });
  const edits = makeEdits(root, picks, VALUES);
  let warned = "";
  const onWarning = (warning) => warned += `${warning.message ?? warning}\n`;
  try {
    return {
      edits,
      text: textOf(await encode(root, { format, onWarning })),
      warned,
    };
  } catch (error) {
    assert.match(
      error.message,
      /needs the anchor at|a merge key brings it from/,
    );
    return editRound(text, picks.slice(picks.length / 2 + 1));
  }
}

for (const { name } of Deno.readDirSync(corpus("formats", "yaml"))) {
  Deno.test(`ruamel.yaml reads seeded edits of ${name}, and other lines stay`, async () => {
    const text = Deno.readTextFileSync(corpus("formats", "yaml", name));
    const [count, size] = text.length > 50_000
      ? [1, 150]
      : [text.length > 10_000 ? 6 : 20, 12];
    const rounds = [];
    for (const one of editPicks(count, size)) {
      rounds.push(await editRound(text, one));
    }
    assert.ok(rounds.flatMap(({ edits }) => edits).length >= 20);
    const results = await peer("edits", { text, rounds });
    for (const [i, { paths, lost }] of results.entries()) {
      const { warned, edits } = rounds[i];
      assert.equal(lost, null, JSON.stringify([lost, edits]));
      const silent = paths.filter((path) =>
        !warned.split(/[\s,]+/).some((named) =>
          named && (path === named || path.startsWith(named + "["))
        )
      );
      assert.deepEqual(silent, [], warned + JSON.stringify(edits));
    }
  });
}

const PIECES =
  "0 1 7 9 10 59 _ . : - + e E e- e+ 0x 0o 0b f y n no On true null ~ .inf .NaN 2020-01-02 T3:04:05 Z = << # , [ } ' \" ? * & ! % | > --- é \\"
    .split(" ");
const words = (pieces) => [
  ...new Set(
    fc.sample(
      fc.array(fc.constantFrom(...pieces), { minLength: 1, maxLength: 4 }),
      seeded(2500),
    ).map((parts) => parts.join("")),
  ),
];

Deno.test("PyYAML and ruamel.yaml read written text and keys as they were", async () => {
  const texts = words([
    ...PIECES,
    " ",
    "\n",
    "\t",
    "\r",
    "\x85",
    "\u2028",
    "\0",
    "😀",
  ]);
  const floats = [1e-7, 1e21, 5, -0, 1.5e300, Infinity, -Infinity, NaN];
  const text = textOf(
    await encode(
      Param.struct({
        block: new Map(texts.map((one) => [one, one])),
        flow: texts.map((one) => [one]),
        numbers: [...floats.map((one) => Param.f64(one)), 2n ** 70n],
      }),
      { format },
    ),
  );
  const wanted = {
    block: Object.fromEntries(texts.map((one) => [one, `str ${one}`])),
    flow: texts.map((one) => [`str ${one}`]),
    numbers: [
      ..."1e-07 1e+21 5.0 -0.0 1.5e+300 inf -inf nan".split(" ").map((one) =>
        `float ${one}`
      ),
      `int ${2n ** 70n}`,
    ],
  };
  for (const name of ["pyyaml", "ruamel"]) {
    assert.deepEqual(await peer(name, text), wanted, name);
  }
});

Deno.test("version=1.1 gives PyYAML's readings", async () => {
  const texts = words(PIECES.slice(0, PIECES.indexOf("=")))
    .filter((one) => !/:$|^-$|^[-+]?0[xb]_*$/.test(one));
  texts.push(
    "1:30",
    "1:30.5",
    "010",
    "1e-3",
    "1.0e3",
    "2020-01-02 3:04:05.25 -5",
  );
  const text = texts.map((one) => `- ${one}\n`).join("");
  const root = await decode(utf8(text), {
    format,
    formatOptions: { version: "1.1" },
  });
  const wanted = await peer("pyyaml", text);
  for (const [i, { type, value }] of [...root].entries()) {
    const [kind, shown] = wanted[i].split(/ (.*)/);
    const ours = { null: "NoneType", f64: "float" }[type] ?? type;
    assert.equal(ours, kind, texts[i]);
    if (type === "f64") {
      assert.equal(value, Number(shown.replace("inf", "Infinity")), texts[i]);
    } else if (type === "datetime") {
      assert.equal(value.epochMilliseconds, +shown);
    } else if (type !== "null") {
      assert.equal(String(value).toLowerCase(), shown.toLowerCase());
    }
  }
});
