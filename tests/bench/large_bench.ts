// Whole commands on large files: diff and merge beside `set`, and `set` and `adjust` beside peers.
import assert from "node:assert/strict";
import { join } from "node:path";
import { encode, load, Param } from "../../mod.ts";
import { corpus } from "../support/corpus.ts";
import { PROJECT, tempDir } from "../support/mod.ts";
import { installPeers, venvProgram } from "../support/python.ts";
import type { Benchmark, Row } from "./harness.ts";
import {
  command,
  type Folder,
  inTurns,
  jsonWith,
  peakOf,
  weightOf,
  withPeak,
} from "./processes.ts";

/** The rows for a table of `count` rows. `bytesWith` gives it with some weights edited. */
async function editRows(
  dir: Folder,
  title: string,
  ending: string,
  count: number,
  bytesWith: (edited: number[]) => Promise<Uint8Array> | Uint8Array,
) {
  const [first, second] = [count / 10, count - count / 10];
  const [base, a, b] = ["base", "a", "b"].map((name) => `${name}.${ending}`);
  dir.write(base, await bytesWith([]));
  dir.write(a, await bytesWith([first]));
  dir.write(b, await bytesWith([second]));
  const { set, diff, merge } = await inTurns(dir, {
    set: command(
      "set",
      base,
      `rows[${first}].weight`,
      "0.25",
      "-o",
      `out.set.${ending}`,
    ),
    diff: command("diff", base, a),
    merge: withPeak(
      dir,
      command("merge", base, a, b, "-o", `out.merge.${ending}`),
    ),
  });
  assert.equal(Buffer.compare(dir.bytes(`out.set.${ending}`), dir.bytes(a)), 0);
  assert.match(
    diff.stdout,
    new RegExp(`^changed .*=${first}\\]\\S+ .* -> 0.25\\n`),
  );
  assert.equal(
    Buffer.compare(
      dir.bytes(`out.merge.${ending}`),
      await bytesWith([first, second]),
    ),
    0,
  );
  const peer = { name: "for `set`", value: set.ms };
  return [{
    job: `diff of one edit in ${title}, whole process`,
    unit: "ms",
    ours: diff.ms,
    peer,
    ceiling: { must: 2.5, goal: 1.5 },
  }, {
    job: "merge of two such edits",
    unit: "ms",
    ours: merge.ms,
    peer,
    ceiling: { must: 4, goal: 2.5 },
  }, {
    job: "the same: peak memory",
    unit: "MB",
    ours: peakOf(dir),
    ceiling: { must: 1500, goal: 800 },
  }] satisfies Row[];
}

export default [{
  name: "large json",
  async run() {
    using dir = tempDir();
    return await editRows(dir, "58 MB of JSON", "json", 1e6, jsonWith);
  },
}, {
  name: "large prc",
  async run() {
    using dir = tempDir();
    const rows = Param.list(Array.from({ length: 6e5 }, (_, id) => ({
      id: Param.i32(id),
      weight: Param.f32(0),
      jumps: Param.u8(id % 5),
      on: true,
    })));
    const root = Param.struct({ rows });
    return await editRows(
      dir,
      "a prc of 3 million nodes",
      "prc",
      6e5,
      (edited) => {
        rows.slice().forEach((row, id) =>
          row.set("weight", weightOf(id, edited))
        );
        return encode(root, { format: "prc" });
      },
    );
  },
}, {
  name: "large jq",
  async run() {
    using dir = tempDir();
    dir.write("base.json", jsonWith([]));
    const { ours, jq } = await inTurns(dir, {
      ours: command(
        "set",
        "base.json",
        "rows[5].weight",
        "0.25",
        "-o",
        "out.json",
      ),
      jq: ["sh", "-c", "jq -c '.rows[5].weight = 0.25' base.json > out.jq"],
    });
    assert.equal(Buffer.compare(dir.bytes("out.json"), dir.bytes("out.jq")), 0);
    return [{
      job: "set one value in 58 MB of JSON, whole process",
      unit: "ms",
      ours: ours.ms,
      peer: { name: "jq", value: jq.ms },
      target: { must: 2, goal: 5 },
    }];
  },
}, {
  name: "large reform",
  async run() {
    await installPeers();
    using dir = tempDir();
    const tax = (name: string) => corpus("paramtools/tax-calculator", name);
    const reform = tax("reforms/OBBBA.json");
    const { ours, theirs } = await inTurns(dir, {
      ours: command(
        "adjust",
        tax("policy_current_law.json"),
        reform,
        "--dialect=taxcalc",
        `--rates=${tax("growfactors.csv")}`,
        "--out=out.ours.npz",
      ),
      theirs: [
        venvProgram("python"),
        join(PROJECT, "tests/bench/large_peer.py"),
        reform,
        "out.theirs.npz",
      ],
    });
    // Beside each array, ours also holds its axes, under names with a dot.
    const arraysIn = async (name: string) =>
      Object.fromEntries(
        (await load(dir.at(name))).entries()
          .filter(([key]) => !`${key}`.includes("."))
          .map(([key, array]) => [key, array.toJSON()]),
      );
    assert.deepEqual(
      await arraysIn("out.ours.npz"),
      await arraysIn("out.theirs.npz"),
    );
    return [{
      job: "apply OBBBA and write the arrays, whole process",
      unit: "ms",
      ours: ours.ms,
      peer: { name: "Tax-Calculator", value: theirs.ms },
      target: { must: 15, goal: 30 },
    }];
  },
}] satisfies Benchmark[];
