import assert from "node:assert/strict";
import { allCommands } from "../../lib/cli/commands.ts";
import { CLI, textOf, utf8 } from "../support/mod.ts";
import { racerFolder, RACERS } from "./racers.ts";
import { linkTest, unixTest } from "../support/platform.ts";

/** A format of JSON text that warns whenever it is read or written. */
const NOISY = `import { Param } from "@paramkit/core";
export default { name: "noisy", codecs: [{
  name: "noisy", extensions: [".noisy"],
  decode: (_, c) => (c.warn("Read", { line: 2 }), Param.from(JSON.parse(c.text()))),
  encode: (root, c) => (c.warn("Written"), JSON.stringify(root)),
}] };`;

function start(dir, line, stdin: "piped" | "null" = "null") {
  return new Deno.Command(Deno.execPath(), {
    args: [...CLI, ...line.split(" ")],
    cwd: dir.path,
    env: { NO_COLOR: "1", PARAMKIT_LABELS: "" },
    ...{ stdin, stdout: "piped", stderr: "piped" } as const,
  }).spawn();
}

async function piped(dir, line, input: Uint8Array | string) {
  const child = start(dir, line, "piped");
  const writer = child.stdin.getWriter();
  await writer.write(typeof input === "string" ? utf8(input) : input);
  await writer.close();
  const { code, stdout, stderr } = await child.output();
  return { code, bytes: stdout, out: textOf(stdout), err: textOf(stderr) };
}

Deno.test("every command but those that only read has --strict", async () => {
  const without = (await allCommands())
    .filter(([, { flags }]) => flags.every(({ spec }) => spec !== "--strict"));
  assert.deepEqual(without.map(([name]) => name), [
    "show",
    "get",
    "find",
    "blame",
    "hash",
    "completions",
  ]);
});

Deno.test("with --strict a warning means that nothing is written", async () => {
  using dir = racerFolder();
  dir.write("p.ts", NOISY);
  dir.write("a.noisy", '{"a": 1}');
  dir.write("in/a.json", '{"a": 1}');
  dir.write("in/z.noisy", '{"a": 2}');
  dir.write(
    "m.ts",
    `import { load, save } from "@paramkit/core";
    await save({ a: 1 }, "new.json"); await load("a.noisy");`,
  );
  await dir.run("commit h.db in/a.json -m one --strict");
  const before = dir.list();
  for (
    const line of [
      "set in/a.json a 2 -o new.noisy",
      "convert in out --to param-json",
      "diff a.noisy in/a.json -o new.patch.json --html new.html",
      "merge in/a.json in/a.json in/z.noisy -o new.json --json",
      "commit new.db a.noisy -m one",
      "checkout h.db -o new.noisy",
      "copy h.db new.db --store paramdb",
      "run --allow-read=. --allow-write=. m.ts",
    ]
  ) {
    const done = await dir.run(line.replace(" ", " --strict --plugin p.ts "));
    assert.match(
      done.stderr,
      /^warning: [^]*^error: Nothing was written/m,
      line,
    );
    assert.doesNotMatch(done.stderr, /^(Set|Converted|Checked|Wrote|Co\w+ed)/m);
    assert.deepEqual(
      [done.code, done.stdout, dir.list()],
      [1, "", before],
      line,
    );
  }
  Deno.removeSync(dir.at("in/z.noisy"));
  assert.equal(
    (await dir.run("convert in out --to param-json --strict")).code,
    0,
  );
  assert.deepEqual(dir.list("out"), ["a.param.json"]);
});

Deno.test("validate counts a format's warning, with its place", async () => {
  using dir = racerFolder();
  dir.write("p.ts", NOISY);
  dir.write("a.noisy", "{}");
  const { code, stdout } = await dir.run(
    "validate racers.prc a.noisy --plugin p.ts --json --strict",
  );
  assert.equal(code, 1);
  assert.deepEqual(JSON.parse(stdout).warnings, [
    { file: "a.noisy", line: 2, level: "warn", message: "Read" },
  ]);
});

linkTest(
  "no supporting file, and none of another format, is replaced",
  async () => {
    using dir = racerFolder();
    dir.write("a.json", '{"a": 1}');
    dir.write("b.json", '{"b": 1}');
    dir.write("rules.json", "{}");
    dir.write("t.csv", "a,b\n1,2\n");
    dir.write("u.tsv", "c\td\n1\t2\n");
    dir.write(
      "m.ts",
      `import { writeFile } from "@paramkit/core";
    await writeFile(Deno.args[0], "gone");`,
    );
    Deno.symlinkSync("racers.prc", dir.at("link.txt"));
    Deno.linkSync(dir.at("rules.json"), dir.at("hard.json"));
    for (
      const [line, kept, message] of [
        [
          "set a.json a 2 --rules rules.json -o ./hard.json",
          "hard.json",
          /the rule file/,
        ],
        ["convert t.csv ParamLabels.csv", "ParamLabels.csv", /the label file/],
        [
          "convert a.json racers.prc --to json",
          "racers.prc",
          /json over a file that holds prc/,
        ],
        [
          "convert t.csv u.tsv --to csv",
          "u.tsv",
          /csv over a file that holds tsv/,
        ],
        ["diff a.json b.json -o new.json --html t.csv", "t.csv", /html over/],
        ["diff -o b.json a.json rules.json", "b.json", /holds parameters/],
        ["convert a.json link.txt --to json", "racers.prc", /holds prc/],
        [
          "convert a.json hard.json --like rules.json",
          "hard.json",
          /--like names/,
        ],
        ["convert a.json b.json", "b.json", /other parameters/],
        ["run --allow-write=. m.ts m.ts", "m.ts", /it is the script/],
        [
          "run --allow-write=. m.ts ParamLabels.csv",
          "ParamLabels.csv",
          /the label file/,
        ],
      ] as const
    ) {
      const before = [dir.bytes(kept), dir.list()];
      const { code, stderr } = await dir.run(line);
      assert.match(stderr, message, line);
      assert.notEqual(code, 0);
      assert.deepEqual([dir.bytes(kept), dir.list()], before, line);
    }
    const script = await dir.run("run --allow-write=. m.ts racers.prc");
    assert.match(script.stderr, /^warning: racers.prc: Saving .* holds prc/);
    dir.write("c.json", '{"a": 5}');
    const inPlace = await dir.run(
      "convert a.json c.json --like c.json --strict",
    );
    assert.deepEqual([inPlace.code, dir.read("c.json")], [0, '{"a": 1}']);
  },
);

Deno.test("a dash is standard input and output", async () => {
  using dir = racerFolder();
  dir.write("a.json", '{"a": 1.0, "t": [{"x": 1}]}');
  const set = await piped(dir, "set - a -1e3", '{"a": 2} // kept');
  assert.match(set.out, /^\{"a": -1000\} \/\/ kept$/);
  assert.match(set.err, /^Set 1 value/);
  assert.deepEqual((await piped(dir, "convert - -", RACERS)).bytes, RACERS);
  const from = await piped(
    dir,
    "set a.json t --from - --format csv -o -",
    "x\n7\n",
  );
  assert.equal(from.out, '{"a": 1.0, "t": [{"x": 7}]}');
  await piped(dir, "commit h.db - -m one", RACERS);
  assert.deepEqual(
    (await start(dir, "checkout h.db -o -").output()).stdout,
    RACERS,
  );
  assert.match((await piped(dir, "diff - -", "{}")).err, /input twice/);
  assert.match(
    (await piped(dir, "get - a", "a,b")).err,
    /Cannot tell the format/,
  );
  // The joined -o is left to commander.
  assert.match(
    (await dir.run("set a.json a -Infinity -o-")).stdout,
    /"a": -Infinity/,
  );
  assert.ok(!dir.list().includes("-"));
});

/** Makes each timer due before the event loop next looks, as a busy machine does. */
const BUSY = `const set = setTimeout;
globalThis.setTimeout = (...args) => [set(...args), pause(20)][0];`;

for (const [when, setUp] of [["", ""], [", on a busy machine", BUSY]]) {
  unixTest(
    `a signal during a write leaves no temporary file, and ends the command${when}`,
    async () => {
      using dir = racerFolder();
      dir.write("d/a.json", '{"a": 1}');
      dir.write(
        "p.ts",
        `const rename = Deno.renameSync;
      const pause = (ms) => Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, ms);
      Deno.renameSync = (from, to) => {
        Deno.kill(Deno.pid, "SIGTERM");
        pause(300);
        rename(from, to);
        ${setUp}
      };
      export default { name: "interrupt" };`,
      );
      const { signal } = await start(dir, "set d/a.json a 2 --plugin p.ts")
        .output();
      assert.deepEqual([signal, dir.list("d")], ["SIGTERM", ["a.json"]]);
    },
  );
}
