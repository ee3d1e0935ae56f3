// Installs paramkit in each way that a user can, outside the checkout and with an
// empty Deno cache, and runs a sandboxed mod with it. It needs git and npm.
import assert from "node:assert/strict";
import { cpSync, existsSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { load } from "../../mod.ts";
import { assertRefused, listener } from "../sandbox/support.ts";
import { assertServesPage } from "../editor/command.ts";
import { execute, PROJECT, type RunOptions, tempDir } from "../support/mod.ts";
import { convertOnThreads } from "./threads.ts";

const DENO = Deno.execPath();

const EDIT = `import { load, save } from "@paramkit/core";
const root = await load("in/racers.prc");
root.at("racer_table[racer_kind=racer_kind_newt].jump_count_max").value = 8;
await save(root, "out/racers.prc");
await save(root, "out/racers.xml");
await save(root.get("racer_table").clone(), "out/racers.csv");
console.log((await load("out/racers.xml")).equals(root), (await load("out/racers.csv")).length);
`;

const guards = (host: string) =>
  `import { load, ParamDB } from "@paramkit/core";
const said = (work) => work.then(() => "allowed", (error) => "! " + error.message);
await (await ParamDB.open("out/h.db")).commit("First", await load("out/racers.csv"));
console.log(JSON.stringify({
  read: await said(load("private.json")),
  remote: await said(import("http://${host}/code.js")),
  npm: await said(import("npm:@canary/code@1.0.0")),
  bare: await said(import("commander")),
}));
`;

const PLUGIN = `import { Param } from "@paramkit/core/plugin";
export default { name: "num", codecs: [{
  name: "num",
  extensions: [".num"],
  decode: (_, context) => Param.struct({ n: Number(context.text()) }),
  encode: (root) => String(root.get("n")),
}] };
`;

async function must(program: string, args: string[], options?: RunOptions) {
  const { code, stdout, stderr } = await execute(program, args, options);
  assert.equal(code, 0, `${program} ${args.join(" ")}:\n${stderr}`);
  return stdout;
}

/** A new machine: an empty cache, and a copy of the working tree as a repository. */
async function machine() {
  const dir = tempDir();
  const cwd = dir.at("source");
  for (
    const name of [
      "deno.json",
      "deno.lock",
      "LICENSE",
      "built_ins.ts",
      "mod.ts",
      "cli.ts",
      "lib",
      "plugins",
    ]
  ) {
    cpSync(join(PROJECT, name), join(cwd, name), { recursive: true });
  }
  const git = ["-c", "user.name=test", "-c", "user.email=test@example.invalid"];
  for (
    const args of [["init", "-q"], ["add", "."], ["commit", "-qm", "Test"]]
  ) {
    await must("git", [...git, ...args], { cwd });
  }
  return { ...dir, env: { DENO_DIR: dir.at("cache"), PARAMKIT_DIR: "" } };
}

/** Does the main job, and more, with an installed paramkit. */
async function tryOut(
  t: Deno.TestContext,
  dir: Awaited<ReturnType<typeof machine>>,
  [program, ...first]: string[],
) {
  const options = { cwd: dir.at("work"), env: dir.env };
  const paramkit = (...args: string[]) =>
    must(program, [...first, ...args], options);
  dir.write(
    "work/in/racers.prc",
    Deno.readFileSync(join(PROJECT, "scripts/data/racers.prc")),
  );
  dir.write("work/private.json", "1");

  await t.step(
    "a mod edits a prc, and reads and writes XML and CSV",
    async () => {
      dir.write("work/mod.ts", EDIT);
      const printed = await paramkit(
        "run",
        "--allow-read=in",
        "--allow-write=out",
        "mod.ts",
      );
      assert.equal(printed, "true 3\n");
      const root = await load(dir.at("work/out/racers.prc"));
      assert.equal(root.at("racer_table[2].jump_count_max").value, 8);
    },
  );
  await t.step(
    "it commits, and is refused what it was not granted",
    async () => {
      await using server = listener();
      dir.write(
        "work/guards/.npmrc",
        `@canary:registry=http://${server.host}/\n`,
      );
      dir.write("work/guards/mod.ts", guards(server.host));
      const flags = [
        "--allow-read=out",
        "--allow-write=out",
        `--allow-net=${server.host}`,
      ];
      const results = JSON.parse(
        await paramkit("run", ...flags, "guards/mod.ts"),
      );
      assertRefused(results, /not granted|may import only its own folder/);
      assert.deepEqual(server.asked, []);
      assert.match(await paramkit("log", "out/h.db"), /First/);
    },
  );
  await t.step("init makes a mod that runs", async () => {
    await paramkit("init", "mod", ".start");
    await must(program, [...first, "run", "--yes", "."], {
      ...options,
      cwd: dir.at("work/.start"),
    });
    assert.ok(existsSync(dir.at("work/.start/out/racers.json")));
  });
  await t.step("--plugin finds @paramkit/core/plugin", async () => {
    dir.write("work/num.ts", PLUGIN);
    dir.write("work/in/a.num", "4");
    dir.write(
      "work/read.ts",
      `import { load } from "@paramkit/core"; console.log(String((await load("in/a.num")).get("n")));`,
    );
    assert.equal(
      await paramkit("run", "--plugin=num.ts", "--allow-read=in", "read.ts"),
      "4\n",
    );
  });
  await convertOnThreads(t, dir, (line) => paramkit(...line.split(" ")));
  await t.step(
    "the editor serves its page",
    () => assertServesPage([program, ...first], "in/racers.prc", options),
  );
  await t.step("help works", async () => {
    assert.match(await paramkit("run", "--help"), /--allow-read/);
  });
}

Deno.test("from a clone, with deno install -g", async (t) => {
  using dir = await machine();
  await must("git", [
    "clone",
    "-q",
    pathToFileURL(dir.at("source")).href,
    dir.at("clone"),
  ]);
  await must(
    DENO,
    [
      "install",
      "-g",
      "-A",
      "--root",
      dir.at("tools"),
      "--config",
      "deno.json",
      "--name",
      "paramkit",
      "cli.ts",
    ],
    { cwd: dir.at("clone"), env: dir.env },
  );
  const ending = Deno.build.os === "windows" ? ".cmd" : "";
  await tryOut(t, dir, [dir.at("tools/bin/paramkit" + ending)]);
});

Deno.test("from the deno pack tarball, inside node_modules", async (t) => {
  using dir = await machine();
  await must(DENO, ["pack", "--allow-dirty", "-o", dir.at("paramkit.tgz")], {
    cwd: dir.at("source"),
  });
  dir.write("work/package.json", '{ "private": true }');
  await must("npm", [
    "install",
    "--no-audit",
    "--no-fund",
    dir.at("paramkit.tgz"),
  ], { cwd: dir.at("work") });
  const cli = dir.at("work/node_modules/@paramkit/core/cli.js");
  await tryOut(t, dir, [DENO, "run", "-A", cli]);
});

Deno.test("from a URL", async (t) => {
  using dir = await machine();
  let isUp = true;
  await using server = listener((path) => {
    const file = dir.at("source", path.replace("/paramkit/0.1.0/", ""));
    if (!isUp || !existsSync(file)) return new Response(null, { status: 404 });
    const type = path.endsWith(".json") ? "json" : "typescript";
    return new Response(Deno.readFileSync(file), {
      headers: { "content-type": `application/${type}` },
    });
  });
  const command = ["run", "-A", `http://${server.host}/paramkit/0.1.0/cli.ts`];
  await tryOut(t, dir, [DENO, ...command]);
  await t.step("it goes on working once the server is gone", async () => {
    isUp = false;
    const args = [
      ...command,
      "run",
      "--allow-read=in",
      "--allow-write=out",
      "mod.ts",
    ];
    assert.equal(
      await must(DENO, args, { cwd: dir.at("work"), env: dir.env }),
      "true 3\n",
    );
  });
});
