import assert from "node:assert/strict";
import { z } from "zod";
import {
  Param,
  ParamDataclass,
  ParamDB,
  ParamDict,
  ParamList,
  Quantity,
} from "../../mod.ts";
import { editLatest } from "../../lib/history/edit/latest.ts";
import { openStore } from "../../lib/history/open.ts";
import { paramkit, tempDir } from "../support/mod.ts";
import { python } from "../support/python.ts";

const peer = (...args: string[]) => python("tests/peers/paramdb_peer.py", args);

class Qubit extends ParamDataclass({
  name: z.string(),
  frequency: z.instanceof(Quantity),
  shots: z.int(),
  gain: z.number(),
}) {}

class Lab extends ParamDataclass({
  qubits: ParamList<Qubit>,
  settings: ParamDict,
  plain: z.record(z.string(), z.unknown()),
}) {}

Deno.test("Python sees one value changed, with its chain of times", async () => {
  using dir = tempDir();
  const file = dir.at("lab.db");
  await peer("write", file);
  await using db = await ParamDB.open<Lab>(file, { classes: [Lab, Qubit] });
  const lab = await db.load();
  lab.qubits.get(1).gain = 2;
  const entry = await db.commit("From paramkit é", lab);
  await peer("write", file);
  assert.equal(await db.numCommits, 3);
  const commits = JSON.parse(await peer("read", file));
  const [before, after] = commits;
  assert.deepEqual(Object.keys(after.facts), Object.keys(before.facts));
  assert.deepEqual(
    Object.keys(after.facts).filter((key) =>
      after.facts[key] !== before.facts[key]
    ),
    [
      " time",
      "/qubits time",
      "/qubits/1 time",
      "/qubits/1/gain",
      "/qubits/1/gain time",
    ],
  );
  assert.equal(after.facts["/qubits/1/gain"], "2.0");
  assert.equal(after.message, entry.message);
  assert.equal(
    after.time,
    Number(entry.timestamp.epochNanoseconds / 1000n) / 1e6,
  );

  await paramkit(["copy", file, dir.at("own.db")]);
  await paramkit([
    "copy",
    dir.at("own.db"),
    dir.at("back.db"),
    "--store",
    "paramdb",
  ]);
  assert.deepEqual(JSON.parse(await peer("read", dir.at("back.db"))), commits);
});

Deno.test("plain data keeps the Python types that it replaces", async () => {
  using dir = tempDir();
  const file = dir.at("lab.db");
  await peer("write", file);
  await using db = await ParamDB.open(file, { classes: false });
  const lab = await db.load();
  lab.set("qubits", new ParamList([lab.at("qubits[0]").clone()]));
  lab.set("settings", { "10": 3, "2": 3 });
  lab.set("plain", { type: [4, 5], inner: { a: 2 } });
  lab.get("plain").set("made", new ParamList([Param.list([1]), [2]]));
  await db.commit("Replaced", lab);
  const [, { facts }] = JSON.parse(await peer("read", file));
  const expected = {
    "/qubits": "ParamList",
    "/qubits/0": "Qubit",
    "/settings": "ParamDict",
    "/settings/10": "3",
    "/settings/2": "3.0",
    "/plain": "dict",
    "/plain/made": "ParamList",
    "/plain/made/0": "list",
    "/plain/made/1": "list",
    "/plain/type": "list",
    "/plain/type/0": "4.0",
    "/plain/inner": "ParamDict",
    "/plain/inner/a": "2",
  };
  for (const [path, fact] of Object.entries(expected)) {
    assert.equal(facts[path], fact, path);
  }
});

Deno.test("Python cannot start a history in paramkit's own file", async () => {
  using dir = tempDir();
  await using db = await ParamDB.open(dir.at("own.db"));
  await db.commit("Ours", { a: 1 });
  await assert.rejects(peer("write", dir.at("own.db")), /snapshot/);
});

Deno.test("Python loads a file that paramkit made", async () => {
  using dir = tempDir();
  await using db = await ParamDB.open(dir.at("new.db"), { store: "paramdb" });
  const qubit = new Qubit({
    name: "q",
    frequency: new Quantity(5, "GHz"),
    shots: 1,
    gain: Param.f64(1),
  });
  const qubits = new ParamList<Qubit>([qubit]);
  await db.commit(
    "Made here",
    new Lab({
      qubits,
      settings: new ParamDict<unknown>({ a: [1] }),
      plain: { b: [2] },
    }),
  );
  const [{ facts }] = JSON.parse(await peer("read", dir.at("new.db")));
  assert.deepEqual(
    [
      "",
      "/qubits",
      "/qubits/0/shots",
      "/qubits/0/gain",
      "/qubits/0/frequency",
      "/settings/a",
    ].map((key) => facts[key]),
    ["Lab", "ParamList", "1", "1.0", "<Quantity 5. GHz>", "list"],
  );
});

Deno.test("Python keeps classes and times after edits, restores and tags", async () => {
  using dir = tempDir();
  const file = dir.at("lab.db");
  await peer("write", file);
  const history = await openStore(file, {});
  const edits = [
    (root: Param) => root.at("qubits[name=q1].gain").value = 2,
    (root: Param) => root.get("settings").set("extra", 1.5),
    (root: Param) => root.at("qubits[name=q2]").remove(),
  ];
  for (const edit of edits) {
    await editLatest(history, "edit", (root) => void edit(root));
  }
  await history.close();
  await using db = await ParamDB.open(file);
  await db.tag("start", 1);
  await db.restore("row", "start", "qubits[name=q2]");
  await db.restore("value", "start", "qubits[name=q1].gain");
  await db.restore("all", "start");
  await db.commitRawJson("raw", await db.loadRawJson(2));
  await peer("write", file);
  const facts = JSON.parse(await peer("read", file)).map((c) => c.facts);
  const changed = (a: number, b: number) =>
    Object.keys({ ...facts[a], ...facts[b] })
      .filter((key) => facts[a][key] !== facts[b][key]).sort();
  const chain = [" time", "/qubits time"];
  const gain = [
    ...chain,
    "/qubits/1 time",
    "/qubits/1/gain",
    "/qubits/1/gain time",
  ];
  assert.deepEqual(changed(0, 1), gain);
  assert.deepEqual(changed(1, 2), [
    " time",
    "/settings time",
    "/settings/extra",
    "/settings/extra time",
  ]);
  assert.deepEqual(
    changed(2, 3).filter((key) => !key.startsWith("/qubits/2")),
    chain,
  );
  assert.deepEqual(changed(2, 4), [...chain, "/qubits/2 time"]);
  assert.deepEqual(changed(4, 5), gain);
  assert.equal(facts[5]["/qubits/1/gain"], "1.0");
  assert.deepEqual(facts[6], facts[0]);
  assert.deepEqual(facts[7], facts[1]);
  assert.deepEqual(await db.tags(), new Map([["start", 1]]));
});
