import assert from "node:assert/strict";
import * as fc from "fast-check";
import { decode, encode, Param } from "../../mod.ts";
import { corpus } from "../support/corpus.ts";
import {
  askPeer,
  editPicks,
  makeEdits,
  suiteCases,
} from "../support/formats.ts";
import { textOf, utf8 } from "../support/mod.ts";
import { seeded } from "../support/trees.ts";

const format = "toml", options = { format, onWarning() {} };
const VALUES = [
  7,
  -1234567,
  0.25,
  1e-7,
  true,
  "plain",
  'it\'s "a\\b" # c',
  "two\nlines\n",
  [],
  {},
  [1, "x"],
  [{ n: 1 }, { n: 2, s: { t: 3 } }],
  { k: { m: [{ n: 1, "o p": "010" }] } },
];

/** Makes rounds of edits to each text, and has tomllib check them. */
async function checkEdits(texts, count, size) {
  const jobs = [];
  for (const [salt, text] of texts.entries()) {
    const rounds = [];
    for (const picks of editPicks(count, size, salt)) {
      const root = await decode(utf8(text), options);
      const edits = makeEdits(root, picks, VALUES);
      const bytes = await encode(root, options).catch((error) =>
        assert.fail(`${error.message}\n${JSON.stringify(edits)}\n${text}`)
      );
      rounds.push({ edits, text: textOf(bytes) });
    }
    jobs.push({ text, rounds });
  }
  const results = await askPeer(format, "edits", jobs);
  const wrong = jobs.flatMap(({ text, rounds }, i) =>
    rounds.map((round, j) => ({ ...results[i][j], old: text, ...round }))
  ).filter(({ paths, lost }) => paths.length > 0 || lost !== null);
  assert.equal(
    wrong.length,
    0,
    JSON.stringify([wrong.length, ...wrong.slice(0, 3)]),
  );
  return jobs.flatMap(({ rounds }) => rounds.flatMap(({ edits }) => edits));
}

for (const { name } of Deno.readDirSync(corpus("formats", format))) {
  Deno.test(`tomllib reads seeded edits of ${name}, and other lines stay`, async () => {
    const text = Deno.readTextFileSync(corpus("formats", format, name));
    const [count, size] = text.length > 50_000 ? [2, 200] : [30, 8];
    assert.ok((await checkEdits([text], count, size)).length >= 30);
  });
}

Deno.test("tomllib reads seeded edits of the suite's valid 1.0 cases, and other lines stay", async () => {
  const texts = suiteCases(format)
    .filter(({ valid, versions }) => valid && versions.includes("1.0.0"))
    .map(({ bytes }) => new TextDecoder().decode(bytes));
  assert.ok((await checkEdits(texts, 10, 3)).length > 2000);
});

Deno.test("tomllib reads seeded edits of scattered tables, and other lines stay", async () => {
  const text = `# head

a.x = 1 # one
b = [
  0x1F, # two
  07:00:00,
]
a.y = '''
# text'''
i = { p.q = 1, z = 2, p.r = [{ s = 3 }] }

# three
[t.early]
[[r]]
n = 1979-05-27 07:32:00-07:00
[u]
v.w = 1
[[r.s]]
m = 1
[u.v.deep]
[[r.s]]
  [[r]]
  n = 2
[p.q.only]
[[r]]
[t]
j = 3
[r.last]`;
  await checkEdits([text, text.replaceAll("\n", "\r\n")], 200, 3);
});

Deno.test("tomllib reads text as it was set, in each kind of string and in keys", async () => {
  const piece = fc.constantFrom(..."'\"\\\n\r\t\0\x7f\x85 #a.😀", "'''", '"""');
  const texts = [
    ...new Set(
      fc.sample(fc.array(piece, { maxLength: 5 }), seeded(600))
        .map((pieces) => pieces.join("")),
    ),
  ];
  const models = ["'z'", '"z"', "'''z'''", '"""z"""', '"""\nz"""'];
  const root = await decode(
    utf8(models.map((model, i) => `m${i} = [${model}]\n`).join("")),
    options,
  );
  for (const list of root) for (const text of texts) list.push(text);
  root.add("keys", Param.from(new Map(texts.map((text) => [text, true]))));
  const found = await askPeer(
    format,
    "read",
    textOf(await encode(root, options)),
  );
  assert.deepEqual(found, JSON.parse(JSON.stringify(root)));
});
