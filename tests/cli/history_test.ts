import assert from "node:assert/strict";
import { load, Param, ParamDB, Quantity } from "../../mod.ts";
import { sparkline } from "../../lib/cli/commands/history/log.ts";
import { sql } from "../history/support.ts";
import { paramkit, PROJECT, tempDir } from "../support/mod.ts";
import { IS_WINDOWS } from "../support/platform.ts";

const RACERS = `${PROJECT}/scripts/data/racers.prc`;

/** Deno on Windows does not read TZ. */
const ZONE = IS_WINDOWS ? Temporal.Now.timeZoneId() : "Asia/Tokyo";

/** Midnight UTC on a day of January 2026, as the clock in that zone shows it. */
const day = (n: number) =>
  Temporal.Instant.from(`2026-01-0${n}T00:00Z`).toZonedDateTimeISO(ZONE)
    .toPlainDateTime().toString().replace("T", " ");

/** A folder, with a way to run a command line in it that must exit with `code`. */
function workplace() {
  const dir = tempDir();
  async function run(line: string, code = 0) {
    const args = line.split(" ");
    const result = await paramkit(args, {
      cwd: dir.path,
      env: { TZ: ZONE },
    });
    assert.equal(result.code, code, `${line}\n${result.stderr}`);
    assert.doesNotMatch(result.stderr, /Unexpected fault/);
    return result.stdout + result.stderr;
  }
  return { ...dir, run };
}

Deno.test("a file is committed, read as DB@ID, and checked out byte for byte", async () => {
  using dir = workplace();
  const { run } = dir;
  const weight = "racer_table[0].weight";
  dir.write("r.prc", Deno.readFileSync(RACERS));
  assert.equal(
    await run("commit h.db r.prc -m First"),
    "Committed as h.db@1\n",
  );
  await run(`set h.db@1 ${weight} 3 -o r.prc`);
  assert.equal(
    JSON.parse(await run("commit h.db r.prc -m Light --expect 1 --json")).id,
    2,
  );
  await run("commit h.db h.db@1 -m Undo");
  const before = dir.bytes("h.db");
  assert.equal(await run(`get h.db@2 ${weight}`), "3.0\n");
  assert.match(await run("diff h.db@2 h.db"), /3\.0.*78\.0/);
  await run("checkout h.db@2 -o two.prc");
  Deno.mkdirSync(dir.at("into"));
  await run("checkout h.db -o into");
  await run("checkout h.db@1 -o one.param.json");
  assert.deepEqual(dir.bytes("two.prc"), dir.bytes("r.prc"));
  assert.deepEqual(dir.bytes("into/r.prc"), Deno.readFileSync(RACERS));
  assert.ok((await load(dir.at("one.param.json"))).equals(await load(RACERS)));
  assert.deepEqual(dir.bytes("h.db"), before);
});

Deno.test("a folder checks out whole, and reads as a struct of its files", async () => {
  using dir = workplace();
  const files = {
    "a é/r.prc": Deno.readFileSync(RACERS),
    "n.json": '{"a":  1.50} // as typed',
    "broken.json": "[1,",
    ".hidden": "",
    "sound.bin": Uint8Array.from({ length: 50_000 }, (_, n) => n * n % 251),
  };
  for (const [name, content] of Object.entries(files)) {
    dir.write(`mod/${name}`, content);
  }
  Deno.mkdirSync(dir.at("mod", "empty"));
  Deno.symlinkSync(dir.at("mod"), dir.at("mod", "loop"), { type: "junction" });
  const said = await dir.run("commit mod/h.db mod -m First");
  assert.match(
    said,
    /loop: Left out[^]*broken\.json.*bytes are committed[^]*5 files as/,
  );
  dir.write("mod/n.json", '{"a": 2.5}');
  assert.match(await dir.run("commit mod/h.db mod -m Second"), /5 files as/);
  assert.match(
    await dir.run('log mod/h.db ["n.json"].a'),
    /2\.5 {2}Second\n.*1\.5 {2}First/,
  );
  assert.match(await dir.run("checkout mod/h.db@1 -o out"), /5 files written/);
  assert.deepEqual(dir.list("out"), [
    ".hidden",
    "a é",
    "broken.json",
    "empty",
    "n.json",
    "sound.bin",
  ]);
  for (const [name, content] of Object.entries(files)) {
    assert.deepEqual(
      typeof content === "string"
        ? dir.read(`out/${name}`)
        : dir.bytes(`out/${name}`),
      content,
    );
  }
  await dir.run('convert mod/h.db@1 one.json --at ["n.json"]');
  assert.equal(dir.read("one.json"), files["n.json"]);
  assert.match(
    await dir.run("checkout mod/h.db -o one.json", 1),
    /folder as one file/,
  );
  Deno.removeSync(dir.at("out", "sound.bin"));
  Deno.mkdirSync(dir.at("out", "sound.bin"));
  assert.match(
    await dir.run("checkout mod/h.db@2 -o out", 1),
    /a folder is in the way/,
  );
  assert.equal(dir.read("out/n.json"), files["n.json"]);
});

Deno.test("log lists commits, and those in which a value changed", async () => {
  using dir = workplace();
  {
    await using db = await ParamDB.open(dir.at("h.db"));
    for (
      const [at, data] of [{}, { a: 1 }, { a: 1 }, { a: 8 }, {}, { a: 4 }]
        .entries()
    ) {
      await db.commit(
        at ? `Step ${at}` : "\x1b[2JStart\nmore",
        data,
        `2026-01-0${at + 1}`,
      );
    }
  }
  assert.equal(
    await dir.run("log h.db@2"),
    `2  ${day(2)}  Step 1\n1  ${day(1)}  \\u001b[2JStart …\n`,
  );
  assert.equal(
    await dir.run("log h.db a --html a.html"),
    `6  ${day(6)}  4         Step 5
5  ${day(5)}  (absent)  Step 4
4  ${day(4)}  8         Step 3
2  ${day(2)}  1         Step 1
▁█ ▄  min 1, max 8
Wrote a.html\n`,
  );
  assert.match(dir.read("a.html"), /<svg[^]*Step 5/);
  assert.deepEqual(JSON.parse(await dir.run("log h.db a -n 1 --json")), [
    { id: 6, message: "Step 5", timestamp: "2026-01-06T00:00:00Z", value: 4 },
  ]);
  assert.match(await dir.run("log h.db b", 1), /Cannot find .*b/);
});

Deno.test("a sparkline is drawn only for numbers of one unit", () => {
  const line = (...values: unknown[]) => sparkline(values.map(Param.from));
  assert.equal(
    line(-1.5e308, NaN, 1.5e308),
    "▁ █  min -1.5e+308, max 1.5e+308",
  );
  assert.equal(
    line(new Quantity(2, "V"), new Quantity(1, "V")),
    "█▁  min 1 V, max 2 V",
  );
  assert.equal(line(new Quantity(2, "V"), new Quantity(1, "mV")), undefined);
  assert.equal(line("a", "b"), undefined);
  assert.match(line(...Array(500).keys())!, /^▁.{58}█ /u);
});

Deno.test("copy keeps ids with gaps, resumes, and refuses another history", async () => {
  using dir = workplace();
  const history = async (name: string) => {
    await using db = await ParamDB.open(dir.at(name), { readOnly: true });
    return JSON.stringify(await db.commitHistoryWithData());
  };
  await using python = await ParamDB.open(dir.at("python.db"), {
    store: "paramdb",
  });
  for (const n of [1, 2, 3]) await python.commit(`${n}`, { n });
  sql(dir.at("python.db"), "DELETE FROM snapshot WHERE id = 2");
  assert.equal(
    await dir.run("copy python.db own.db"),
    "Python's ParamDB cannot open own.db. For a copy that it can, add --store paramdb\n" +
      "Copied 2 commits to own.db\n",
  );
  await python.commit("4", { n: 4 });
  assert.match(
    await dir.run("copy python.db own.db"),
    /1 commit .* had 2 already/,
  );
  await dir.run("copy own.db back.db --store paramdb");
  assert.equal(await history("back.db"), await history("python.db"));
  assert.equal(sql(dir.at("back.db"), "SELECT id FROM snapshot").length, 3);
  await dir.run(`commit own.db ${RACERS} -m Hashes`);
  assert.match(
    await dir.run("copy own.db no.db --store paramdb", 1),
    /commit 5: .*hashes/,
  );
  assert.match(
    await dir.run("copy python.db own.db", 1),
    /its commit 5 is not one of/,
  );
  assert.deepEqual(dir.list(), ["back.db", "own.db", "python.db"]);
});

Deno.test("bad input gets its own error, and nothing is made or changed", async () => {
  using dir = workplace();
  await dir.run(`commit h.db ${RACERS} -m First`);
  await (await ParamDB.open(dir.at("empty.db"))).dispose();
  dir.write("a.json", "[1]");
  const state = () => dir.list().map((name) => [name, dir.bytes(name)]);
  const before = state();
  const cases: [string, RegExp, number?][] = [
    ["get h.db@7 a", /h\.db: Cannot find commit 7: .*latest is 1/],
    ["checkout empty.db -o b.json", /has no commits/],
    ["show a.json@1", /a\.json: .*not a database/],
    ["commit a.json h.db -m Swapped", /not a database/],
    ["log missing.db", /no such file/],
    ["copy missing.db new.db", /no such file/],
    ["commit new.db missing.json -m Typo", /missing\.json: .*no such file/],
    [`commit new.db ${RACERS} -m Hashes --store paramdb`, /cannot be hashes/],
    ["commit h.db a.json -m Late --expect 0", /the head is commit 1/],
    ["commit h.db a.json -m When --time noon", /commit's time/],
    ["commit h.db@1 a.json -m Branch", /database alone/, 2],
    ["checkout h.db -o h.db", /over a database/],
    ["convert a.json h.db --to json", /database/],
    ["log h.db a --html h.db", /over a database/],
  ];
  for (const [line, words, code = 1] of cases) {
    assert.match(await dir.run(line, code), words);
  }
  assert.deepEqual(state(), before);
});
