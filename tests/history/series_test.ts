import assert from "node:assert/strict";
import { ParamDB } from "../../mod.ts";
import { paramkit, tempDir } from "../support/mod.ts";

for (const store of ["sqlite", "paramdb"]) {
  Deno.test(`log follows each match by its name (${store})`, async () => {
    using dir = tempDir();
    await using db = await ParamDB.open(dir.at("h.db"), { store });
    for (const day of [{ a: 1, b: 5 }, { b: 5, a: 2 }, { b: 5, c: 2 }]) {
      const rows = Object.entries(day).map(([name, t1]) => ({ name, t1 }));
      await db.commit("Tune", { lab: { rows } });
    }
    const log = async (...flags: string[]) =>
      (await paramkit(["log", dir.at("h.db"), "lab.rows[*].t1", ...flags]))
        .stdout;
    const [latest] = JSON.parse(await log("--json"));
    assert.deepEqual(latest.value, [5, 2]);
    assert.deepEqual(latest.matches, {
      "lab.rows[name=b].t1": 5,
      "lab.rows[name=c].t1": 2,
    });
    const [, ...blocks] = (await log()).replace(/ +\d{4}-\S+ \S+ +/g, " ")
      .replace(/ +Tune/g, "").split("\n\n");
    assert.deepEqual(blocks, [
      "lab.rows[name=a].t1\n3 (absent)\n2 2\n1 1\n▁█   min 1, max 2",
      "lab.rows[name=b].t1\n1 5",
      "lab.rows[name=c].t1\n3 2\n",
    ]);
  });
}
