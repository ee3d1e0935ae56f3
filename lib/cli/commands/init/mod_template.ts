import { keyText, Param } from "../../../tree/mod.ts";
import { typeNameFor, typesOf } from "../../../typegen/mod.ts";
import { json, type Template } from "./template.ts";

/** The file that a mod edits. */
export interface Subject {
  name: string;
  content: string | Uint8Array;
  root: Param;
}

const RACERS = {
  racers: [{ name: "heron", jumps: 3 }, { name: "badger", jumps: 2 }],
};

const EDIT = `import type { Racers } from "./types.ts";

/** Gives every racer one more jump. */
export function edit({ racers }: Racers): void {
  for (const racer of racers) racer.jumps += 1;
}
`;

const MOD_TEST = `import { runMod } from "@paramkit/core/run";
import assert from "node:assert/strict";

Deno.test("every racer gains a jump", async () => {
  const { files } = await runMod(".", { consent: () => true, dryRun: true });
  const jumps = files[0].changes?.map(({ before, after }) => [before, after]);
  assert.deepEqual(jumps, [[3, 4], [2, 3]]);
});
`;

const FILE_TEST = `import { runMod } from "@paramkit/core/run";
import assert from "node:assert/strict";

Deno.test("the mod writes one file", async () => {
  const { files } = await runMod(".", { consent: () => true, dryRun: true });
  assert.equal(files.length, 1);
});
`;

const entry = (file: string, type: string) =>
  `import { load, save, view } from "@paramkit/core";
import { edit } from "./edit.ts";
import type { ${type} } from "./types.ts";

const root = await load(${JSON.stringify(`in/${file}`)});
edit(view<${type}>(root));
await save(root, ${JSON.stringify(`out/${file}`)});
`;

/** An edit that changes nothing yet, and shows how a member is reached. */
function firstEdit(root: Param, type: string): string {
  const [key] = root.type === "struct" ? root.keys().map(keyText) : [];
  const member = /^[a-z_]\w*$/i.test(key ?? "") ? `.${key}` : "";
  const isLong = member && root.get(key).type === "list";
  return `import type { ${type} } from "./types.ts";

/** Edits the file as ordinary objects and arrays. */
export function edit(data: ${type}): void {
  console.log(data${member}${isLong ? ".length" : ""});
}
`;
}

/** A working mod, named for its folder, for a user's file or else for a sample. */
export function modTemplate(name: string, given?: Subject): Template {
  const { name: file, content, root } = given ??
    { name: "racers.json", content: json(RACERS), root: Param.from(RACERS) };
  const type = typeNameFor(file);
  const manifest = `{
  "name": ${JSON.stringify(name)},
  "entry": "mod.ts",
  "permissions": { "read": ["in"], "write": ["out"] },
  "rules": "rules.json"
}
`;
  const rules = { "racers[*].jumps": { range: { min: 1, max: 10 } } };
  return {
    files: {
      "paramkit.json": manifest,
      "mod.ts": entry(file, type),
      "edit.ts": given ? firstEdit(root, type) : EDIT,
      "types.ts": typesOf(root, type),
      "mod_test.ts": given ? FILE_TEST : MOD_TEST,
      "rules.json": json(given ? {} : rules),
      [`in/${file}`]: content,
    },
    tryIt: "paramkit run --dry-run --yes .",
  };
}
