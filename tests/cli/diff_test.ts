import assert from "node:assert/strict";
import { hash40, type Param } from "../../mod.ts";
import { paramkit, tempDir } from "../support/mod.ts";
import { HERON, jumps, LABELS, mod, weight } from "../support/racers.ts";

const noBadger = (root: Param) => root.get("racer_table").delete(1);

async function workshop() {
  const dir = tempDir();
  const mods = {
    base: [],
    heavy: [weight(90)],
    light: [weight(60)],
    jumpy: [jumps],
    both: [weight(90), jumps],
    fewer: [noBadger],
  };
  for (const [name, edits] of Object.entries(mods)) {
    dir.write(`${name}.prc`, await mod(...edits));
  }
  const run = (line: string, labels = LABELS) =>
    paramkit(line.split(" "), {
      cwd: dir.path,
      env: { PARAMKIT_LABELS: labels },
    });
  return { ...dir, run };
}

Deno.test("diff prints a table or JSON, and can exit with 1", async () => {
  using dir = await workshop();
  assert.deepEqual(await dir.run("diff base.prc heavy.prc"), {
    code: 0,
    stdout: `changed  ${HERON}.weight  78.0 -> 90.0\n`,
    stderr: "1 changed\n",
  });
  const json = await dir.run("diff base.prc heavy.prc --json --exit-code");
  assert.equal(json.code, 1);
  assert.deepEqual(JSON.parse(json.stdout), [
    {
      kind: "changed",
      path: `${HERON}.weight`,
      before: 78,
      after: 90,
      beforeType: "f32",
      afterType: "f32",
    },
  ]);
  assert.deepEqual(await dir.run("diff base.prc base.prc --exit-code"), {
    code: 0,
    stdout: "",
    stderr: "No differences\n",
  });
});

Deno.test("diff compares across formats", async () => {
  using dir = await workshop();
  await dir.run("convert heavy.prc heavy.json");
  assert.match(
    (await dir.run("diff base.prc heavy.json")).stderr,
    /retyped\n.*--ignore-types/,
  );
  assert.equal(
    (await dir.run("diff base.prc heavy.json --ignore-types -o m.prcx")).stderr,
    "1 changed\n",
  );
  await dir.run("patch base.prc m.prcx -o out.prc");
  assert.deepEqual(dir.bytes("out.prc"), dir.bytes("heavy.prc"));
});

Deno.test("each kind of patch gives the edited file's bytes", async () => {
  using dir = await workshop();
  for (
    const [name, start] of [["m.patch.json", "{"], ["m.STDATX", "paracobn"], [
      "m.stprmxml",
      "<?xml",
    ]]
  ) {
    await dir.run(`diff base.prc both.prc -o ${name}`);
    assert.ok(dir.read(name).startsWith(start));
    assert.equal(
      (await dir.run(`patch base.prc ${name} -o out.prc`, "")).stderr,
      "",
    );
    assert.deepEqual(dir.bytes("out.prc"), dir.bytes("both.prc"));
  }
});

Deno.test("a patch means the same under another label file", async () => {
  using dir = await workshop();
  const line = (hash: string, label: string) =>
    `0x${hash40(hash).toString(16).padStart(10, "0")},${label}\n`;
  const odd = dir.write(
    "odd.csv",
    line("weight", "run_speed") + line("run_speed", "weight") +
      line("racer_kind_newt", "racer_kind_heron"),
  );
  for (const name of ["m.patch.json", "m.prcxml"]) {
    for (const [maker, user] of [[odd, LABELS], [LABELS, odd]]) {
      await dir.run(`diff base.prc both.prc -o ${name}`, maker);
      await dir.run(`patch base.prc ${name} -o out.prc`, user);
      assert.deepEqual(dir.bytes("out.prc"), dir.bytes("both.prc"));
      Deno.removeSync(dir.at("out.prc"));
    }
  }
});

Deno.test("a patch that undoes an earlier one is warned of", async () => {
  using dir = await workshop();
  for (const name of ["heavy", "light"]) {
    await dir.run(`diff base.prc ${name}.prc -o ${name}.prcx`);
  }
  const { stderr } = await dir.run(
    "patch base.prc heavy.prcx light.prcx -o out.prc",
  );
  assert.match(
    stderr,
    /^warning: light\.prcx: .*\.weight becomes 60\.0, over the 90\.0 from heavy\.prcx\n$/,
  );
  assert.deepEqual(dir.bytes("out.prc"), dir.bytes("light.prc"));
});

Deno.test("a refusal writes nothing", async () => {
  using dir = await workshop();
  const before = dir.list();
  const cases: [string, number, RegExp][] = [
    [
      "diff base.prc fewer.prc -o m.prcx",
      1,
      /no way to remove racer_table\[racer_kind=racer_kind_badger\]/,
    ],
    [
      "diff base.prc heavy.prc -o m.prc",
      2,
      /expected a file extension such as/,
    ],
    [
      "diff base.prc heavy.prc --html base.prc",
      2,
      /one of the files that are compared/,
    ],
    ["diff base.prc", 2, /expected two files/],
    ["patch base.prc missing.prcx -o out.prc", 1, /missing\.prcx/],
  ];
  for (const [line, code, message] of cases) {
    const result = await dir.run(line);
    assert.equal(result.code, code, line);
    assert.match(result.stderr, message);
  }
  assert.deepEqual(dir.list(), before);
});

Deno.test("merge lists conflicts and writes nothing, unless a side is preferred", async () => {
  using dir = await workshop();
  await dir.run("diff base.prc jumpy.prc -o jumpy.prcxml");
  const line = "merge base.prc heavy.prc jumpy.prcxml light.prc -o out.prc";
  const refused = await dir.run(line);
  assert.equal(refused.code, 1);
  assert.equal(
    refused.stdout,
    `conflict  ${HERON}.weight\n  base       78.0\n  heavy.prc  90.0\n  light.prc  60.0\n`,
  );
  assert.ok(!dir.list().includes("out.prc"));
  const settled = await dir.run(`${line} --prefer first --json`);
  assert.equal(settled.code, 0);
  assert.deepEqual(JSON.parse(settled.stdout), {
    written: true,
    conflicts: [{
      path: `${HERON}.weight`,
      base: 78,
      sides: [{ file: "heavy.prc", value: 90 }, {
        file: "light.prc",
        value: 60,
      }],
    }],
  });
  assert.deepEqual(dir.bytes("out.prc"), dir.bytes("both.prc"));
});
