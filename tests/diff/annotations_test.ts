import assert from "node:assert/strict";
import { decode, diff, encode, merge, patch, toPatch } from "../../mod.ts";
import { data, number, text, workbook } from "../plugins/xlsx/support.ts";
import { textOf } from "../support/mod.ts";

const read = (format, ...inputs) =>
  Promise.all(inputs.map((one) => decode(one, { format })));

/** The result of a job, and its warnings as one text. */
async function heard(job) {
  const warnings = [];
  const result = await job({ onWarning: (one) => warnings.push(one) });
  return [result, warnings.join("\n")];
}

const merged = (format, ...texts) =>
  heard(async (options) => {
    const [base, ...sides] = await read(format, ...texts);
    const { tree, conflicts } = merge(base, sides, options);
    return tree
      ? textOf(await encode(tree, options))
      : conflicts.map(({ path }) => path);
  });

const CHANGES = [
  [
    "yaml",
    "a: !name:AdamW\n",
    "a: !name:SGD\n",
    /the tag !name:SGD in place of the tag !name:AdamW/,
  ],
  ["yaml", "a: !deg 180\n", "a: !rad 3.14\n", /has the tag !rad/],
  ["yaml", "a: !deg 1\n", "a: 1\n", /a lacks the tag !deg/],
  ["yaml", "a: [1, 2, 3]\n", "a: [1, !deg 2, 3]\n", /a\[1\] has the tag !deg/],
  ["yaml", "a: !A\n  b: 1 # c\n", "a: !B\n  b: 1 # c\n", /has the tag !B/],
  [
    "yaml",
    "a:\n  - n: x\n    v: !A 1\n  - n: z\n",
    "a:\n  - n: x\n    v: !B 1\n  - n: z\n",
    /a\[0\].v has the tag !B/,
  ],
  [
    "toml",
    "a = 2020-01-01T12:00:00Z\n",
    "a = 2020-01-01T13:00:00+01:00\n",
    /has the offset \+01:00/,
  ],
  ["toml", 'a = "07:30:00"\n', "a = 07:30:00\n", /a time with no zone/],
  ["toml", "a = 07:30:00\n", 'a = "07:30:00"\n', /lacks/],
];

for (const [format, old, next, warning] of CHANGES) {
  Deno.test(`diff warns of, and merge takes, ${JSON.stringify(next)}`, async () => {
    const [a, b, same] = await read(format, old, next, old);
    assert.match((await heard((options) => diff(a, b, options)))[1], warning);
    assert.deepEqual(await heard((options) => diff(a, same, options)), [
      [],
      "",
    ]);
    const k = (value) => format === "yaml" ? `k: ${value}\n` : `k = ${value}\n`;
    assert.deepEqual(
      await merged(format, old + k(1), next + k(1), old + k(2)),
      [next + k(2), ""],
    );
  });
}

Deno.test("a new tag conflicts with another edit of its value", async () => {
  for (
    const texts of [
      ["a: !deg 1", "a: !rad 1", "a: !deg 2"],
      ["a: !deg 1", "a: !rad 1", "a: !grad 1"],
      ["a: !A {b: 1}", "a: !B {b: 1}", "a: !A {b: 2}"],
      ["k: 1", "k: 1\na: !A {b: 1}", "k: 1\na: !B {b: 1}"],
    ]
  ) {
    const [paths, warnings] = await merged("yaml", ...texts);
    assert.deepEqual(paths, ["a"]);
    assert.match(warnings, /has the tag/);
  }
});

Deno.test("a stored patch says what it leaves out", async () => {
  const losses = async (format, ...texts) => {
    const [a, b] = await read(format, ...texts);
    return (await heard((options) => toPatch(diff(a, b), options)))[1];
  };
  assert.match(
    await losses("yaml", "k: 1", "k: 1\na: [!deg 1]"),
    /a loses the tag !deg/,
  );
  assert.match(
    await losses("yaml", "k: on", "k: off"),
    /off is text in YAML 1.2, but false/,
  );
  assert.match(
    await losses("toml", "", "t = 07:30:00"),
    /t loses the type of a time/,
  );
  assert.equal(await losses("yaml", "k: !deg 1", "k: !deg 2"), "");
});

Deno.test("a time that reaches TOML as text warns", async () => {
  const [root] = await read("toml", "k = 1\n");
  const edited = patch(root, diff({ k: 1 }, { k: 1, t: "07:30:00" }));
  const [, warnings] = await heard((options) => encode(edited, options));
  assert.match(warnings, /t is written as text/);
});

const BASE = "base: &b {lr: 1}\nk: 1\n";

Deno.test("a merge keeps new anchors, aliases and merge keys", async () => {
  for (
    const added of [
      "run: *b\n",
      "run:\n  <<: *b\n  n: 3\n",
      "run: [*b, {<<: [*b], n: 3}]\n",
      "own: &o\n  x: yes\nrun:\n  <<: [*o, *b]\n",
    ]
  ) {
    for (const [from, to] of [["lr: 1", "lr: 2"], ["k: 1", "k: 2"]]) {
      const other = BASE.replace(from, to);
      const [result, warnings] = await merged(
        "yaml",
        BASE,
        other,
        BASE + added,
      );
      assert.equal(result, other + added);
      assert.match(warnings, to === "k: 2" ? /^$/ : /change with it: run/);
    }
  }
});

Deno.test("an alias that cannot be kept warns", async () => {
  const [result, warnings] = await merged(
    "yaml",
    "k: 1\n",
    "k: 1\na: &x 1\n",
    "k: 1\nb: &x 2\nc: *x\n",
  );
  assert.equal(result, "k: 1\na: &x 1\nb: 2\nc: 2\n");
  assert.match(warnings, /written as values: c$/);
});

Deno.test("a changed formula is told, but not one that is only shared", async () => {
  const book = (...formulas) =>
    workbook(data(
      text("x") + text("y"),
      ...formulas.map((f) => `${number(2)}<c>${f}<v>4</v></c>`),
    ));
  const [a, shared, b] = await read(
    "xlsx",
    await book("<f>A2*2</f>", "<f>A3*2</f>"),
    await book('<f t="shared" si="0">A2*2</f>', '<f t="shared" si="0"/>'),
    await book("<f>A2*2</f>", "<f>A3+$A$2</f>"),
  );
  assert.equal((await heard((options) => diff(a, shared, options)))[1], "");
  assert.match(
    (await heard((options) => diff(a, b, options)))[1],
    /S\[1\].y has the formula =RC\[-1\]\+R2C1 in place of the formula =RC\[-1\]\*2/,
  );
  const { tree } = merge(a, [b, shared]);
  assert.match(
    (await heard((options) => encode(tree, options)))[1],
    /S!B3 does not get the formula/,
  );
});

Deno.test("one fraction in a column of whole numbers is one change", async () => {
  for (const format of ["csv", "xlsx"]) {
    const table = (...values) =>
      encode(values.map((x) => ({ x, y: 7 })), { format });
    const [a, b] = await read(
      format,
      await table(1, 2, 1, 3),
      await table(1, 2.5, 1, 3),
    );
    assert.deepEqual(
      diff(a, b).map(({ before, after }) => [before.value, after.value]),
      [[2, 2.5]],
    );
  }
  const [a, b] = await read("json", "[1]", "[1.0]");
  assert.equal(diff(a, b)[0].kind, "retyped");
});
