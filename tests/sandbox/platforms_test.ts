// Other systems and disks, played by plugins that replace Deno's own calls.
import assert from "node:assert/strict";
import { readdirSync } from "node:fs";
import { IN_OUT, workshop } from "./support.ts";

const WRAP = `const wrap = (name, by) => {
  const real = Deno[name];
  Deno[name] = (...args) => by(real, ...args);
};`;

/** A rename gives a file a new id, and there are no hard links. */
const FAT = `let renames = 0;
wrap("linkSync", () => { throw new Error("Not supported"); });
wrap("renameSync", (real, from, to) => {
  globalThis.beforeRename?.(++renames);
  Deno.copyFileSync(from, from + "2");
  real(from + "2", to);
  Deno.removeSync(from);
});`;

/** Below `out`, the disk keeps each name as `change` gives it. */
const disk = (change: string) =>
  `const kept = (path) => typeof path !== "string" ? path :
    path.replace(/(?<=(^|[\\\\/])out[\\\\/]).*/, ${change});
  for (const name of ["statSync", "lstatSync", "openSync", "mkdirSync", "readDirSync", "readFileSync", "removeSync", "chmodSync"]) {
    wrap(name, (real, path, ...rest) => real(kept(path), ...rest));
  }
  wrap("renameSync", (real, from, to) => real(kept(from), kept(to)));`;
const FOLDING = disk("(name) => name.normalize().toLowerCase()");

const WINDOWS =
  `Object.defineProperty(Deno, "build", { value: { ...Deno.build, os: "windows" } });
Deno.addSignalListener = Deno.removeSignalListener = () => {};`;

/** Windows, where the first calls of a function fail with a system error. */
const failing = (name: string, times: number, number: number) =>
  `${WINDOWS} let calls = 0;
  wrap("${name}", (real, ...args) => {
    if (++calls > ${times}) return real(...args);
    throw new Deno.errors.PermissionDenied("Access is denied. (os error ${number})");
  });`;

/** Windows, whose tasklist prints what `bytes` gives. */
const tasklist = (bytes: string) =>
  `${WINDOWS} const Real = Deno.Command;
  Deno.Command = function (program, options) {
    return /tasklist/.test(program) ? { output: async () => ({ stdout: ${bytes} }) } : new Real(program, options);
  };`;

function on(platform: string) {
  const dir = workshop();
  // A trusted plugin is loaded in the guest too, which is left as it is.
  dir.write(
    "platform.ts",
    `${WRAP} if (Deno.permissions.querySync({ name: "run" }).state === "granted") { ${platform} }
    export default { name: "platform" };`,
  );
  const env = { PARAMKIT_DIR: dir.at("home") };
  return {
    ...dir,
    plain: (line: string) => dir.cli(line.split(" "), env),
    cli: (line: string) =>
      dir.cli([...line.split(" "), "--plugin=platform.ts"], env),
    run: (code: string, more = {}) =>
      dir.run(code, [...IN_OUT, "--plugin=platform.ts"], { ...env, ...more }),
    texts: () => dir.list("out").map((name) => dir.read(`out/${name}`)),
  };
}

const writes = (...names: string[]) =>
  names.map((name) => `await writeFile("out/${name}", "new ${name}");`).join(
    "",
  );

function onFat(beforeRename: string) {
  const dir = on(
    `${FAT} globalThis.beforeRename = (n) => { ${beforeRename} };`,
  );
  for (const name of "acd") dir.write(`out/${name}`, `old ${name}`);
  return dir;
}

Deno.test("on FAT, a run that fails puts the old files back", async () => {
  using dir = onFat(`if (n === 3) throw new Error("Busy");`);
  assert.match((await dir.run(writes(..."abc"))).stderr, /c: Cannot write/);
  assert.deepEqual(dir.texts(), ["old a", "old c", "old d"]);
});

Deno.test("a backup that is not restored is kept, and named", async () => {
  using dir = onFat(
    `if (n === 2) { Deno.writeTextFileSync("out/a", "edited"); throw new Error("Busy"); }`,
  );
  const { stderr } = await dir.run(writes(..."ac"));
  assert.deepEqual(dir.texts(), ["old a", "edited", "old c", "old d"]);
  assert.equal(dir.read(/old content is in (.*)/.exec(stderr)![1]), "old a");
});

Deno.test("a file that cannot be put back holds up no other, and waits for the next run", async () => {
  using dir = onFat(`if (n === 3 || n === 4) throw new Error("Busy");`);
  assert.match((await dir.run(writes(..."acd"))).stderr, /next run will try/);
  assert.deepEqual(dir.texts(), ["old a", "new a", "old c", "old d"]);
  dir.script("");
  await dir.plain("run mod/main.ts");
  assert.deepEqual(dir.texts(), ["old a", "old c", "old d"]);
});

Deno.test("a journal of version 0.1.0 is undone, though the ids have changed", async () => {
  using dir = on("");
  const target = dir.write("out/a", "newer");
  const backup = dir.write("out/.backup", "old");
  const stamp = (path) =>
    `1:${Deno.statSync(path).size}:${+Deno.statSync(path).mtime}`;
  const moves = [{
    target,
    backup,
    temp: dir.at("out/.temp"),
    old: stamp(backup),
    fresh: stamp(target),
  }];
  dir.write(
    "home/journals/1.jsonl",
    JSON.stringify({ direction: "back", moves, folders: [] }) + "\n",
  );
  await dir.run("");
  assert.deepEqual(dir.texts(), ["old"]);
});

Deno.test("a rename waits for a file that is held for a moment", async () => {
  using dir = on(failing("renameSync", 3, 32));
  assert.equal((await dir.cli("set in/a.json jumps 3")).code, 0);
  assert.equal(dir.read("in/a.json"), '{ "jumps": 3 }\n');
  assert.equal((await dir.run(writes("a"))).code, 0);
  assert.deepEqual(dir.texts(), ["new a"]);
});

Deno.test("a file that stays held is said to be open in another program", async () => {
  using dir = on(failing("renameSync", Infinity, 5));
  const { stderr } = await dir.cli("set in/a.json jumps 3");
  assert.match(stderr, /a\.json: .*another program has the file open/);
  assert.deepEqual([dir.list("in"), dir.read("in/a.json")], [
    ["a.json"],
    '{ "jumps": 2 }\n',
  ]);
});

Deno.test("a script may not save two names that the disk takes for one", async () => {
  using dir = on(FOLDING);
  Deno.mkdirSync(dir.at("out"));
  assert.match((await dir.run(writes("Q", "q"))).stderr, /only in case/);
  const { stderr } = await dir.run(writes("\u00e9", "e\u0301"));
  assert.match(stderr, /only in Unicode form/);
  assert.deepEqual(dir.list("out"), []);
});

if (Deno.build.os === "linux") {
  Deno.test("Q.json beside q.json is refused only where they are one file", async () => {
    using dir = on(FOLDING);
    dir.write("two/Q.json", "[1]");
    dir.write("two/q.json", "[2]");
    Deno.mkdirSync(dir.at("out"));
    await dir.plain("commit h.db two -m Both");
    const { code, stderr } = await dir.cli("checkout h.db -o out");
    assert.deepEqual([code, dir.list("out")], [1, []]);
    assert.match(stderr, /q\.json: .*Q\.json is written too/);
    const converted = await dir.cli("convert two out --to json");
    assert.match(converted.stderr, /only in case/);
    assert.deepEqual([converted.code, dir.texts().length], [1, 1]);

    await dir.plain("checkout h.db -o ext4");
    dir.script(
      `for (const name of ["A", "a", "nul:."]) await writeFile("ext4/" + name, "");`,
    );
    await dir.plain("run --allow-write=ext4 mod/main.ts");
    assert.deepEqual(dir.list("ext4"), ["A", "Q.json", "a", "nul:.", "q.json"]);
  });

  Deno.test("a name that a card would alter is refused on any system", async () => {
    using dir = on(disk(`(name) => name.replace(/\\.+$/, "")`));
    Deno.mkdirSync(dir.at("out"));
    const { stderr } = await dir.run(writes("a", "a."));
    assert.match(stderr, /the disk forbids a name that ends in a dot/);
    assert.deepEqual(dir.list("out"), []);
  });
}

Deno.test("names that Windows forbids are refused there", async () => {
  using dir = on(WINDOWS);
  for (const name of ["aux.json", "a:b.json", "up./a.json"]) {
    const { stderr } = await dir.cli(`convert in/a.json out/${name}`);
    assert.match(stderr, /Windows forbids/, name);
  }
  assert.ok(!dir.has("out"));
});

Deno.test("a temporary home that is held does not fail a good run", async () => {
  using dir = on(`${WINDOWS} let isHeld = true;
    wrap("removeSync", (real, path, options) => {
      if (!options?.recursive || !isHeld) return real(path, options);
      isHeld = false;
      throw new Deno.errors.PermissionDenied("Access is denied. (os error 5)");
    });`);
  const temp = dir.at("temp");
  Deno.mkdirSync(temp);
  const { code, stderr } = await dir.run(writes("a"), {
    PARAMKIT_DIR: dir.at("in/a.json/home"),
    ...{ TMPDIR: temp, TMP: temp },
  });
  assert.equal(code, 0, stderr);
  assert.deepEqual([dir.texts(), readdirSync(temp)], [["new a"], []]);
});

const WAIT = "await new Promise((resolve) => setTimeout(resolve, 900));";

Deno.test("a report of memory in UTF-16 is understood", async () => {
  using dir = on(
    tasklist(
      `Buffer.from('"deno.exe","1","Console","1","99,000,000 K"\\r\\n', "utf16le")`,
    ),
  );
  assert.match((await dir.run(WAIT)).stderr, /passed the memory limit/);
});

Deno.test("if memory cannot be measured, the limit is said to be off, once", async () => {
  using dir = on(tasklist("new Uint8Array()"));
  const { code, stderr } = await dir.run(WAIT);
  assert.deepEqual([code, stderr.match(/memory limit is off/g)?.length], [
    0,
    1,
  ]);
});
