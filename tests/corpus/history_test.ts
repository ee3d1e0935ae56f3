import assert from "node:assert/strict";
import {
  decode,
  type Param,
  ParamDataFrame,
  ParamDB,
  type Quantity,
} from "../../mod.ts";
import { assertSame } from "../history/support.ts";
import { corpus } from "../support/corpus.ts";
import { paramkit, tempDir } from "../support/mod.ts";

const VERSIONS = ["0.11.0", "0.12.0", "0.13.0", "0.14.0", "0.15.0", "0.15.2"];

const micros = (seconds: Param) => Math.round((seconds.value as number) * 1e6);
const stampOf = (time: Temporal.Instant) =>
  Number(time.epochNanoseconds / 1000n);

/** The parts of one stored value. It is told the version, which paramkit is not. */
function parts(
  json: Param,
  version: string,
): Record<string, Param | string | number | undefined> {
  const get = (key: string | number) => json.getAll(key)[0];
  if (json.type !== "list" && json.type !== "struct") return { plain: json };
  if (version >= "0.15") {
    const { data, className, lastUpdated, timestamp, value, unit } = Object
      .fromEntries(json.entries());
    if (lastUpdated) {
      return {
        name: className?.toString(),
        stamp: micros(lastUpdated),
        inner: data,
      };
    }
    return timestamp
      ? { time: micros(timestamp) }
      : { plain: data, value, unit };
  }
  if (version >= "0.13") {
    const [tag, a, b, c] = json;
    if (tag.value === "t") return { time: micros(a) };
    if (tag.value === "q") return { value: a, unit: b };
    if (tag.value === "w") return { stamp: micros(a), inner: b };
    if (tag.value !== "p") return { plain: a };
    const [inner, name, time] = version < "0.14" ? [c, a, b] : [a, b, c];
    return {
      name: name.value as string ?? undefined,
      stamp: micros(time),
      inner,
    };
  }
  const name = json.type === "struct"
    ? get("__type")?.value as string
    : undefined;
  if (name === undefined) return { plain: json };
  if (name.startsWith("astropy")) {
    return { value: get("value"), unit: get("unit") };
  }
  if (name.startsWith("datetime")) {
    const iso = get("isoformat").value as string;
    const isNaive = !/[+-]\d\d:\d\d$/.test(iso);
    return {
      time: isNaive
        ? +new Date(iso) * 1000
        : stampOf(Temporal.Instant.from(iso)),
    };
  }
  const time = get(version < "0.12" ? "__last_updated" : "last_updated");
  const stamp = time && parts(time, version).time;
  if (version >= "0.12") {
    const isScalar = !/list|struct/.test(get("data").type);
    return { name: isScalar ? undefined : name, stamp, plain: get("data") };
  }
  const fields = json.clone();
  for (const key of ["__type", "__last_updated"]) {
    fields.getAll(key)[0]?.remove();
  }
  return { name, stamp, plain: get("__items") ?? fields };
}

/** Checks a node against its stored JSON, and counts the scalars checked. */
function check(
  node: Param,
  json: Param,
  version: string,
  outer?: unknown,
): number {
  const { name = outer, stamp, inner, plain, time, value, unit } = parts(
    json,
    version,
  );
  if (stamp) assert.equal(stampOf(node.lastUpdated), stamp, node.path);
  if (inner) return check(node, inner as Param, version, name);
  assert.equal(node.className, name, node.path);
  if (time) {
    assert.equal(stampOf(node.value as Temporal.Instant), time, node.path);
  } else if (unit) {
    assert.deepEqual({ ...node.value as Quantity }, {
      value: (value as Param).value,
      unit: (unit as Param).value,
    });
  } else {
    const wanted = plain as Param;
    assert.equal(node.type, wanted.type, node.path);
    if (/list|struct/.test(node.type)) {
      assert.deepEqual(node.keys(), wanted.keys());
      const children = [...wanted];
      return [...node].reduce(
        (sum, child, at) => sum + check(child, children[at], version),
        0,
      );
    }
    assert.equal(node.value, wanted.value, node.path);
  }
  return 1;
}

for (const version of VERSIONS) {
  Deno.test(`every commit of ParamDB ${version} reads back, and copies whole`, async () => {
    using dir = tempDir();
    const file = corpus("paramdb", `paramdb-${version}.db`);
    const expected = Deno.readTextFileSync(
      file.replace(/db$/, "expected.jsonl"),
    )
      .trim().split("\n").map((line) => JSON.parse(line));
    assert.equal((await paramkit(["copy", file, dir.at("own.db")])).code, 0);
    await using db = await ParamDB.open(file, {
      readOnly: true,
      classes: false,
    });
    await using copy = await ParamDB.open(dir.at("own.db"), { classes: false });
    await using again = await ParamDB.open(":memory:", {
      store: "paramdb",
      classes: false,
    });
    assert.equal(await db.numCommits, expected.length);
    for (const { id, message, timestamp, json } of expected) {
      for (const history of [db, copy]) {
        const entry = await history.loadCommitEntry(id);
        assert.equal(entry.message, message);
        assert.ok(entry.timestamp.equals(timestamp));
      }
      const [root, stored] = [
        await db.load(id),
        await decode(json, { format: "json" }),
      ];
      assert.ok(check(root, stored, version) > 50);
      assertSame(await copy.load(id), root);
      await again.commit(message, await copy.load(id));
      assertSame(await again.load(), root);
    }
  });
}

Deno.test("ParamDB's data frames load, but for the pickle", async () => {
  for (const version of VERSIONS.slice(1)) {
    await using db = await ParamDB.open(
      corpus("paramdb", `paramdb-${version}.db`),
      { readOnly: true },
    );
    const frame = (await db.load(1, { classes: false })).get("sweep");
    assert.equal(frame.className, "ParamDataFrame");
    const { data } = new ParamDataFrame(
      corpus("paramdb", String(frame.get("path"))),
    );
    if (version === "0.15.2") await assert.rejects(data, /Python pickle/);
    else {assert.deepEqual((await data).select("[*].freq").map(String), [
        "4.75",
        "4.5",
        "4.0",
      ]);}
  }
});

Deno.test("fighter_param is committed, modded, and both check out byte for byte", async () => {
  using dir = tempDir();
  const original = Deno.readFileSync(
    corpus("prc", "fighter_param_wubor_2021.prc"),
  );
  const run = async (line: string) => {
    const { code, stderr } = await paramkit(line.split(" "), { cwd: dir.path });
    assert.equal(code, 0, stderr);
    return Deno.statSync(dir.at("h.db")).size;
  };
  dir.write("f.prc", original);
  const size = await run("commit h.db f.prc -m Original");
  await run("set f.prc fighter_param_table[33].jump_count_max 8");
  assert.ok(await run("commit h.db f.prc -m Modded") - size <= 16_384);
  await run("checkout h.db@1 -o 1.prc");
  await run("checkout h.db@2 -o 2.prc");
  assert.deepEqual(dir.bytes("1.prc"), original);
  assert.deepEqual(dir.bytes("2.prc"), dir.bytes("f.prc"));
  assert.notDeepEqual(dir.bytes("2.prc"), original);
});
