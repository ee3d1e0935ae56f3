// A long list makes only the items that are reached, and acts as any other list.
import assert from "node:assert/strict";
import * as fc from "fast-check";
import { decode, encode, Param } from "../../mod.ts";
import { Origin } from "../../lib/plugin/mod.ts";
import { madeChildren, strayProperties } from "../../lib/tree/mod.ts";
import { seeded } from "../support/trees.ts";

const rows = Array.from({ length: 400 }, (_, id) => ({ id: Param.i32(id) }));

async function read(format: string, isPlain = false) {
  const root = await decode(await encode({ rows }, { format }), { format });
  if (isPlain) Object.assign(Origin.of(root)!, { lazyItems: undefined });
  return root;
}

const STEPS: Record<string, (list: Param, at: number) => unknown> = {
  read: (list, at) => [list.has(at), list.get(at).path, list.length],
  set: (list, at) => void list.get(at).set("id", -1),
  add: (list, at) => list.get(at).add("x", Param.u8(1)).length,
  replace: (list, at) => list.set(at, { id: 5 }).length,
  become: (list, at) => list.get(at).become({ id: Param.u8(3) }).path,
  remove: (list, at) => list.get(at).remove().parent,
  copy: (list, at) => list.become(list.clone()).get(at).path,
  same: (list, at) => list.get(at) === [...list].at(at),
  miss: (list) => [list.has(9999), list.getAll(-9999)],
};

for (const format of ["json", "param-json", "prc", "paramxml"]) {
  Deno.test(`${format}: edits of a long list give what they give with every item made`, () =>
    fc.assert(
      fc.asyncProperty(
        fc.array(
          fc.tuple(
            fc.constantFrom("set", ...Object.keys(STEPS)),
            fc.constantFrom(0, 1, 200, -2, -1),
          ),
          { maxLength: 5 },
        ),
        async (steps) => {
          const outcome = async (isPlain: boolean) => {
            const root = await read(format, isPlain), list = root.get("rows");
            const seen = steps.map(([name, at]) => STEPS[name](list, at));
            return [seen, await encode(root.clone(), { format })];
          };
          assert.deepEqual(await outcome(false), await outcome(true));
        },
      ),
      seeded(15),
    ));

  Deno.test(`${format}: setting and saving one row makes no other`, async () => {
    const root = await read(format);
    root.at("rows[300].id").value = 7;
    const saved = await decode(await encode(root, { format }), { format });
    assert.equal(saved.at("rows[300].id").value, 7);
    Object.assign(root.at("rows[300]"), { weight: 1 });
    assert.deepEqual(strayProperties(root).map(([, name]) => name), ["weight"]);
    assert.equal(madeChildren(root.get("rows")).length, 1);
  });
}
