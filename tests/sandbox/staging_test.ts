import assert from "node:assert/strict";
import { assertRefused, AWAIT_GO, IN_OUT, workshop } from "./support.ts";
import { linkTest, unixTest } from "../support/platform.ts";

const FIVE =
  `for (const n of [1, 2, 3, 4, 5]) await save({ n }, "out/" + n + ".json");`;

Deno.test("a script that does not end well changes none of its five files", async () => {
  using dir = workshop();
  dir.write("out/1.json", "old");
  dir.write("rules.json", '{ "n": { "range": { "max": 4 } } }');
  const endings: [string, string[], RegExp][] = [
    [`throw new Error("no")`, [], /Error: no/],
    [`setTimeout(() => { throw "late"; }, 20)`, [], /threw "late"/],
    [`save({}, "in/a.json")`, [], /--allow-write=in[\\/]a.json/],
    [`Deno.exit(3)`, [], /exited with code 3/],
    [`await new Promise(() => {})`, [], /never resolved[^]*main.ts:1/],
    [``, ["--rules=rules.json"], /out[\\/]5.json.*n 5 > max 4/],
  ];
  for (const [ending, flags, message] of endings) {
    const { code, stderr } = await dir.run(FIVE + ending, [
      ...IN_OUT,
      ...flags,
    ]);
    assert.equal(code, 1, ending);
    assert.match(stderr, message);
    assert.deepEqual([dir.list("out"), dir.read("out/1.json")], [
      ["1.json"],
      "old",
    ]);
  }
  const { stderr } = await dir.run(
    `setTimeout(async () => { ${FIVE} Deno.exit(0); })`,
  );
  assert.match(
    stderr,
    /^changed +out[\\/]1.json.*\n(created .*\n){4}Wrote 5 files/,
  );
  assert.equal(dir.list("out").length, 5);
});

Deno.test("a script sees its own saves, and nobody else does", async () => {
  using dir = workshop();
  const { line, end } = await dir.start(
    `await save({ jumps: 3 }, "out/new/b.json");
     await writeFile("in/sub/c.txt", "é");
     await save({ jumps: 4 }, "in/a.json");
     console.log(JSON.stringify([
       await load("out/new/b.json"), await load("in/a.json"),
       await Deno.readTextFile("in/sub/c.txt"), (await Deno.stat("in/sub/c.txt")).size,
       await listFiles("in"), await listFiles("in", { recursive: true }),
     ]));` + AWAIT_GO,
    ["--allow-read=in", "--allow-write=in,out"],
  );
  const before = [dir.list(), dir.list("in"), dir.read("in/a.json")];
  dir.write("in/go", "");
  assert.equal((await end()).code, 0);
  assert.deepEqual(before, [
    ["in", "mod", "private"],
    ["a.json"],
    '{ "jumps": 2 }\n',
  ]);
  assert.deepEqual(JSON.parse(line), [
    ...[{ jumps: 3 }, { jumps: 4 }, "é", 2],
    ...[["a.json"], ["a.json", "sub/c.txt"]],
  ]);
  assert.equal(dir.read("in/sub/c.txt"), "é");
});

Deno.test("a target that someone else changed during the run is kept", async () => {
  const saveBoth =
    `await save({}, "out/other.json"); await save({}, "out/a.json");`;
  const cases = {
    "after it was read": [`await load("out/a.json");`, saveBoth],
    "after it was saved": [saveBoth, ""],
    "before it was saved unread": ["", saveBoth],
  };
  for (const [name, [first, then]] of Object.entries(cases)) {
    using dir = workshop();
    dir.write("out/a.json", "1");
    const { end } = await dir.start(
      `${first} console.log("ready"); ${AWAIT_GO} ${then}`,
      ["--allow-read=in,out", "--allow-write=out"],
    );
    dir.write("out/a.json", "2");
    dir.write("in/go", "");
    const { code, stderr } = await end();
    assert.equal(code, 1, name);
    assert.match(stderr, /out[\\/]a.json: .*changed it during the run/);
    assert.deepEqual([dir.list("out"), dir.read("out/a.json")], [
      ["a.json"],
      "2",
    ]);
  }
});

linkTest(
  "a link that appears during the run is not written through",
  async () => {
    using dir = workshop();
    const { end } = await dir.start(
      `await save({}, "out/sub/new.json"); console.log("ready"); ${AWAIT_GO}`,
    );
    dir.link("out/sub", "private");
    dir.write("in/go", "");
    assert.equal((await end()).code, 1);
    assert.deepEqual(dir.list("private"), ["key.json"]);
  },
);

Deno.test("a save that could never be put in place fails at once", async () => {
  using dir = workshop();
  dir.write("out/folder/a.txt", "");
  const { first, ...rest } = await dir.attempt({
    first: `writeFile("out/new/file", "")`,
    onFolder: `writeFile("out/folder", "")`,
    onStagedFolder: `writeFile("out/new", "")`,
    underFile: `writeFile("out/folder/a.txt/b", "")`,
    underStagedFile: `writeFile("out/new/file/b", "")`,
  });
  assert.equal(first, "done");
  assertRefused(rest, /is (not )?a folder/);
});

unixTest(
  "a replaced file keeps its mode, and an equal one is not touched",
  async () => {
    using dir = workshop();
    Deno.chmodSync(dir.write("out/a.txt", "old"), 0o640);
    const { ino } = Deno.statSync(dir.write("out/b.txt", "same"));
    const { stderr } = await dir.run(
      `await writeFile("out/a.txt", "new"); await writeFile("out/b.txt", "same");`,
    );
    assert.match(stderr, /unchanged +out[\\/]b.txt.*\nWrote 1 file\./);
    assert.equal(Deno.statSync(dir.at("out/a.txt")).mode! & 0o777, 0o640);
    assert.equal(Deno.statSync(dir.at("out/b.txt")).ino, ino);
    assert.deepEqual(dir.list("out"), ["a.txt", "b.txt"]);
  },
);

/** A trusted plugin that breaks the n-th call of a function, in the host alone. */
function saboteur(name: string, call: number, how: string) {
  return `const real = Deno.${name};
    let calls = 0;
    Deno.${name} = (...args) => { if (++calls === ${call}) ${how}; return real(...args); };
    export default { name: "saboteur" };`;
}

const KILL = `Deno.kill(Deno.pid, "SIGKILL")`;

Deno.test("the next run settles the files of a host that was killed", async (t) => {
  using shared = workshop();
  const env = { PARAMKIT_DIR: shared.at("home") };
  const interrupt = async (plugin: string) => {
    const dir = workshop();
    for (const n of [1, 2, 4]) dir.write(`out/${n}.json`, '"old"');
    dir.write("saboteur.ts", plugin);
    const { code, stderr } = await dir.run(
      `${FIVE} await save([], "out/new/6.json");`,
      [...IN_OUT, "--plugin=saboteur.ts"],
      env,
    );
    const contents = () =>
      Object.fromEntries(
        dir.list("out").map((name) => [
          name,
          name === "new"
            ? dir.list("out/new")
            : JSON.parse(dir.read(`out/${name}`)),
        ]),
      );
    return { ...dir, code, stderr, contents };
  };
  const OLD = { "1.json": "old", "2.json": "old", "4.json": "old" };
  const NEW = {
    ...Object.fromEntries([1, 2, 3, 4, 5].map((n) => [`${n}.json`, { n }])),
    new: ["6.json"],
  };

  await t.step("between two renames, it finishes them", async () => {
    using dir = await interrupt(saboteur("renameSync", 2, KILL));
    assert.deepEqual(JSON.parse(dir.read("out/1.json")), { n: 1 });
    assert.equal(dir.read("out/2.json"), '"old"');
    assert.match(
      (await shared.run("", [], env)).stderr,
      /Finishing an interrupted run/,
    );
    assert.deepEqual(dir.contents(), NEW);
  });
  await t.step("but keeps a file that has changed since", async () => {
    using dir = await interrupt(saboteur("renameSync", 2, KILL));
    dir.write("out/4.json", '"edited"');
    assert.match(
      (await shared.run("", [], env)).stderr,
      /4.json has changed since/,
    );
    assert.deepEqual(dir.contents(), { ...NEW, "4.json": "edited" });
  });
  await t.step("before the first rename, it undoes the rest", async () => {
    using dir = await interrupt(saboteur("linkSync", 3, KILL));
    assert.match(
      (await shared.run("", [], env)).stderr,
      /Undoing an interrupted run/,
    );
    assert.deepEqual(dir.contents(), OLD);
  });
  await t.step("a rename that fails is undone by the same run", async () => {
    using dir = await interrupt(
      saboteur("renameSync", 4, `throw new Error("Busy")`),
    );
    assert.equal(dir.code, 1);
    assert.match(dir.stderr, /out[\\/]4.json: Cannot write the file: busy/);
    assert.deepEqual(dir.contents(), OLD);
  });
  assert.deepEqual(shared.list("home/journals"), []);
});
