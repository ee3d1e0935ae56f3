import { json, type Template } from "./template.ts";

const MOD = `import { load, save } from "@paramkit/core";
import { edit } from "./edit.ts";

const root = await load("in/racers.json");
edit(root);
await save(root, "out/racers.json");
`;

const EDIT = `import type { Param } from "@paramkit/core";

/** Gives every racer one more jump. */
export function edit(root: Param): void {
  for (const jumps of root.select("racers[*].jumps")) {
    jumps.update((count: number) => count + 1);
  }
}
`;

const MOD_TEST = `import { runMod } from "@paramkit/core/run";
import assert from "node:assert/strict";

Deno.test("every racer gains a jump", async () => {
  const { files } = await runMod(".", { yes: true, dryRun: true });
  const jumps = files[0].changes?.map(({ before, after }) => [before, after]);
  assert.deepEqual(jumps, [[3, 4], [2, 3]]);
});
`;

/** A working mod, named for its folder. */
export function modTemplate(name: string): Template {
  const manifest = `{
  "name": ${JSON.stringify(name)},
  "entry": "mod.ts",
  "permissions": { "read": ["in"], "write": ["out"] },
  "rules": "rules.json"
}
`;
  return {
    files: {
      "paramkit.json": manifest,
      "mod.ts": MOD,
      "edit.ts": EDIT,
      "mod_test.ts": MOD_TEST,
      "rules.json": json({ "racers[*].jumps": { range: { min: 1, max: 10 } } }),
      "in/racers.json": json({
        racers: [{ name: "heron", jumps: 3 }, { name: "badger", jumps: 2 }],
      }),
    },
    tryIt: "paramkit run --dry-run --yes .",
  };
}
