import assert from "node:assert/strict";
import { z } from "zod";
import { load, Param, ParamDataclass, ParamDB, ParamList } from "../../mod.ts";
import { tempDir } from "../support/mod.ts";
import { python } from "../support/python.ts";

const peer = (...args: string[]) => python("tests/peers/edits_peer.py", args);

Deno.test("setList and setStruct keep held nodes as pyprc does", async () => {
  using dir = tempDir();
  await peer("pyprc", dir.at("cars.prc"));
  const row = (n) => ({ gears: Param.u8(n), doors: Param.u8(4) });
  const root = Param.struct({ cars: [row(1), row(2)] });
  const [first, second] = root.get("cars");
  const [extra, gears] = [first.clone(), second.get("gears")];
  root.get("cars").setList([second, extra, first]);
  second.setStruct([["gears", gears]]);
  first.get("gears").value = 5;
  extra.get("gears").value = 6;
  gears.value = 7;
  assert.ok(root.equals(await load(dir.at("cars.prc")), { ordered: true }));
});

class Joint extends ParamDataclass({ angle: z.number() }) {}
class Arm extends ParamDataclass({ reach: z.number(), joints: ParamList }) {}

for (const classes of [false, [Arm, Joint]]) {
  Deno.test(`Python loads new rows as their neighbours' classes (loaded: ${!!classes})`, async () => {
    using dir = tempDir();
    const file = dir.at("lab.db");
    await peer("start", file);
    await using db = await ParamDB.open(file, { classes: classes || [] });
    const root = await db.load(undefined, classes ? {} : { classes });
    root.at("a1.joints").insert(0, { angle: 2 });
    root.set("a2", { reach: 3, joints: [{ angle: 4 }] });
    await db.commit("more", root);
    assert.equal(
      (await peer("read", file)).trim(),
      "ParamDict(Arm(1.0 ParamList(Joint(2.0) Joint(1.0))) Arm(3.0 ParamList(Joint(4.0))))",
    );
  });
}
