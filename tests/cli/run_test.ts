import assert from "node:assert/strict";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { load } from "../../mod.ts";
import { IN_OUT, workshop } from "../sandbox/support.ts";
import { CLI, execute, PROJECT, textOf } from "../support/mod.ts";

const DATA = join(PROJECT, "scripts/data");
const LABELS = `--labels=${join(DATA, "labels.csv")}`;
const jumps = (count: number) =>
  `const root = await load("in/racers.prc");
   root.at("racer_table[racer_kind=racer_kind_newt].jump_count_max").value = ${count};
   await save(root, "out/racers.prc");`;

function garage() {
  const dir = workshop();
  dir.write("in/racers.prc", Deno.readFileSync(join(DATA, "racers.prc")));
  return dir;
}

Deno.test("a script does the same in the sandbox, with or without hooks, as under deno run", async () => {
  using dir = garage();
  dir.write("in/t.csv", "a,b\r\n1,x\r\n");
  const code = `${jumps(8)}
    const table = await load("in/t.csv");
    table.at("[0].a").value = 2;
    await save(table, "out/t.csv");
    await save(root, "out/racers.xml");
    await Deno.mkdir("out/notes", { recursive: true });
    await writeFile("out/notes/list.txt", (await listFiles("in")).join());
    const missing = await Deno.readFile("in/none").catch((error) => error);
    console.log(root.at("racer_table[0].racer_kind"), Deno.args,
      (await load("out/racers.xml")).equals(root), missing instanceof Deno.errors.NotFound,
      Deno.mainModule === import.meta.url, await new Response(Deno.stdin.readable).text());`;
  const env = { PARAMKIT_LABELS: join(DATA, "labels.csv") };
  const args = ["mod/main.ts", "--yes", "two words"];
  const observe = async (run: Promise<{ stdout: string; stderr: string }>) => {
    const { stdout, stderr } = await run;
    assert.ok(dir.has("out"), stderr);
    const files = ["racers.prc", "racers.xml", "t.csv", "notes/list.txt"]
      .map((name) => dir.bytes(`out/${name}`));
    Deno.removeSync(dir.at("out"), { recursive: true });
    return { stdout, files };
  };
  dir.script(code);
  const plain = await observe(execute(
    Deno.execPath(),
    ["run", "-A", "--config", join(PROJECT, "deno.json"), ...args],
    { cwd: dir.path, env },
  ));
  assert.match(
    plain.stdout,
    /racer_kind_heron.*"--yes", "two words".* true true true/,
  );
  assert.deepEqual(
    await observe(dir.cli(["run", ...IN_OUT, ...args], env)),
    plain,
  );
  dir.script(`if (import.meta.main) { ${code} }`);
  assert.deepEqual(
    await observe(dir.cli(["run", ...IN_OUT, ...args], env)),
    plain,
  );
});

Deno.test("an error shows the script's own file and line", async () => {
  using dir = garage();
  const types = "\ninterface Unused {\n  a: number;\n}\n";
  const bad = await dir.run(types + jumps(2.5), [...IN_OUT, LABELS]);
  assert.equal(bad.code, 1);
  assert.match(
    bad.stderr,
    /^error: mod[\\/]main.ts:6:\d+: .*Cannot set racer_table.*whole numbers\n +6 \| root.at.*\nNothing was written.\n$/,
  );
  dir.write("mod/lib.ts", `${types}export const go = () => null!.length;`);
  assert.match(
    (await dir.run(`import { go } from "./lib.ts";\ngo();`)).stderr,
    /^error: mod[\\/]lib.ts:5:\d+: TypeError.*\n.*\n +called from mod[\\/]main.ts:2:1\n/,
  );
  for (const start of ["", `import "./lib.ts";`]) {
    const { stderr } = await dir.run(`${start}\n\nlet a: = 1;`);
    assert.match(stderr, /^error: mod[\\/]main.ts:3:8: SyntaxError/);
    assert.doesNotMatch(stderr, /lib[\\/]sandbox/);
  }
  assert.match(
    (await dir.run(`import "./none.ts";`)).stderr,
    /Cannot import mod[\\/]none.ts: there is no such file/,
  );
});

Deno.test("Deno's own refusals are reworded for the sandbox", async () => {
  using dir = workshop();
  const said = async (code: string) => (await dir.run(code)).stderr;
  assert.match(
    await said(`await Deno.writeTextFile("out/a", "")`),
    /save or writeFile/,
  );
  assert.match(
    await said(`await Deno.open("in/a.json")`),
    /with load, Deno.readFile/,
  );
  assert.match(
    await said(`new Deno.Command(Deno.execPath()).outputSync()`),
    /never grants/,
  );
});

Deno.test("a wrong command line is refused before anything runs", async () => {
  using dir = workshop();
  dir.script(`console.log("ran")`);
  const cases: [string[], number, RegExp][] = [
    [["none.ts"], 1, /none.ts: Cannot run the script: there is no such file/],
    [["in/a.json"], 2, /expected a .ts or .js script/],
    [["in"], 1, /needs a paramkit.json/],
    [["--allow-run=ls", "mod/main.ts"], 2, /unknown option/],
    [["--allow-read", "--allow-write", "mod/main.ts"], 2, /--allow-read alone/],
    [["--allow-read=", "mod/main.ts"], 2, /expected a file or a folder/],
    [["--allow-net=http://a/b", "mod/main.ts"], 2, /expected a host/],
    [["--rules=none.json", "mod/main.ts"], 1, /none.json/],
  ];
  for (const [args, status, message] of cases) {
    const { code, stdout, stderr } = await dir.cli(["run", ...args]);
    assert.deepEqual([code, stdout], [status, ""], stderr);
    assert.match(stderr, message);
  }
});

Deno.test("--rules holds whichever way a script writes the file", async () => {
  using dir = garage();
  dir.write(
    "rules.json",
    '{ "racer_table[*].jump_count_max": { "range": { "max": 10 } } }',
  );
  const flags = [...IN_OUT, "--rules=rules.json", LABELS];
  const raw = jumps(11).replace(
    `save(root, "out/racers.prc")`,
    `writeFile("out/racers.bin", await (await import("@paramkit/core")).encode(root))`,
  );
  for (
    const code of [
      jumps(11),
      raw,
      `${jumps(9)} await writeFile("out/b.prc", "junk");`,
    ]
  ) {
    const { code: status, stderr } = await dir.run(code, flags);
    assert.equal(status, 1);
    assert.match(stderr, /out[\\/]racers.(prc|bin).*11 > max 10|out[\\/]b.prc/);
    assert.ok(!dir.has("out"));
  }
  const good = await dir.run(
    `${jumps(10)} await writeFile("out/notes.txt", "hi");`,
    flags,
  );
  assert.match(
    good.stderr,
    /warning: out[\\/]notes.txt: The rules were not applied/,
  );
  assert.equal(
    (await load(dir.at("out/racers.prc"))).at("racer_table[2].jump_count_max")
      .value,
    10,
  );
});

Deno.test("--dry-run prints the diff of all that would be written", async () => {
  using dir = garage();
  dir.write("out/notes.txt", "one\ntwo\n");
  const code = `${jumps(8)} console.log("hello");
    await writeFile("out/notes.txt", "one\\n2\\n");
    await save({ fresh: true }, "out/new.json");
    await writeFile("out/icon.bin", new Uint8Array([0, 255]));`;
  const flags = [...IN_OUT, "--dry-run", LABELS];
  const { stdout, stderr } = await dir.run(code, flags);
  assert.match(
    stdout,
    /racers.prc .*compared with in[\\/]racers.prc\n.*racer_kind_newt\].jump_count_max +2 -> 8\n/,
  );
  assert.match(stdout, /changed +out[\\/]notes.txt.*\n.*"two" -> "2"\n/);
  assert.match(stdout, /created +out[\\/]new.json.*\n +added +fresh +.*true/);
  assert.match(stdout, /icon.bin \(2 bytes\)\n.*neither/);
  assert.match(stderr, /dry run. It would write 4 files/);
  const asJson = await dir.run(code, [...flags, "--json"]);
  const [first] = JSON.parse(asJson.stdout).files;
  assert.deepEqual(
    [first.file, first.status, first.changes[0].before, first.changes[0].after],
    [join("out", "racers.prc"), "created", 2, 8],
  );
  assert.match(asJson.stderr, /hello/);
  assert.deepEqual([dir.list("out"), dir.read("out/notes.txt")], [
    ["notes.txt"],
    "one\ntwo\n",
  ]);
});

Deno.test("a script may import paramkit by its URL, and print in any way", async () => {
  using dir = workshop();
  const { stdout, stderr } = await dir.run(
    `import * as same from "${pathToFileURL(join(PROJECT, "mod.ts"))}";
     import { stdout } from "node:process";
     for (let n = 0; n < 3; n++) {
       stdout.write("é".repeat(50_000));
       await writeFile("out/big.bin", new Uint8Array(3e6).fill(n));
     }
     stdout.write(String(same.load === load));`,
  );
  assert.ok(stdout === "é".repeat(150_000) + "true\n", stderr);
  assert.deepEqual(dir.bytes("out/big.bin"), new Uint8Array(3e6).fill(2));
});

Deno.test("files are still written when nobody reads the output", async () => {
  using dir = workshop();
  dir.script(
    `for (let n = 0; n < 9999; n++) console.log(n); await save({}, "out/a.json");`,
  );
  const child = new Deno.Command(Deno.execPath(), {
    args: [...CLI, "run", ...IN_OUT, "mod/main.ts"],
    cwd: dir.path,
    stdout: "piped",
    stderr: "piped",
  }).spawn();
  await child.stdout.cancel();
  const said = textOf(await new Response(child.stderr).bytes());
  assert.equal((await child.status).code, 0, said);
  assert.ok(dir.has("out/a.json"));
});

Deno.test("a flag of run after the script is the script's, with a warning", async () => {
  using dir = workshop();
  dir.script(`console.log(Deno.args.join());`);
  const { stdout, stderr } = await dir.cli(["run", "mod/main.ts", "--dry-run"]);
  assert.equal(stdout, "--dry-run\n");
  assert.match(stderr, /^warning: --dry-run goes to the script.*no dry run/);
});

Deno.test("a mod that was saved on Windows runs", async () => {
  using dir = workshop();
  const utf16 = (text: string) => Buffer.from(`\ufeff${text}`, "utf16le");
  dir.write("mod/paramkit.json", '\ufeff{\r\n  "entry": "main.ts"\r\n}\r\n');
  dir.write(
    "mod/name.ts",
    '\ufeff#!/usr/bin/env deno\r\nexport default "é";\r\n',
  );
  dir.write(
    "mod/main.ts",
    utf16('import name from "./name.ts";\r\nconsole.log(name);'),
  );
  for (const target of ["mod", "mod/main.ts"]) {
    const { stdout, stderr } = await dir.cli(["run", target]);
    assert.equal(stdout, "é\n", stderr);
  }
});

Deno.test("a new file is compared with the one whose path is most like its own", async () => {
  using dir = workshop();
  dir.write("in/heron/vl.json", "1");
  dir.write("in/newt/vl.json", "2");
  const { stdout } = await dir.run(
    `for (const name of await listFiles("in", { recursive: true })) {
       await save(await load("in/" + name), "out/" + name);
     }`,
    [...IN_OUT, "--dry-run", "--json"],
  );
  assert.deepEqual(
    JSON.parse(stdout).files.map((file: { comparedWith: string }) =>
      file.comparedWith
    ),
    ["in/a.json", "in/heron/vl.json", "in/newt/vl.json"],
  );
});
