import assert from "node:assert/strict";
import { DatabaseSync } from "node:sqlite";
import { Param, ParamDB } from "../../mod.ts";
import { rounder } from "../../lib/diff/rounding.ts";
import { splitId } from "../../lib/history/names/commit_name.ts";
import { blame } from "../../lib/history/edit/blame.ts";
import { editLatest } from "../../lib/history/edit/latest.ts";
import { restore } from "../../lib/history/edit/restore.ts";
import { commitFiles } from "../../lib/history/files/commit.ts";
import { NO_CLASSES } from "../../lib/history/history.ts";
import { shownName } from "../../lib/history/location.ts";
import { addTag } from "../../lib/history/names/tags.ts";
import { CLI, paramkit, tempDir, textOf, utf8 } from "../support/mod.ts";
import { labContract, until } from "./lab_contract.ts";
import { emptyVersion1, memoryHistory, pending, refused } from "./support.ts";

for (const kind of ["sqlite", "sqlite version 1", "paramdb"]) {
  Deno.test(`a lab can work in ${kind}`, async (t) => {
    using dir = tempDir();
    let count = 0;
    const path = () => dir.at(`${++count}.db`);
    const fresh = () => kind.endsWith("1") ? emptyVersion1(path()) : path();
    await labContract(t, { fresh, store: kind.split(" ")[0] });
  });
}

Deno.test("a store without tags says so, and does the rest", async () => {
  const { history } = memoryHistory();
  for (const x of [1, 2]) {
    await history.append(
      [history.prepare(pending(Param.from({ x })))],
      undefined,
    );
  }
  await refused(addTag(history, "a", 1), "unsupported", /holds no tags/);
  await refused(blame(history, "a"), "unsupported", /holds no tags/);
  await restore(history, "back", -1, "x");
  const [{ id, value }] = await blame(history, undefined);
  assert.deepEqual([id, value.value], [3, 1]);
});

Deno.test("blame agrees with a model while rows come, go and change", async () => {
  const { history } = memoryHistory();
  const rows = Array.from(
    { length: 1500 },
    (_, n) => ({ name: `r${n}`, x: n + 0.5 }),
  );
  const last = new Map(rows.map(({ name }) => [name, 1]));
  for (let id = 1; id <= 30; id++) {
    const at = id * 487 % rows.length;
    if (id % 3 === 0) rows.splice(at, 1);
    else {
      if (id % 3 === 1) rows.splice(at, 0, { name: `new${id}`, x: 0.25 });
      else rows[at].x++;
      last.set(rows[at].name, id);
    }
    await history.append(
      [history.prepare(pending(Param.from({ rows })))],
      undefined,
    );
  }
  assert.deepEqual(
    (await blame(history, undefined, "rows[*].x")).map(({ id }) => id),
    rows.map(({ name }) => last.get(name)),
  );
});

Deno.test("an edit of a folder's commit rewrites only its file", async () => {
  const { history } = memoryHistory();
  const text = '{\n  // kept\n  "x":   1.50, "y": 2\n}\n';
  const texts = async () =>
    (await history.load(undefined, NO_CLASSES))!.files().map((file) =>
      textOf(file.bytes())
    );
  await commitFiles(history, "", [
    ["a.json", utf8(text)],
    ["b.bin", utf8("?")],
    ["c.yml", utf8("a: [")],
  ], { onWarning: assert.fail });
  await editLatest(history, "", (root) => void root.get("a.json").set("y", 3));
  assert.deepEqual(await texts(), [text.replace("2", "3"), "?", "a: ["]);
  await assert.rejects(
    editLatest(history, "", (root) => void root.set("b.bin", "")),
    /no values/,
  );
  await restore(history, "", 1, '["a.json"]');
  assert.deepEqual(await texts(), [text, "?", "a: ["]);
});

Deno.test("an @ in a file's name or a login is no commit", async () => {
  using dir = tempDir();
  await (await ParamDB.open(dir.at("a"))).dispose();
  dir.write("a@b", "");
  const cases = [
    [dir.at("a@b")],
    [dir.at("new@b.db")],
    [dir.at("a@1.json")],
    [dir.at("a@good"), "good"],
    ["postgres://user@host"],
    ["postgres://u:p@ss@host"],
    ["postgres://host/db?user=me@lab"],
    ["postgres://user@host/db@good", "good"],
    ["postgres://user@host/db@2026-03-02T10:00Z", "2026-03-02T10:00Z"],
  ];
  for (const [arg, id] of cases) assert.equal(splitId(arg!).id, id, arg);
  assert.equal(
    shownName("postgres://u:pw@h/db@good"),
    "postgres://u@h/db@good",
  );
});

Deno.test("numbers are rounded, but never to look alike", () => {
  const shown = (...values: unknown[]) => {
    const nodes = values.map(Param.from);
    return nodes.map(rounder(nodes));
  };
  assert.deepEqual(shown(0.000020131296516060336, 1234.5, 123456789), [
    "2.013e-5",
    "1234.5",
    "123456789",
  ]);
  assert.deepEqual(shown(0.3, 0.1 + 0.2, 1 / 3), [
    "0.3",
    "0.30000000000000004",
    "0.3333",
  ]);
  assert.deepEqual(
    shown(
      Param.quantity(5123411111.5, "Hz"),
      Param.quantity(5123422222.5, "Hz"),
    ),
    ["5.12341e9 Hz", "5.12342e9 Hz"],
  );
});

Deno.test("the commands name, restore and blame, and a script reads tags", async () => {
  using dir = tempDir();
  const run = async (line: string) => {
    const env = { TZ: "Asia/Tokyo" };
    const { code, stdout, stderr } = await paramkit(line.split(" "), {
      cwd: dir.path,
      env,
    });
    assert.equal(code, 0, stderr);
    return stdout;
  };
  dir.write("a.json", '{ "x": 1.50, /* one */ "y": 1 }');
  await run("commit h.db a.json -m one --time 2026-03-02T14:00Z");
  const child = new Deno.Command(Deno.execPath(), {
    args: [
      ...CLI,
      ..."commit h.db - -m two --time 2026-03-02T16:00Z".split(" "),
    ],
    cwd: dir.path,
    stdin: "piped",
    stderr: "null",
  }).spawn();
  await new Blob(['{ "x": 2.5, /* two */ "y": 2 }']).stream().pipeTo(
    child.stdin,
  );
  assert.ok((await child.status).success);
  await run("tag h.db@2026-03-02 good");
  await run("restore h.db@good y -m back");
  await run("copy h.db c.db");
  assert.equal(
    await run("checkout c.db -o -"),
    '{ "x": 2.5, /* two */ "y": 1 }',
  );
  assert.equal(
    await run("log c.db --until 2026-03-02"),
    "1  2026-03-02 23:00:00  one  (tag: good)\n",
  );
  assert.equal(
    await run("blame c.db x"),
    "2  2026-03-03 01:00:00  x  2.5  two\n",
  );
  dir.write(
    "s.ts",
    `import { ParamDB } from "@paramkit/core";
    const db = await ParamDB.open("c.db");
    await db.restore("script", "good", "x");
    console.log((await db.load()).get("x").value, (await db.load(-1)).get("x").value);
    console.log(await db.loadRawJson("good"));`,
  );
  assert.match(
    await run("run --allow-read=c.db --allow-write=c.db s.ts"),
    /^1.5 2.5\n{"type":"dict"/,
  );
});

Deno.test({
  name: "copy --follow waits for a busy source, and ends on Ctrl-C",
  ignore: Deno.build.os === "windows",
  async fn() {
    using dir = tempDir();
    await using db = await ParamDB.open(dir.at("a.db"), { store: "paramdb" });
    await db.commit("one", 1);
    using lock = new DatabaseSync(db.path);
    lock.exec("BEGIN EXCLUSIVE");
    await using child = new Deno.Command(Deno.execPath(), {
      args: [...CLI, "copy", "--follow", db.path, dir.at("b.db")],
      stderr: "piped",
    }).spawn();
    let said = "";
    const heard = child.stderr.pipeTo(
      new WritableStream({ write: (bytes) => void (said += textOf(bytes)) }),
    );
    await until(() => /locked.*Trying again/.test(said));
    lock.exec("ROLLBACK");
    await until(() => said.includes("Copied 1 commit"));
    child.kill("SIGINT");
    assert.equal((await child.status).code, 0);
    await heard;
    assert.match(said, /Stopped/);
  },
});
