// Publishes paramkit to a stand-in for JSR, installs it, and uses it with the
// stand-in stopped.
import assert from "node:assert/strict";
import { cpSync } from "node:fs";
import { join } from "node:path";
import "../../mod.ts";
import { defaultRegistry } from "../../lib/plugin/registry.ts";
import { assertServesPage } from "../editor/command.ts";
import { execute, PROJECT, tempDir, textOf } from "../support/mod.ts";
import { registry } from "./registry.ts";
import { convertOnThreads, THREADS } from "./threads.ts";

const DENO = Deno.execPath();

const EDIT = `import { load, save } from "jsr:@paramkit/core";
const root = await load("in/a.json");
root.at("n").value = 8;
await save(root, "out/a.json");
console.log(String((await load("out/a.json")).get("n")));`;

const APP = `import { runMod } from "jsr:@paramkit/core/run";
const permissions = { read: ["in"], write: ["out"] };
console.log((await runMod("edit.ts", permissions)).stdout.trim());`;

/** Prints what each format makes of a struct, a table, an array and stray bytes. */
const FORMATS =
  `import { decode, encode, Param, ParamError } from "jsr:@paramkit/core";
const outcome = (work) => work().then(JSON.stringify, (error) =>
  error instanceof ParamError ? "refused: " + error.message : "FAULT " + error);
for (const format of Deno.args) {
  for (const text of ['{"n": 1}', '[{"n": 1}]', "[1, 2]"]) {
    const root = await decode(new TextEncoder().encode(text), { format: "json" });
    console.log(format, await outcome(async () => decode(await encode(root, { format }), { format })));
  }
  console.log(format, await outcome(async () => decode(new Uint8Array(40), { format })));
}`;

Deno.test("from JSR", async (t) => {
  using dir = tempDir();
  await using jsr = registry();
  const { publish, version } = JSON.parse(
    Deno.readTextFileSync(join(PROJECT, "deno.json")),
  );
  for (const name of [...publish.include, "mod.ts", "cli.ts", "built_ins.ts"]) {
    if (name.includes("*")) continue;
    cpSync(join(PROJECT, name), dir.at("source", name), { recursive: true });
  }
  dir.write("work/in/a.json", '{"n": 1}');
  dir.write("work/edit.ts", EDIT);
  dir.write("work/app.ts", APP);
  dir.write("work/formats.ts", FORMATS);
  const start = (program, args, cache = "cache", cwd = "work") =>
    execute(program, args, {
      cwd: dir.at(cwd),
      env: { JSR_URL: jsr.url, DENO_DIR: dir.at(cache), PARAMKIT_DIR: "" },
    });
  const must = async (...how: Parameters<typeof start>) => {
    const { code, stdout, stderr } = await start(...how);
    assert.equal(code, 0, `${how[1].join(" ")}:\n${stderr}`);
    return stdout;
  };
  const deno = (line, ...rest) => must(DENO, line.split(" "), ...rest);
  const shim = dir.at("bin/paramkit") +
    (Deno.build.os === "windows" ? ".cmd" : "");
  const paramkit = (line) => must(shim, line.split(" "));
  const RUN = "run --allow-read=in --allow-write=out edit.ts";

  await deno(
    "publish --token x --no-check --allow-dirty --no-provenance",
    "publisher",
    "source",
  );
  /** Makes an empty cache of modules. All share the packages from npm. */
  const newCache = (name: string) => {
    for (const folder of [name, "publisher/npm"]) {
      Deno.mkdirSync(dir.at(folder), { recursive: true });
    }
    Deno.symlinkSync(dir.at("publisher/npm"), dir.at(name, "npm"), {
      type: "junction",
    });
    return name;
  };
  ["cache", "program"].forEach(newCache);
  await deno("install -g -A --root .. --name paramkit jsr:@paramkit/core/cli");
  await deno("install --entrypoint app.ts", "program");

  dir.write("work/who.ts", THREADS);
  for (
    const [module, line, message] of [
      // A plugin brings module hooks, through which this one is then loaded.
      [
        "lib/diff/public.ts",
        "set in/a.json n 1 -o a.patch.json --plugin who.ts",
        /integrity check failed/i,
      ],
      ["mod.ts", RUN, /mod\.ts: .*does not match the registry's checksum/],
    ] as const
  ) {
    await t.step(
      `${module} does not run if the registry alters it`,
      async () => {
        const path = `/@paramkit/core/${version}/${module}`;
        const real = jsr.served.get(path) as Uint8Array;
        jsr.served.set(path, `${textOf(real)}console.log("altered");`);
        const args = `run -A jsr:@paramkit/core/cli ${line}`.split(" ");
        const { code, stdout, stderr } = await start(
          DENO,
          args,
          newCache(`altered/${module}`),
        );
        jsr.served.set(path, real);
        assert.deepEqual([code, stdout], [1, ""]);
        assert.match(stderr, message);
      },
    );
  }
  await jsr.stop();

  await t.step("a script runs in the sandbox, and under deno run", async () => {
    assert.equal(await paramkit(RUN), "8\n");
    assert.equal(await deno("run -A edit.ts"), "8\n");
  });
  await t.step(
    "runMod works in a program that imports nothing else",
    async () => {
      assert.equal(await deno("run -A app.ts", "program"), "8\n");
    },
  );
  await t.step(
    "each format does in the sandbox what it does in a clone",
    async () => {
      const names = defaultRegistry.all("codecs").map(({ name }) => name);
      const local = dir.write("local.ts", FORMATS.replace("jsr:", ""));
      const config = `--config=${join(PROJECT, "deno.json")}`;
      const expected = await execute(DENO, [
        "run",
        "-A",
        config,
        local,
        ...names,
      ]);
      assert.match(expected.stdout, /^json \{"n":1\}$/m, expected.stderr);
      assert.doesNotMatch(expected.stdout, /FAULT/);
      assert.equal(
        await paramkit(`run formats.ts ${names.join(" ")}`),
        expected.stdout,
      );
    },
  );
  await convertOnThreads(t, dir, paramkit);
  await t.step(
    "the editor serves its page",
    () =>
      assertServesPage([shim], "in/a.json", {
        cwd: dir.at("work"),
        env: { JSR_URL: jsr.url, DENO_DIR: dir.at("cache") },
      }),
  );
});
