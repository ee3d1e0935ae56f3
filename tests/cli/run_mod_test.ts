import assert from "node:assert/strict";
import { CANARY, IN_OUT, workshop } from "../sandbox/support.ts";
import { CLI, execute } from "../support/mod.ts";
import { linkTest } from "../support/platform.ts";

const ASKS = { read: ["in"], write: ["out"] };
const COPY = `await save(await load("in/a.json"), "out/a.json");`;

function modWith(manifest: object, code = COPY) {
  const dir = workshop();
  dir.write(
    "mod/paramkit.json",
    JSON.stringify({ entry: "main.ts", ...manifest }, null, 1),
  );
  dir.script(code);
  return dir;
}

Deno.test("a manifest only asks", async () => {
  using dir = modWith({
    permissions: { ...ASKS, net: ["127.0.0.1:9"], env: ["LEVEL"] },
  });
  const refused = await dir.cli(["run", "--allow-read=.", "mod"]);
  assert.equal(refused.code, 1);
  assert.equal(
    refused.stderr,
    `The mod in mod asks for:\n  read   ${dir.at("in")}\n  write  ${
      dir.at("out")
    }\n` +
      `  net    127.0.0.1:9\n  env    LEVEL\nerror: Cannot run the mod without consent: ` +
      `pass --yes, or --allow-write=out --allow-net=127.0.0.1:9 --allow-env=LEVEL\n`,
  );
  assert.ok(!dir.has("out"));
  const covering = [...IN_OUT, "--allow-net=127.0.0.1", "--allow-env=LEVEL"];
  for (const args of [["--yes", "mod"], [...covering, "mod/paramkit.json"]]) {
    assert.equal((await dir.cli(["run", ...args])).code, 0);
    Deno.removeSync(dir.at("out/a.json"));
  }
});

Deno.test("at a terminal, only a yes is consent", async () => {
  for (
    const [answer, runs] of [["y\n", true], ["\n", false], [
      "yo\n",
      false,
    ]] as const
  ) {
    using dir = modWith({ permissions: ASKS });
    // Deno cannot make a terminal, so a preloaded module says that there is one.
    dir.write(
      "terminal.ts",
      `Deno.stdin.isTerminal = Deno.stderr.isTerminal = () => true;
       Deno.stdin.readSync = (into) =>
         new TextEncoder().encodeInto(${
        JSON.stringify(answer)
      }, into).written;`,
    );
    const { code, stderr } = await execute(
      Deno.execPath(),
      [
        "run",
        "--preload",
        dir.at("terminal.ts"),
        ...CLI.slice(1),
        "run",
        "mod",
      ],
      { cwd: dir.path },
    );
    assert.match(stderr, /write .*out\nAllow this\? \[y\/N\] /);
    assert.deepEqual([code, dir.has("out")], [runs ? 0 : 1, runs]);
  }
});

Deno.test("a mod reads its own folder, and no more than it asked for", async () => {
  using dir = modWith(
    { permissions: ASKS },
    `console.log(await Deno.readTextFile(new URL("data.txt", import.meta.url)));
     await load("private/key.json");`,
  );
  dir.write("mod/data.txt", "own");
  const { stdout, stderr } = await dir.cli(["run", "--yes", "mod"]);
  assert.equal(stdout, "own\n");
  assert.match(stderr, /--allow-read=private[\\/]key.json/);
});

linkTest("a bad manifest is refused at its line, even with --yes", async () => {
  const cases: [object, RegExp][] = [
    [
      { permissions: { run: ["sh"] } },
      /paramkit.json:4:\d+: Cannot grant "run": the sandbox never does/,
    ],
    [{ permissions: { ffi: true } }, /Cannot grant "ffi"/],
    [{ permissions: { read: true } }, /permissions.read: expected a list/],
    [{ permissions: { env: ["DENO_DIR"] } }, /controls Deno itself/],
    [{ permissions: { net: ["a,b"] } }, /expected a host/],
    [{ permissions: { read: ["//server/share"] } }, /Cannot ask for/],
    [{ permission: {} }, /Did you mean.*permissions/],
    [{ entry: undefined }, /expected "entry"/],
    [{ entry: "none.ts" }, /no such file/],
    [{ plugins: ["../private/key.json"] }, /outside the mod's folder/],
    [{ rules: "link.json" }, /outside the mod's folder/],
    [
      { permissions: { write: ["mod/door/new"] } },
      /a link in the mod's folder/,
    ],
  ];
  await Promise.all(cases.map(async ([manifest, message]) => {
    using dir = modWith(manifest, `console.log("ran");`);
    dir.link("mod/link.json", "private/key.json");
    dir.link("mod/door", "private");
    const { code, stdout, stderr } = await dir.cli(["run", "--yes", "mod"]);
    assert.deepEqual([code, stdout], [1, ""]);
    assert.match(stderr, message);
  }));
});

Deno.test("a mod's plugins and rules work, and only inside the sandbox", async () => {
  using dir = modWith(
    { permissions: ASKS, plugins: ["plugin.ts"], rules: "rules.json" },
    `const root = await load("in/a.num");
     root.get("n").value = Number(Deno.args[0]);
     await save(root, "out/a.num");
     Deno.exit(0);`,
  );
  dir.write("in/a.num", "1");
  dir.write(
    "mod/rules.json",
    '{ "n": { "range": { "min": "default", "max": 5 } } }',
  );
  dir.write(
    "mod/plugin.ts",
    `import { Param } from "@paramkit/core/plugin";
     console.log(await Deno.readTextFile("private/key.json").catch((error) => error.name));
     export default { name: "num", codecs: [{
       name: "num",
       extensions: [".num"],
       decode: (_, context) => Param.struct({ n: Number(context.text()) }),
       encode: (root) => String(root.get("n")),
     }] };`,
  );
  const run = (value: string, ...flags: string[]) =>
    dir.cli(["run", "-y", ...flags, "mod", value]);
  assert.match((await run("6")).stderr, /own rules refuse[^]*n 6 > max 5/);
  assert.match((await run("0")).stderr, /n 0 < min 1/);
  assert.match(
    (await run("4", "--rules=mod/rules.json")).stderr,
    /only the mod's own plugin/,
  );
  assert.match((await run("4", "--dry-run")).stdout, /"1" -> "4"/);
  assert.ok(!dir.has("out"));
  const { stdout } = await run("4");
  assert.ok(stdout.startsWith("NotCapable\n") && !stdout.includes(CANARY));
  assert.equal(dir.read("out/a.num"), "4");
  const outside = await dir.cli(["get", "in/a.num", "n"]);
  assert.deepEqual([outside.code, outside.stdout], [1, ""]);
});
