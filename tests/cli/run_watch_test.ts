import assert from "node:assert/strict";
import { CLI, tempDir } from "../support/mod.ts";

/** Starts a watch. `next` gives what it prints up to its next wait. */
function watch(cwd, args) {
  const child = new Deno.Command(Deno.execPath(), {
    args: [...CLI, "run", "--watch", "--json", ...args],
    cwd,
    env: { NO_COLOR: "1", PARAMKIT_LABELS: "" },
    ...{ stdin: "null", stdout: "piped", stderr: "piped" },
  }).spawn();
  const stdout = new Response(child.stdout).text();
  const reader = child.stderr.pipeThrough(new TextDecoderStream()).getReader();
  const deadline = setTimeout(() => child.kill("SIGKILL"), 120_000);
  let text = "";
  return {
    async next(mark = "Watching for changes") {
      while (!text.includes(mark)) {
        const { value, done } = await reader.read();
        assert.ok(!done, text);
        text += value;
      }
      const printed = text.slice(0, text.indexOf(mark) + mark.length);
      text = text.slice(printed.length);
      return printed;
    },
    async stop() {
      child.kill("SIGINT");
      const { code } = await child.status;
      if (Deno.build.os !== "windows") assert.equal(code, 130);
      return (await stdout).split(/^(?=\{)/m).map((one) => JSON.parse(one));
    },
    async [Symbol.asyncDispose]() {
      clearTimeout(deadline);
      try {
        child.kill("SIGKILL");
      } catch { /* It has ended. */ }
      await Promise.all([child.status, stdout, reader.cancel()]);
    },
  };
}

Deno.test("a watch follows a script's inputs, and not its own writes", async () => {
  using dir = tempDir();
  dir.write("data/n.json", '{"n": 1}');
  dir.write("step.ts", "export default 1;");
  dir.write(
    "mod.ts",
    `import { listFiles, load, save } from "@paramkit/core";
    import step from "./step.ts";
    await listFiles("data");
    const root = await load("data/n.json");
    root.get("n").value += step;
    await save(root, "data/n.json");
    await save(root, "data/out/copy.json");
    if (step === 10) {
      const mayGo = () => Deno.stat("go").catch(() => false);
      // It is seen to be missing before the test makes it, or that is no change.
      await mayGo();
      console.log("waiting");
      while (!await mayGo());
    }`,
  );
  await using run = watch(dir.path, [
    "--allow-read=.",
    "--allow-write=data",
    "mod.ts",
  ]);
  assert.match(await run.next(), /n.json: .* each run builds on the last/);
  Deno.renameSync(
    dir.write("step.tmp", "throw 'bad';export default 0"),
    dir.at("step.ts"),
  );
  assert.match(await run.next(), /as step.ts changed[^]*Nothing was written/);
  dir.write("step.ts", "export default 10;");
  await run.next("waiting");
  dir.write("step.ts", "export default 100;");
  dir.write("go", "");
  await run.next();
  assert.match(await run.next(), /as step.ts and 1 more changed/);
  dir.write("data/new.txt", "");
  assert.match(await run.next(), /as data changed/);
  const results = await run.stop();
  assert.deepEqual(results.map(({ files }) => files[0].changes[0].after), [
    2,
    12,
    112,
    212,
  ]);
});

Deno.test("a watch follows the rules, labels, plugins and manifest", async () => {
  using dir = tempDir();
  const manifest = (...write) =>
    dir.write(
      "mod/paramkit.json",
      JSON.stringify({ entry: "mod.ts", permissions: { write } }),
    );
  manifest("out");
  dir.write(
    "mod/mod.ts",
    `import { hashLabel } from "@paramkit/core"; console.log(hashLabel(1));`,
  );
  dir.write("rules.json", "{}");
  dir.write("word.ts", 'console.error("old plugin");');
  dir.write(
    "plugin.ts",
    'import "./word.ts"; export default { name: "mine" };',
  );
  await using run = watch(dir.path, [
    "--yes",
    "--rules=rules.json",
    "--plugin=plugin.ts",
    "mod",
  ]);
  assert.match(await run.next(), /asks for[^]*0x0000000001/);
  dir.write("ParamLabels.csv", "0x0000000001,first\n");
  const second = await run.next();
  assert.match(second, /^first$/m);
  assert.doesNotMatch(second, /asks for/);
  dir.write("word.ts", 'console.error("newer plugin");');
  const third = await run.next();
  assert.match(third, /newer plugin/);
  assert.doesNotMatch(third, /old plugin/);
  manifest("out", "more");
  assert.match(await run.next(), /asks for[^]*more/);
  dir.write("rules.json", "{");
  assert.match(await run.next(), /error: rules.json/);
  await run.stop();
});
