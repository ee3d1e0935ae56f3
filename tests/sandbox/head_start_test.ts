import assert from "node:assert/strict";
import { pathToFileURL } from "node:url";
import { execute, PROJECT } from "../support/mod.ts";
import { IN_OUT, workshop } from "./support.ts";

const ROOT = pathToFileURL(PROJECT).href;

/** Runs `real` after a head start on `guess`, and counts the guests started. */
async function race(
  dir: ReturnType<typeof workshop>,
  guess: string[],
  real = guess,
) {
  dir.write(
    "driver.ts",
    `import "${ROOT}mod.ts";
     import { main } from "${ROOT}lib/cli/main.ts";
     import { headStart } from "${ROOT}lib/startup/head_start.ts";
     import { SYNTAX } from "${ROOT}lib/cli/commands/run/syntax.ts";
     let guests = 0;
     Deno.Command = class extends Deno.Command {
       constructor(program, options) {
         super(program, options);
         if (options.clearEnv) guests++;
       }
     };
     headStart(SYNTAX, ${JSON.stringify(guess)});
     const early = guests;
     await main(${JSON.stringify(["run", ...real])});
     console.log(early, guests);
     Deno.exit();`,
  );
  const options = { cwd: dir.path, env: { SHOWN: "yes" } };
  return (await execute(Deno.execPath(), ["run", "-A", "driver.ts"], options))
    .stdout;
}

Deno.test("a guest that was started early is used only if the guess was right", async () => {
  using dir = workshop();
  dir.script(
    `console.log(Deno.args.join(), (await Deno.permissions.query({ name: "env", variable: "SHOWN" })).state);`,
  );
  dir.write("mod/paramkit.json", '{ "entry": "main.ts" }');
  const usual = [...IN_OUT, "--timeout", "50", "--dry-run", "mod/main.ts", "a"];
  const withEnv = ["--allow-env=SHOWN", "mod/main.ts", "a"];
  assert.equal(await race(dir, usual), "a prompt\n1 1\n");
  assert.equal(await race(dir, ["-y", "mod"]), " prompt\n1 1\n");
  assert.equal(await race(dir, withEnv), "a granted\n0 1\n");
  assert.equal(await race(dir, usual, withEnv), "a granted\n1 2\n");
  dir.write(
    "mod/paramkit.json",
    '{ "entry": "main.ts", "permissions": { "read": ["in"] } }',
  );
  assert.equal(
    await race(dir, ["mod"]),
    "1 1\n",
    "nothing runs without consent",
  );
});
