import assert from "node:assert/strict";
import { tempDir } from "../support/mod.ts";
import { pathToFileURL } from "node:url";
import { runMod, ScriptError } from "../../lib/run/mod.ts";
import {
  encode,
  hash40,
  hashLabel,
  Param,
  ParamDB,
  ValidationError,
} from "../../mod.ts";
import { workshop } from "../sandbox/support.ts";
import { execute, PROJECT } from "../support/mod.ts";

const EDIT = `const [from, to] = Deno.args;
  const root = await load(from);
  root.get("jumps").value = 3;
  await save(root, to);`;

function editing(dir, code = EDIT, [from, to] = ["in/a.json", "out/a.json"]) {
  dir.script(code);
  const options = {
    read: [dir.at("in")],
    write: [dir.at("out")],
    args: [dir.at(from), dir.at(to)],
  };
  return (more = {}) => runMod(dir.at("mod/main.ts"), { ...options, ...more });
}

Deno.test("runMod returns what would change, and then what did", async () => {
  using dir = workshop();
  const run = editing(dir);
  const changes = [{ kind: "changed", path: "jumps", before: 2, after: 3 }];
  const dry = await run({ dryRun: true });
  assert.deepEqual(dry.files[0].changes, changes);
  assert.equal(dry.files[0].size, 15);
  assert.ok(dry.dryRun && !dir.has("out"));
  const real = await run({
    listChanges: true,
    db: dir.at("h.db"),
    message: "hop",
  });
  assert.deepEqual(real.files, dry.files);
  assert.equal(dir.read("out/a.json"), '{ "jumps": 3 }\n');
  const db = await ParamDB.open(dir.at("h.db"));
  assert.equal(
    (await db.loadCommitEntry(real.recorded.after)).message,
    "After hop",
  );
  await db.dispose();
  assert.equal((await run()).files[0].status, "unchanged");
});

Deno.test("runMod needs no other import, prints nothing and lets the program end", async () => {
  using dir = workshop();
  dir.script(
    `console.log("a\\nb"); console.error("c"); await writeFile("out/x.txt", "x");`,
  );
  dir.write("rules.json", "{}");
  dir.write(
    "noisy.ts",
    `console.log("plugin"); export default { name: "noisy" };`,
  );
  dir.write(
    "caller.ts",
    `import { runMod } from "${pathToFileURL(PROJECT + "/lib/run/mod.ts")}";
    const lines = [];
    const { stdout, stderr, warnings } = await runMod("mod/main.ts", {
      write: ["out"], rules: "rules.json", plugins: ["noisy.ts"], onPrint: (line) => lines.push(line),
    });
    console.log(JSON.stringify([stdout, stderr, warnings.length, lines.length]));`,
  );
  const { stdout, stderr } = await execute(Deno.execPath(), [
    "run",
    "-A",
    "caller.ts",
  ], { cwd: dir.path });
  assert.equal(stderr, "");
  assert.deepEqual(JSON.parse(stdout), ["plugin\nplugin\na\nb\n", "c\n", 1, 5]);
});

Deno.test("runs at the same time keep their labels from each other and from the caller", async () => {
  using dir = workshop();
  dir.write(
    "in/a.prc",
    await encode(Param.struct({ jumps: Param.i32(2) }), { format: "prc" }),
  );
  const run = editing(dir, EDIT, ["in/a.prc", "out/a.prc"]);
  const before = hashLabel(hash40("jumps"));
  const found = await Promise.all(["hops", "leaps"].map(async (name) => {
    dir.write(
      `${name}.csv`,
      `0x${hash40("jumps").toString(16).padStart(10, "0")},${name}\n`,
    );
    const { files } = await run({
      dryRun: true,
      labels: dir.at(`${name}.csv`),
    });
    return files[0].changes[0].path;
  }));
  assert.deepEqual(found, ["hops", "leaps"]);
  assert.equal(hashLabel(hash40("jumps")), before);
});

Deno.test("a failure keeps its class and place, and nothing is written", async () => {
  using dir = workshop();
  dir.write("rules.json", '{ "jumps": { "range": { "max": 2 } } }');
  await assert.rejects(
    editing(dir)({ rules: dir.at("rules.json") }),
    (error) =>
      error instanceof ValidationError && error.issues[0].path === "jumps",
  );
  await assert.rejects(
    editing(dir, `${EDIT}\nthrow new Error("no");`)(),
    (error) => error instanceof ScriptError && error.line === 5,
  );
  const plugins = [dir.at("exits.ts")];
  dir.write("exits.ts", "Deno.exit(0);");
  await assert.rejects(editing(dir)({ plugins }), /Cannot exit from a plugin/);
  const run = editing(dir, `${EDIT} console.log("saved"); for (;;);`);
  const aborter = new AbortController();
  await assert.rejects(
    run({ signal: aborter.signal, onPrint: () => aborter.abort() }),
    { name: "AbortError" },
  );
  await assert.rejects(run({ onPrint: () => assert.fail("mine") }), /mine/);
  assert.ok(!dir.has("out"));
});

Deno.test("a mod's folder runs only with consent", async () => {
  using dir = workshop();
  dir.script(`await writeFile(Deno.args[0], "x");`);
  const out = Deno.realPathSync(dir.path) +
    dir.at("out").slice(dir.path.length);
  dir.write(
    "mod/paramkit.json",
    JSON.stringify({ entry: "main.ts", permissions: { write: [out] } }),
  );
  const run = (more) =>
    runMod(dir.at("mod"), { args: [dir.at("out/x")], ...more });
  await assert.rejects(run({}), /without consent: pass the option "consent"/);
  await assert.rejects(run({ consent: () => "yes" }), /without consent/);
  assert.ok(!dir.has("out"));
  await run({
    consent: ({ requested, missing }) =>
      Promise.resolve(requested.write[0] === out && missing.write[0] === out),
  });
  assert.equal(dir.read("out/x"), "x");
});

Deno.test("one item serves for a list", async () => {
  using dir = tempDir();
  const file = dir.write("a.json", "[7]");
  const script = dir.write(
    "mod/m.ts",
    `import { load } from "@paramkit/core";
console.log((await load(Deno.args[0])).get(0).value);`,
  );
  assert.equal(
    (await runMod(script, { read: file, args: file })).stdout,
    "7\n",
  );
});

Deno.test("a slip in the options is named", async () => {
  for (
    const [options, message] of [
      [{ dryrun: true }, /option "dryrun".*dryRun/],
      [{ read: 5 }, /5 as the option "read": expected a list/],
      [{ args: [1] }, /option "args": expected a list, each item text/],
      [{ plugins: [{ name: "x" }] }, /option "plugins"/],
      [{ memoryMb: 1 }, /memoryMb 1: expected a number of at least 32/],
      [{ timeoutSeconds: 0 }, /timeoutSeconds 0: expected a number above 0/],
      [{ maxOutputMb: -1 }, /maxOutputMb -1: expected a number above 0/],
      [{ message: "x" }, /without "db"/],
      [null, /as the options/],
    ]
  ) await assert.rejects(runMod("mod.ts", options), message);
});
