import assert from "node:assert/strict";
import * as fc from "fast-check";
import manifest from "../../deno.json" with { type: "json" };
import { allCommands } from "../../lib/cli/commands.ts";
import { parseFully } from "../../lib/cli/parse.ts";
import { namesOf, parseQuickly } from "../../lib/startup/quick_parse.ts";
import { paramkit } from "../support/mod.ts";
import { seeded } from "../support/trees.ts";

const commands = await allCommands();

Deno.test("whatever the quick parser accepts, commander reads the same way", async () => {
  for (const [name, command] of commands) {
    const values = (flag) =>
      flag.choices?.slice(0, 2) ?? ["v", "a=b", "", "-1"];
    const spellings = command.flags.flatMap((flag) =>
      namesOf(flag).flatMap((
        n,
      ) => [[n], ...values(flag).flatMap((v) => [[n, v], [`${n}=${v}`]])])
    );
    const part = fc.oneof(
      fc.constantFrom(["x"], ["y z"]),
      fc.constantFrom(["--"], ["-5"], ...spellings),
    );
    let accepted = 0;
    for (
      const words of fc.sample(
        fc.array(part, { maxLength: 6 }).map((p) => p.flat()),
        seeded(1500),
      )
    ) {
      const quick = parseQuickly(command, words);
      if (!quick || ++accepted > 40) continue;
      assert.deepEqual(await parseFully([name, ...words]), {
        command,
        ...quick,
      }, `${name} ${words}`);
    }
    assert.ok(accepted > 0, name);
  }
});

Deno.test("every command has help with examples", async () => {
  for (const [name, { examples }] of commands) {
    assert.ok(examples.some((line) => line.includes(`paramkit ${name}`)), name);
  }
  const { code, stdout } = await paramkit(["get", "--help"]);
  assert.equal(code, 0);
  assert.match(
    stdout,
    /Usage: paramkit get[^]*--labels[^]*Examples:\n {2}paramkit get/,
  );
});

Deno.test("--version gives the package's version", async () => {
  assert.equal((await paramkit(["--version"])).stdout, `${manifest.version}\n`);
});
