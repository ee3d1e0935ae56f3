import assert from "node:assert/strict";
import { load, ParamDB, save } from "../../mod.ts";
import { paramkit, PROJECT, tempDir } from "../support/mod.ts";
import { param, SCHEMA, years } from "./models.ts";

function project() {
  const dir = tempDir();
  const values = {
    a: param("float", years([1.125, 2.5, 3.5])),
    s: param("str", "text"),
  };
  dir.write("d.json", JSON.stringify({ schema: SCHEMA, ...values }));
  return {
    ...dir,
    run: (line: string) => paramkit(line.split(" "), { cwd: dir.path }),
  };
}

Deno.test("a table with decimal commas and text comes back with no warning", async () => {
  using dir = project();
  await dir.run(
    "adjust d.json --extend y -o t.csv --to-option separator=semicolon",
  );
  dir.write("t.csv", dir.read("t.csv").replace("2,5", "2,25"));
  const { stdout, stderr } = await dir.run(
    "adjust d.json t.csv --extend y --as-adjustment",
  );
  assert.deepEqual([stderr, JSON.parse(stdout)], ["", {
    a: years([, 2.25, 3.5]),
  }]);
});

Deno.test("validate holds a commit to the one before it", async () => {
  using dir = project();
  {
    await using db = await ParamDB.open(dir.at("h.db"));
    for (const gain of [100, 104, 108, 120]) await db.commit("Tune", { gain });
  }
  dir.write("r.json", '{"gain": {"change": {"max": "5%"}}}');
  const { stderr, stdout } = await dir.run(
    "validate h.db@1 h.db@3 h.db --rules r.json",
  );
  assert.match(stderr, /gain 120 is a change of more than 5% from 108/);
  assert.match(stdout, /3 files: 1 error/);
});

Deno.test("the sweep writes an adjustment for each step", async () => {
  using dir = project();
  dir.write("sweep.ts", Deno.readTextFileSync(`${PROJECT}/scripts/sweep.ts`));
  const { code, stderr } = await dir.run("run --allow-write=out sweep.ts");
  assert.equal(code, 0, stderr);
  assert.deepEqual((await load(dir.at("out/rate_0.3.json"))).toJSON(), {
    rate: [{ year: 2028, value: 0.3 }],
  });
});

Deno.test("a workbook is edited and given back", async () => {
  using dir = project();
  await dir.run("adjust d.json --extend y --wide -o t.xlsx");
  const book = await load(dir.at("t.xlsx"), { onWarning() {} });
  book.at("*[0]").get("4").value = 9.5;
  await save(book, dir.at("t.xlsx"));
  const { stdout, stderr } = await dir.run(
    "adjust d.json t.xlsx --extend y --as-adjustment",
  );
  assert.deepEqual([stderr, JSON.parse(stdout)], ["", {
    a: years([, , , 9.5]),
  }]);
});

Deno.test("compare gives JSON, and each command says what a slip needs", async () => {
  using dir = project();
  dir.write("r.json", JSON.stringify({ a: years([, , 9]) }));
  const [json, page, swapped, html, same] = await Promise.all([
    "compare d.json r.json --extend y --json",
    "compare d.json r.json --extend y --html c.html",
    "compare r.json d.json --extend y",
    "compare d.json r.json -o c2.html",
    "adjust d.json --as-adjustment -o none.json",
  ].map(dir.run));
  assert.deepEqual(JSON.parse(json.stdout), [
    { parameter: "a", title: "T", y_from: 3, y_to: 4, baseline: 3.5, r: 9 },
  ]);
  assert.equal(page.stderr, "Wrote c.html: 1 parameter differs\n");
  assert.match(
    swapped.stderr,
    /r.json: .*name the model's defaults file before/,
  );
  assert.match(html.stderr, /--html c2.html/);
  assert.equal(same.stderr, "Wrote none.json, which changes nothing\n");
});
