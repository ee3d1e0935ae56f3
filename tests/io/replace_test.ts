import assert from "node:assert/strict";
import { Param, save } from "../../mod.ts";
import { tempDir } from "../support/mod.ts";

Deno.test("save warns of a file of another format, but not of its own last output", async () => {
  using dir = tempDir();
  const rows = (x: number) => Param.list([{ x: Param.i32(x) }]);
  for (
    const format of [
      "prc",
      "paramxml",
      "prcxml",
      "json",
      "param-json",
      "csv",
      "tsv",
    ]
  ) {
    for (const end of ["prc", "xml", "prcxml", "json", "csv", "html", "txt"]) {
      for (const x of [1, 2]) {
        const tree = format.endsWith("sv") ? rows(x) : { rows: rows(x) };
        await save(tree, dir.at(`${format}_out.${end}`), {
          format,
          onWarning: (message) => assert.doesNotMatch(message, /over a file/),
        });
      }
    }
  }
  const warnings: string[] = [];
  const onWarning = (message: string) => warnings.push(message);
  await save({ a: 1 }, dir.at("prc_out.prc"), { format: "json", onWarning });
  assert.match(warnings.join(), /Saving json over a file that holds prc$/);
  assert.deepEqual(JSON.parse(dir.read("prc_out.prc")), { a: 1 });
});
