// What the history commands say of a lab's everyday slips.
import assert from "node:assert/strict";
import { ParamDB } from "../../mod.ts";
import { paramkit, tempDir } from "../support/mod.ts";
import { IS_WINDOWS } from "../support/platform.ts";

/** A folder in which lab.db has one commit, of device.json. */
async function lab() {
  const dir = tempDir();
  /** Runs a command line, and checks its exit code and its messages. */
  async function run(line: string, said: RegExp, code = 0) {
    const env = { TZ: "America/Los_Angeles" };
    const result = await paramkit(line.split(" "), { cwd: dir.path, env });
    assert.equal(result.code, code, `${line}\n${result.stderr}`);
    assert.match(result.stderr, said, line);
  }
  const save = (a: number, b: number) =>
    dir.write("device.json", `{"a": ${a}, "b": ${b}}`);
  save(100, 1);
  await run("commit lab.db device.json -m first", /^Committed as lab.db@1\n$/);
  return { ...dir, run, save };
}

Deno.test("commit and checkout warn before edits are lost, and --strict stops them", async () => {
  using dir = await lab();
  const { run, save } = dir;
  await run("set lab.db a 101 -m Bob", /lab.db@2/);
  save(100, 2);
  await run(
    "commit lab.db device.json -m Alice --strict",
    /undoes the change to a \(commit 2\)\. If that is meant, commit it without --strict/,
    1,
  );
  await run(
    "checkout lab.db -o device.json --strict",
    /device.json: .* in no commit of lab.db/,
    1,
  );
  assert.equal(dir.read("device.json"), '{"a": 100, "b": 2}');
  await run(
    "commit lab.db device.json -m Alice --expect 2",
    /^Committed as lab.db@3\n$/,
  );
  await run("checkout lab.db@2 -o device.json", /^Checked out [^\n]*\n$/);
  await run("restore lab.db@1 a -m same", /^Nothing changed/);
  await run("restore lab.db@3 -m same", /^Nothing changed/);
});

Deno.test("commit and restore hold to rules", async () => {
  using dir = await lab();
  const { run, save } = dir;
  dir.write("r.json", '{"a": {"change": {"max": "10%"}}}');
  save(150, 1);
  await run(
    "commit lab.db device.json -m x --rules r.json",
    /device.json:1:7: a 150 is a change of more than 10% from 100/,
    1,
  );
  await run(
    "commit new.db device.json -m x --rules r.json",
    /^Committed as new.db@1\n$/,
  );
  await run("commit lab.db device.json -m x", /^Committed as lab.db@2\n$/);
  for (const what of ["lab.db@1", "lab.db@1 a"]) {
    await run(
      `restore ${what} -m x --rules r.json`,
      /a 100 is a change .* from 150/,
      1,
    );
  }
  await run(
    "commit lab.db device.json -m x --rules r.json",
    /^Nothing has changed since commit 2\nCommitted as lab.db@3\n$/,
  );
});

Deno.test("a wrong or unreadable commit is warned of, and errors name it", async () => {
  using dir = await lab();
  const { run } = dir;
  await run("get lab.db c", /^error: lab.db@1\/device.json: Cannot find c/, 1);
  dir.write("other.json", '{"x": 1}');
  await run(
    "commit lab.db other.json -m x",
    /other.json holds other parameters than commit 1/,
  );
  await run("commit lab.db lab.db@1 -m undo", /^Committed as lab.db@3\n$/);
  dir.write("device.json", "");
  await run("commit lab.db device.json -m x", /no values/);
  await run(
    "set lab.db a 1 -m x",
    /^error: lab.db@4: .* no values\. Restore/,
    1,
  );
  await run(
    "checkout lab.db -o out.json",
    /^warning: lab.db@4\/device.json:1:1: Cannot read/,
  );
});

Deno.test("a doubtful --time is warned of, and is still UTC", async () => {
  using dir = await lab();
  const commit = "commit lab.db device.json -m x --time";
  await dir.run(
    `${commit} 2020-03-05`,
    IS_WINDOWS
      ? /earlier than commit 1/
      : /2020-03-04 16:00:00.*2020-03-05T00:00:00-08:00\n.*earlier than commit 1/,
  );
  await dir.run(`${commit} 2020-03-06T00:00-08:00`, /^Nothing has changed/);
  await dir.run(`${commit} 2999-01-01T00:00Z`, /^warning: .* is in the future/);
  await using db = await ParamDB.open(dir.at("lab.db"));
  assert.equal(
    `${(await db.loadCommitEntry(2)).timestamp}`,
    "2020-03-05T00:00:00Z",
  );
});

Deno.test("a misspelt or misplaced name gets a hint", async () => {
  using dir = await lab();
  const { run } = dir;
  await run(
    "log lba.db@good",
    /no such file or folder\. Did you mean lab.db\?/,
    1,
  );
  dir.write("wide.json", JSON.stringify(Array(30).fill(100)));
  await run("commit wide.db wide.json -m x", /^Committed/);
  await run("log py.db", /no such file or folder\n$/, 1);
  await run("log wide.db [*]", /^The first table has all matches/);
  await run("tag good lab.db@1", /put lab.db@1 before good/, 1);
  await run(
    "commit lba.db device.json -m x",
    /^Created lba.db, a new history beside lab.db/,
  );
  await run(
    "log lab.db a --html plot.png",
    /plot.png: --html writes a web page/,
  );
});
