import assert from "node:assert/strict";
import { join } from "node:path";
import { paramkit, PROJECT, tempDir } from "../support/mod.ts";

Deno.test("the guide's plugin, kept outside the project, works with each command", async () => {
  using dir = tempDir();
  const guide = Deno.readTextFileSync(
    join(PROJECT, "docs/guides/write-a-plugin.md"),
  );
  for (
    const [, name, code] of guide.matchAll(/^```\w+ file=(\S+)\n([^]*?)^```/gm)
  ) {
    dir.write(name, code);
    assert.doesNotMatch(code, /from "(?!\.\/|@paramkit\/core\/plugin")/);
  }
  const original = dir.read("game.ini");
  const cli = async (line: string, status = 0) => {
    const [command, ...args] = line.split(" ");
    const { code, stdout, stderr } = await paramkit(
      [command, "--plugin=ini/mod.ts", ...args],
      { cwd: dir.path },
    );
    assert.equal(code, status, `${line}: ${stderr}`);
    return stdout + stderr;
  };

  assert.equal(await cli("get game.ini heron.weight"), "78\n");

  await cli("set game.ini heron.weight 80 -o a.ini");
  await cli("set game.ini newt.weight 55 -o b.ini");
  assert.equal(dir.read("a.ini"), original.replace("78", "80"));

  await cli("convert game.ini game.json");
  assert.deepEqual(JSON.parse(dir.read("game.json")).newt, {
    weight: 64,
    swims: true,
  });
  await cli("convert game.json back.ini");
  assert.match(dir.read("back.ini"), /^\[newt\]\nweight = 64\n/m);

  dir.write("rules.json", '{ "newt.weight": { "range": { "min": 60 } } }');
  await cli("validate a.ini --rules rules.json");
  assert.match(
    await cli("validate b.ini --rules rules.json", 1),
    /b.ini:10: .*55 < min 60/,
  );

  assert.match(await cli("diff game.ini a.ini"), /heron.weight +78 -> 80/);

  await cli("merge game.ini a.ini b.ini -o both.ini");
  assert.equal(
    dir.read("both.ini"),
    original.replace("78", "80").replace("64", "55"),
  );

  await cli("commit h.db game.ini -m First");
  await cli("commit h.db both.ini -m Second");
  assert.equal(await cli("get h.db@2 newt.weight"), "55\n");
  await cli("checkout h.db@1 -o old.ini");
  assert.equal(dir.read("old.ini"), original);

  dir.write(
    "mod/main.ts",
    `import { load, save } from "@paramkit/core";
     const root = await load("game.ini");
     root.at("newt.weight").value = Number(Deno.args[0]);
     await save(root, "game.ini");`,
  );
  const run =
    "run --allow-read=game.ini --allow-write=game.ini --rules=rules.json";
  assert.match(
    await cli(`${run} mod/main.ts 59`, 1),
    /game.ini:10: .*59 < min 60/,
  );
  assert.match(
    await cli(`${run} --dry-run mod/main.ts 61`),
    /newt.weight +64 -> 61/,
  );
  await cli(`${run} mod/main.ts 61`);
  assert.equal(dir.read("game.ini"), original.replace("64", "61"));
});

Deno.test("PARAMKIT_DEBUG shows where a plugin's parser threw", async () => {
  using dir = tempDir();
  dir.write("a.odd", "x");
  dir.write(
    "odd.ts",
    `const decode = () => undefined.length;
    export default { name: "odd", codecs: [{ name: "odd", extensions: [".odd"], decode, encode: String }] };`,
  );
  const { code, stderr } = await paramkit(
    ["get", "--plugin=odd.ts", "a.odd", "x"],
    { cwd: dir.path, env: { PARAMKIT_DEBUG: "1" } },
  );
  assert.equal(code, 1);
  assert.match(stderr, /a\.odd: Cannot read the file as odd[^]*odd\.ts:1:/);
});
